//! [`Error`], and the data from which its message is made.
//!
//! An error holds names, spans and pieces of the input. It holds no finished text, which
//! [`message`](super::message) writes only when the error is displayed.

use super::location::Location;
use super::span::Span;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Tables, Terminal};

/// The name of the end of input, in [`Error::expected`] and [`Error::found`].
pub const END_OF_INPUT: &str = "end of input";

/// An error in the input.
///
/// It holds the names of tokens and never a token, so it outlives the input wherever `Lex` and
/// `Action` do. It displays as ``expected `)` or `+`, found `;` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error<Lex = Infallible, Action = Infallible, Pos = usize> {
    kind: ErrorKind<Lex, Action>,
    span: Span<Pos>,
    /// This is boxed so that a `Result` with this error stays small.
    pub(crate) details: Option<Box<Details<Pos>>>,
    pub(crate) sequel: Sequel,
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
    /// With `%lexer`, a token that was begun and not finished, or whose value could not be made.
    BadToken,
    /// With `%algorithm glr`, some text has several derivations, and nothing resolves them.
    Ambiguous,
    /// The rest of a tree's input was not parsed, since it has more errors than
    /// [`max_errors`](crate::TextParser::max_errors).
    TooManyErrors,
    /// The input is too large for a [`Tree`](crate::Tree).
    TooLarge,
}

/// One change that [`repair`](crate::Parser::repair) made to the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<Pos = usize> {
    /// A token was inserted.
    #[non_exhaustive]
    Insert {
        /// Its name.
        token: &'static str,
        /// The empty span at the end of the token before it.
        span: Span<Pos>,
        #[doc(hidden)]
        has_display_name: bool,
    },
    /// A token was skipped.
    #[non_exhaustive]
    Delete {
        /// Its name, unless it matches no entry.
        token: Option<&'static str>,
        /// Its span.
        span: Span<Pos>,
        #[doc(hidden)]
        has_display_name: bool,
    },
}

/// Whether more errors followed this one than could be recorded.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Sequel {
    pub has_unrecorded_errors: bool,
}

/// What came after an error is not a property of the error, so it does not affect equality.
impl PartialEq for Sequel {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// How a message refers to a token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    /// A token's own name or text, which is shown in backticks.
    Token(&'static str),
    /// A display name, such as `a number`, or the end of input.
    Words(&'static str),
    /// A token that matches no entry of the grammar.
    Unknown,
}

/// The first few characters of some text in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub text: String,
    pub is_shortened: bool,
}

/// What is wrong with a token or a stretch of input that the grammar allows in that place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Problem {
    /// This token or comment was begun and not finished.
    Unfinished(Name),
    /// The `%scan` function of this token returned a length that is no boundary in the text.
    BadScanLength(Name),
    /// A line is indented less than the last one, but not to the column of an open block.
    BadIndentation,
    /// The token's value could not be made, for the reason that its conversion gave.
    BadValue(Terminal, String),
    /// The input can be derived from this rule in several ways.
    Ambiguous(&'static str),
}

/// All that an error of the kinds `Syntax`, `BadToken` and `Ambiguous` knows beyond its span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details<Pos> {
    pub found: Name,
    /// The text that was found, if it has no name and the parser has read it from a text.
    pub found_text: Option<Excerpt>,
    /// Whether more input might have made the input valid.
    pub at_end: bool,
    pub expected: Vec<&'static str>,
    /// The same as `expected`, but shortened by display names.
    pub summary: Vec<Name>,
    /// If there is a problem, the message describes it instead of what was expected.
    pub problem: Option<Problem>,
    pub repair: Vec<Edit<Pos>>,
    /// The text of each token with no name that `repair` deletes, if it was read from a text.
    pub deleted_texts: Vec<Excerpt>,
}

impl<Pos> Details<Pos> {
    pub(crate) fn new(found: Name) -> Self {
        Self {
            found,
            found_text: None,
            at_end: false,
            expected: Vec::new(),
            summary: Vec::new(),
            problem: None,
            repair: Vec::new(),
            deleted_texts: Vec::new(),
        }
    }
}

