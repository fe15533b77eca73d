//! The words of errors.

use crate::error::{Edit, Error, ErrorKind, Phrase, Syntax};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// In backticks. A message is one line, also when a token is a newline.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("`")?;
        for c in self.0.chars() {
            // Of the spaces, only the plain one can be seen for what it is.
            if c.is_control() || (c.is_whitespace() && c != ' ') || c == '\u{feff}' {
                write!(f, "{}", c.escape_default())
            } else {
                write!(f, "{c}")
            }?;
        }
        f.write_str("`")
    }
}

/// The beginning of some text, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(12) {
        Some((at, _)) => format!("{}…", Quoted(&text[..at])),
        None => Quoted(text).to_string(),
    }
}

impl<Pos> Edit<Pos> {
    fn words(&self) -> (&'static str, Phrase) {
        let (verb, token, is_worded) = match *self {
            Self::Insert {
                token, is_worded, ..
            } => ("insert", Some(token), is_worded),
            Self::Delete {
                token, is_worded, ..
            } => ("delete", token, is_worded),
        };
        match token {
            Some(words) if is_worded => (verb, Phrase::Words(words)),
            _ => (verb, Phrase::token(token)),
        }
    }
}

impl Display for Phrase {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(name) => Quoted(name).fmt(f),
            Self::Words(words) => f.write_str(words),
            Self::Unknown => f.write_str("an unknown token"),
        }
    }
}

impl<Pos> Display for Edit<Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (verb, token) = self.words();
        write!(f, "{verb} {token}")
    }
}

impl<Pos> Syntax<Pos> {
    /// An unknown token is shown by its text, if that is the next of `excerpts`.
    fn name<'a>(phrase: Phrase, excerpts: &mut impl Iterator<Item = &'a String>) -> String {
        let excerpt = (phrase == Phrase::Unknown).then(|| excerpts.next());
        excerpt
            .flatten()
            .cloned()
            .unwrap_or_else(|| phrase.to_string())
    }

    pub(crate) fn repair_words(&self) -> String {
        let is_quoted = self.problem.is_none() && self.found == Phrase::Unknown;
        let excerpts = &mut self.excerpts.iter().skip(is_quoted.into());
        let edits = self.repair.iter().map(Edit::words);
        let edits = edits.map(|(verb, token)| format!("{verb} {}", Self::name(token, excerpts)));
        edits.collect::<Vec<_>>().join(", then ")
    }
}

impl<Pos> Display for Syntax<Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (at, phrase) in self.summary.iter().enumerate() {
            let before = match at {
                0 => "expected ",
                _ if at + 1 == self.summary.len() => " or ",
                _ => ", ",
            };
            write!(f, "{before}{phrase}")?;
        }
        let found = Self::name(self.found, &mut self.excerpts.iter());
        match &self.problem {
            Some(problem) => f.write_str(problem),
            None if self.summary.is_empty() => write!(f, "cannot go on: found {found}"),
            None => write!(f, ", found {found}"),
        }?;
        match self.repair[..] {
            [] => Ok(()),
            _ => write!(f, "; {}", self.repair_words()),
        }
    }
}

impl<Lex, Action: Display, Pos> Error<Lex, Action, Pos> {
    /// What it displays as, except that a lexer's error is shown by its own `Display`, with no
    /// prefix.
    pub fn message(&self) -> String
    where
        Lex: Display,
    {
        self.words(Lex::to_string)
    }

    fn words(&self, lexer: impl Fn(&Lex) -> String) -> String {
        match self.kind() {
            ErrorKind::Syntax | ErrorKind::BadToken | ErrorKind::Ambiguous => {
                self.syntax.iter().map(|it| it.to_string()).collect()
            }
            ErrorKind::Lexer(error) => lexer(error),
            ErrorKind::Action(error) => error.to_string(),
            ErrorKind::TooDeep => "the input is nested too deeply".into(),
            ErrorKind::TooManyErrors => "there are too many errors to go on".into(),
            ErrorKind::TooLarge => "the input is too large for a tree".into(),
            ErrorKind::Ended => "the parse has already ended in an error".into(),
        }
    }
}

impl<Lex: Debug, Action: Display, Pos> Display for Error<Lex, Action, Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let ErrorKind::Action(error) = self.kind() {
            // It gets the formatter's flags.
            return error.fmt(f);
        }
        f.write_str(&self.words(|error| match format!("{error:?}").as_str() {
            // The default error of logos says nothing.
            "()" => "invalid token".into(),
            text => format!("invalid token: {text}"),
        }))
    }
}

impl<Lex: Debug, Action: Debug + Display, Pos: Debug> core::error::Error
    for Error<Lex, Action, Pos>
{
}
