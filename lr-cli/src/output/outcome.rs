//! The result of a command, held in memory until the command has finished. Tests can inspect it
//! without starting a process, and all output is escaped in one place.

use super::render;
use super::terminal::{Language, escape, print_messages};
use crate::source::Source;
use crate::source::unit::Unit;
use lr_generator::Diagnostic;
use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

/// Everything that a command prints, and whether it failed.
#[derive(Default)]
pub struct Outcome {
    pub output: String,
    /// The language of `output`, which decides how control characters in it are escaped.
    pub language: Language,
    /// A file to print instead of `output`, in its own encoding. Only `lr fix` sets it.
    pub file: Option<Source>,
    /// The text for standard error. It must come from [`render`], which has escaped it.
    pub messages: String,
    pub failed: bool,
}

impl Outcome {
    /// Adds diagnostics to the messages. Any error among them makes the command fail.
    pub(crate) fn show(&mut self, source: &Source, unit: &Unit, diagnostics: &[Diagnostic]) {
        self.failed |= diagnostics.iter().any(Diagnostic::is_error);
        self.messages += &render::diagnostics(source, unit, diagnostics);
    }

    /// Returns the bytes for standard output. A file is escaped only on a terminal: when it is
    /// redirected, it is meant to replace the original and must stay exact.
    pub fn stdout(&self, is_terminal: bool) -> Cow<'_, [u8]> {
        let text = match &self.file {
            Some(file) if !is_terminal => return file.bytes.as_slice().into(),
            Some(file) => escape(&file.text),
            None => self.language.escape(&self.output),
        };
        match text {
            Cow::Borrowed(text) => text.as_bytes().into(),
            Cow::Owned(text) => text.into_bytes().into(),
        }
    }

    pub fn print(&self) -> io::Result<()> {
        print_messages(&self.messages);
        let mut stdout = io::stdout();
        stdout.write_all(&self.stdout(stdout.is_terminal()))?;
        stdout.flush()
    }
}
