//! Helpers that run the `lr` binary on temporary files, and that compile and run what it imports.

use lr_testing::Output;
use std::fs;
use std::process::Command;

/// Runs `lr` on a file named `g` with this content. The file's name is inserted after the
/// subcommand.
pub fn lr(arguments: &str, content: impl AsRef<[u8]>) -> Output {
    lr_beside(arguments, content, [])
}

/// Like [`lr`], but also creates a second file, named `text`.
pub fn lr_beside(arguments: &str, content: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> Output {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("text"), text).unwrap();
    fs::write(directory.path().join("g"), content).unwrap();
    let mut arguments: Vec<_> = arguments.split(' ').collect();
    arguments.insert(1, "g");
    let output = Command::new(env!("CARGO_BIN_EXE_lr"))
        .current_dir(&directory)
        .args(arguments)
        .output()
        .unwrap();
    output.into()
}

/// Runs `lr` on a file with this content. On Linux its address space is limited to `megabytes`, and
/// it is killed after a minute of processor time in case it hangs.
pub fn capped(arguments: &str, content: &str, megabytes: usize) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, content).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
    if cfg!(target_os = "linux") {
        let script = format!("ulimit -v {megabytes}000 && ulimit -t 60 && exec \"$0\" \"$@\"");
        command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_lr")]);
    }
    let (name, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
    command
        .arg(name)
        .arg(file.path())
        .args(rest.split_whitespace());
    command.output().unwrap().into()
}

/// Compiles and runs a program that has imported grammars, and asserts that it succeeds.
#[track_caller]
pub fn run(name: &str, program: &str) {
    let lalrpop = "lalrpop-util = { version = '0.23', default-features = false }";
    lr_testing::run_program(
        env!("CARGO_TARGET_TMPDIR"),
        &format!("cli-{name}"),
        lalrpop,
        program,
    );
}

/// Wraps the output of a successful `lr import` in a module with this name.
#[track_caller]
pub fn module(name: &str, output: Output) -> String {
    assert_eq!(output.status, 0, "{}", output.stderr);
    format!("mod {name} {{\n{}}}\n", output.stdout)
}
