//! The command line.

use crate::mistake::MistakeKind;
use std::process::exit;

const USAGE: &str = "\
usage: lr-mistakes [OPTION]..

  --language NAME  only this language
  --kind KIND      only this kind of mistake: separator, missing, doubled, wrong, keyword, quote or half
  --trials N       the number of trials of each kind (300)
  --seed N         the seed from which the mistakes are drawn (1)
  --show-bad       print each bad trial";

/// Which trials to run, and what to print.
pub struct Options {
    language: Option<String>,
    kind: Option<MistakeKind>,
    pub(crate) trials: usize,
    pub(crate) seed: u64,
    pub(crate) show_bad: bool,
}

impl Options {
    /// Reads the program's arguments, given the names of its languages. If one is wrong, this prints
    /// the usage and exits.
    pub fn from_arguments(languages: &[&str]) -> Self {
        Self::parse(std::env::args().skip(1), languages).unwrap_or_else(|problem| {
            eprintln!("error: {problem}\n\n{USAGE}");
            exit(2)
        })
    }

    fn parse(
        mut arguments: impl Iterator<Item = String>,
        languages: &[&str],
    ) -> Result<Self, String> {
        let mut options = Self {
            language: None,
            kind: None,
            trials: 300,
            seed: 1,
            show_bad: false,
        };
        while let Some(flag) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("`{flag}` needs a value"));
            let not_a_number = |_| format!("`{flag}` needs a number");
            match flag.as_str() {
                "--language" => {
                    let name = value()?;
                    let found = languages.iter().find(|it| it.eq_ignore_ascii_case(&name));
                    let found =
                        found.ok_or(format!("the languages are {}", languages.join(", ")))?;
                    options.language = Some(found.to_string());
                }
                "--kind" => {
                    let name = value()?;
                    let found = MistakeKind::ALL.into_iter().find(|it| it.name() == name);
                    options.kind = Some(found.ok_or(format!("`{name}` is no kind of mistake"))?);
                }
                "--trials" => options.trials = value()?.parse().map_err(not_a_number)?,
                "--seed" => options.seed = value()?.parse().map_err(not_a_number)?,
                "--show-bad" => options.show_bad = true,
                "--help" => {
                    println!("{USAGE}");
                    exit(0)
                }
                _ => return Err(format!("`{flag}` is no option")),
            }
        }
        Ok(options)
    }

    pub(crate) fn includes_language(&self, name: &str) -> bool {
        self.language.as_ref().is_none_or(|chosen| chosen == name)
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = MistakeKind> {
        let is_chosen = |kind: &MistakeKind| self.kind.is_none_or(|chosen| chosen == *kind);
        MistakeKind::ALL.into_iter().filter(is_chosen)
    }
}