impl Name {
    pub(crate) fn of(tables: &Tables, terminal: Terminal) -> Self {
        if terminal == tables.sizes.unknown() {
            Self::Unknown
        } else if terminal == tables.sizes.end() || tables.with_display_name.contains(terminal) {
            Self::Words(tables.terminal_name(terminal))
        } else {
            Self::Token(tables.terminal_name(terminal))
        }
    }

    pub(crate) fn token(name: Option<&'static str>) -> Self {
        name.map_or(Self::Unknown, Self::Token)
    }

    pub(crate) fn as_str(self) -> Option<&'static str> {
        match self {
            Self::Token(name) | Self::Words(name) => Some(name),
            Self::Unknown => None,
        }
    }
}

impl Excerpt {
    pub(crate) fn of(text: &str) -> Self {
        const MOST_CHARACTERS: usize = 12;
        let cut = text.char_indices().nth(MOST_CHARACTERS);
        Self {
            text: cut.map_or(text, |(at, _)| &text[..at]).into(),
            is_shortened: cut.is_some(),
        }
    }
}

impl<Lex, Action> Error<Lex, Action> {
    /// The line and column where it starts, if its span counts the bytes of `text`.
    pub fn locate(&self, text: &str) -> Location {
        self.span.locate(text)
    }
}

impl<Action, Pos> Error<Infallible, Action, Pos> {
    /// The same error, as one of a parse whose lexer could have failed.
    pub(crate) fn widen<Lex>(self) -> Error<Lex, Action, Pos> {
        Error {
            kind: match self.kind {
                ErrorKind::Syntax => ErrorKind::Syntax,
                ErrorKind::Action(error) => ErrorKind::Action(error),
                ErrorKind::TooDeep => ErrorKind::TooDeep,
                ErrorKind::Ended => ErrorKind::Ended,
                ErrorKind::BadToken => ErrorKind::BadToken,
                ErrorKind::Ambiguous => ErrorKind::Ambiguous,
                ErrorKind::TooManyErrors => ErrorKind::TooManyErrors,
                ErrorKind::TooLarge => ErrorKind::TooLarge,
            },
            span: self.span,
            details: self.details,
            sequel: self.sequel,
        }
    }
}

impl<Lex, Action, Pos> Error<Lex, Action, Pos> {
    pub(crate) fn new(kind: ErrorKind<Lex, Action>, span: Span<Pos>) -> Self {
        Self {
            kind,
            span,
            details: None,
            sequel: Sequel {
                has_unrecorded_errors: false,
            },
        }
    }

    pub(crate) fn syntax(details: Details<Pos>, span: Span<Pos>) -> Self {
        let mut error = Self::new(ErrorKind::Syntax, span);
        error.details = Some(Box::new(details));
        error
    }

    pub(crate) fn unknown_token(span: Span<Pos>) -> Self {
        Self::syntax(Details::new(Name::Unknown), span)
    }

    pub(crate) fn with_problem(found: Name, problem: Problem, span: Span<Pos>) -> Self {
        let kind = match problem {
            Problem::Ambiguous(_) => ErrorKind::Ambiguous,
            _ => ErrorKind::BadToken,
        };
        let mut details = Details::new(found);
        details.problem = Some(problem);
        Self {
            kind,
            ..Self::syntax(details, span)
        }
    }

    #[doc(hidden)]
    pub fn __problem(&self) -> Option<&Problem> {
        self.details.as_ref()?.problem.as_ref()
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
    /// It is `None` for what matches no token's entry, and for errors other than syntax errors and
    /// bad tokens.
    pub fn found(&self) -> Option<&'static str> {
        self.details.as_ref()?.found.as_str()
    }

    /// Exactly the tokens that could have come instead, in order of declaration, with `"end of
    /// input"` last.
    ///
    /// It is empty for errors other than syntax errors.
    pub fn expected(&self) -> &[&'static str] {
        self.details
            .as_ref()
            .map_or(&[], |details| &details.expected)
    }

    /// Whether the input ended too early, even inside a token, so that more of it might be valid.
    pub fn at_end(&self) -> bool {
        self.details.as_ref().is_some_and(|details| details.at_end)
    }

    /// The changes by which [`repair`](crate::Parser::repair) went on from here, if it did.
    pub fn repair(&self) -> &[Edit<Pos>] {
        self.details.as_ref().map_or(&[], |details| &details.repair)
    }
}
