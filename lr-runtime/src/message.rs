//! The words of errors.

use crate::error::{Edit, Error, ErrorKind, Phrase, Syntax};
use alloc::string::{String, ToString};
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
        Some((at, _)) => alloc::format!("{}…", Quoted(&text[..at])),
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

impl<Pos> Display for Syntax<Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut excerpts = self.excerpts.iter();
        let mut name = |phrase: Phrase| {
            let excerpt = (phrase == Phrase::Unknown).then(|| excerpts.next());
            excerpt
                .flatten()
                .cloned()
                .unwrap_or_else(|| phrase.to_string())
        };
        for (at, phrase) in self.summary.iter().enumerate() {
            let before = match at {
                0 => "expected ",
                _ if at + 1 == self.summary.len() => " or ",
                _ => ", ",
            };
            write!(f, "{before}{phrase}")?;
        }
        match &self.problem {
            Some(problem) => f.write_str(problem),
            None if self.summary.is_empty() => {
                write!(f, "cannot go on: found {}", name(self.found))
            }
            None => write!(f, ", found {}", name(self.found)),
        }?;
        for (at, (verb, token)) in self.repair.iter().map(Edit::words).enumerate() {
            let before = if at == 0 { "; " } else { ", then " };
            write!(f, "{before}{verb} {}", name(token))?;
        }
        Ok(())
    }
}

impl<Lex: Debug, Action: Display, Pos> Display for Error<Lex, Action, Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.kind() {
            ErrorKind::Syntax | ErrorKind::BadToken => {
                self.syntax.iter().try_for_each(|syntax| syntax.fmt(f))
            }
            ErrorKind::Lexer(error) => match alloc::format!("{error:?}").as_str() {
                // The default error of logos says nothing.
                "()" => f.write_str("invalid token"),
                text => write!(f, "invalid token: {text}"),
            },
            ErrorKind::Action(error) => error.fmt(f),
            ErrorKind::TooDeep => f.write_str("the input is nested too deeply"),
            ErrorKind::Ended => f.write_str("the parse has already ended in an error"),
        }
    }
}

impl<Lex: Debug, Action: Debug + Display, Pos: Debug> core::error::Error
    for Error<Lex, Action, Pos>
{
}
