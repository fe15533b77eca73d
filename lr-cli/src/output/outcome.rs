//! Outcome.

use super::render;
use super::terminal::{Language, escape, print_messages};
use crate::source::Source;
use crate::source::unit::Unit;
use lr_generator::Diagnostic;
use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

/// What a command has to say.
#[derive(Default)]
pub struct Outcome {
    pub output: String,
    /// That of `output`.
    pub language: Language,
    /// In place of `output`, a file in its own encoding.
    pub file: Option<Source>,
    /// For standard error. Each is made by [`render`].
    pub messages: String,
    pub failed: bool,
}

impl Outcome {
    pub(crate) fn show(&mut self, source: &Source, unit: &Unit, diagnostics: &[Diagnostic]) {
        self.failed |= diagnostics.iter().any(Diagnostic::is_error);
        self.messages += &render::diagnostics(source, unit, diagnostics);
    }

    /// The bytes for standard output. A file that is redirected stays exact, since it is to take the
    /// place of the original.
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
