//! What a parse can end in, other than a value.

use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};
use lr_tables::{Tables, Terminal};

/// An error in the input.
///
/// It holds the names of tokens and never a token, so it outlives the input wherever `Lex` and
/// `Action` do. It displays as ``expected `)` or `+`, found `;` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error<Lex = Infallible, Action = Infallible, Pos = usize> {
    kind: ErrorKind<Lex, Action>,
    span: Span<Pos>,
    /// Boxed, so that a `Result` with this error stays small.
    syntax: Option<Box<Syntax<Pos>>>,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<Lex = Infallible, Action = Infallible> {
    /// A token, or the end of input, that the grammar does not allow there.
    Syntax,
    /// The lexer gave this instead of a token.
    Lexer(Lex),
    /// An action failed with this.
    Action(Action),
    /// The stack would have passed [`max_depth`](crate::Parser::max_depth).
    TooDeep,
    /// The parser was used again after an error that was final.
    Ended,
}

/// One change that [`repair`](crate::Parser::repair) made to the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<Pos = usize> {
    /// A token was made up.
    #[non_exhaustive]
    Insert {
        /// Its name.
        token: &'static str,
        /// The empty span at the end of the token before it.
        span: Span<Pos>,
    },
    /// A token was skipped.
    #[non_exhaustive]
    Delete {
        /// Its name, unless it matches no entry of `%token`.
        token: Option<&'static str>,
        /// Its span.
        span: Span<Pos>,
    },
}

/// Something that a message names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phrase {
    Token(&'static str),
    /// A rule's display name, or the end of input.
    Words(&'static str),
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Syntax<Pos> {
    pub found: Phrase,
    pub expected: Vec<&'static str>,
    /// `expected`, shortened by display names.
    pub summary: Vec<Phrase>,
    pub repair: Vec<Edit<Pos>>,
}

impl<Pos> Syntax<Pos> {
    /// For a token that turned out to match no entry when it was too late to say what would have.
    pub(crate) fn unknown() -> Self {
        Self {
            found: Phrase::Unknown,
            expected: Vec::new(),
            summary: Vec::new(),
            repair: Vec::new(),
        }
    }
}

impl Phrase {
    pub(crate) fn of(tables: &Tables, terminal: Terminal) -> Self {
        if terminal == tables.sizes.unknown() {
            Self::Unknown
        } else if terminal == tables.sizes.end() {
            Self::Words(tables.terminal_name(terminal))
        } else {
            Self::Token(tables.terminal_name(terminal))
        }
    }

    pub(crate) fn name(self) -> Option<&'static str> {
        match self {
            Self::Token(name) | Self::Words(name) => Some(name),
            Self::Unknown => None,
        }
    }

    pub(crate) fn token(name: Option<&'static str>) -> Self {
        name.map_or(Self::Unknown, Self::Token)
    }
}

impl<Lex, Action, Pos> Error<Lex, Action, Pos> {
    pub(crate) fn new(kind: ErrorKind<Lex, Action>, span: Span<Pos>) -> Self {
        Self {
            kind,
            span,
            syntax: None,
        }
    }

    pub(crate) fn syntax(syntax: Syntax<Pos>, span: Span<Pos>) -> Self {
        Self {
            kind: ErrorKind::Syntax,
            span,
            syntax: Some(Box::new(syntax)),
        }
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<Lex, Action> {
        &self.kind
    }

    /// What went wrong, with the lexer's or the action's own error.
    pub fn into_kind(self) -> ErrorKind<Lex, Action> {
        self.kind
    }

    /// The span of the token, or of the rule whose action failed.
    ///
    /// The end of input, and a lexer error with no range, have the empty span at the end of the
    /// token before.
    pub fn span(&self) -> Span<Pos>
    where
        Pos: Copy,
    {
        self.span
    }

    /// The name of the token that was refused, or `"end of input"`.
    ///
    /// It is `None` for a token that matches no entry of `%token`, and for errors other than syntax
    /// errors.
    pub fn found(&self) -> Option<&'static str> {
        self.syntax.as_ref()?.found.name()
    }

    /// Exactly the tokens that could have come instead, in order of declaration, with `"end of
    /// input"` last.
    ///
    /// It is empty for errors other than syntax errors.
    pub fn expected(&self) -> &[&'static str] {
        self.syntax.as_ref().map_or(&[], |syntax| &syntax.expected)
    }

    /// The changes by which [`repair`](crate::Parser::repair) went on from here, if it did.
    pub fn repair(&self) -> &[Edit<Pos>] {
        self.syntax.as_ref().map_or(&[], |syntax| &syntax.repair)
    }
}

impl Display for Phrase {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(name) => {
                f.write_str("`")?;
                // A message is one line, also when a token's alias is a newline.
                for c in name.chars() {
                    if c.is_control() {
                        write!(f, "{}", c.escape_default())
                    } else {
                        write!(f, "{c}")
                    }?;
                }
                f.write_str("`")
            }
            Self::Words(words) => f.write_str(words),
            Self::Unknown => f.write_str("an unknown token"),
        }
    }
}

impl<Pos> Display for Edit<Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Insert { token, .. } => write!(f, "insert {}", Phrase::Token(token)),
            Self::Delete { token, .. } => write!(f, "delete {}", Phrase::token(token)),
        }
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
        let before = if self.summary.is_empty() {
            "cannot go on: found"
        } else {
            ", found"
        };
        write!(f, "{before} {}", self.found)?;
        for (at, edit) in self.repair.iter().enumerate() {
            write!(f, "{}{edit}", if at == 0 { "; " } else { ", then " })?;
        }
        Ok(())
    }
}

impl<Lex: Debug, Action: Display, Pos> Display for Error<Lex, Action, Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ErrorKind::Syntax => self.syntax.iter().try_for_each(|syntax| syntax.fmt(f)),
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
