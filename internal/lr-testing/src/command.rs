//! Runs the `lr` command within the test's process, which is much quicker than starting its binary.

use anstream::adapter::strip_str;
use clap::Parser;
use lr_cli::commands::arguments::Arguments;
use lr_cli::source::Source;

/// The exit status and the output of a command.
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().expect("no signal ended it"),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Output {
    /// Parses the standard output as JSON.
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

/// Runs the command on a file called `g` that has the given text. `arguments` is split at spaces,
/// and the file's name is inserted after the first word.
pub fn lr(arguments: &str, text: impl AsRef<[u8]>) -> Output {
    let mut arguments: Vec<_> = ["lr"].into_iter().chain(arguments.split(' ')).collect();
    arguments.insert(2, "g");
    let arguments = Arguments::try_parse_from(arguments).unwrap();
    let source = Source::new("g", text.as_ref());
    let outcome = lr_cli::commands::run::execute(&arguments, &source).unwrap();
    Output {
        status: outcome.failed.into(),
        stdout: String::from_utf8(outcome.stdout(false).into()).unwrap(),
        stderr: strip_str(&outcome.messages).to_string(),
    }
}

/// Asserts that `text` contains `wanted`, and prints both if not.
#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}
