//! What a parse can end in, other than a value.

use crate::location::Location;
use crate::message::excerpt;
use crate::span::Span;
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
    /// Boxed, so that a `Result` with this error stays small.
    pub(crate) syntax: Option<Box<Syntax<Pos>>>,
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
    /// With `%algorithm glr`, a phrase has several readings, and nothing settles them.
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
    /// A token was made up.
    #[non_exhaustive]
    Insert {
        /// Its name.
        token: &'static str,
        /// The empty span at the end of the token before it.
        span: Span<Pos>,
        #[doc(hidden)]
        is_worded: bool,
    },
    /// A token was skipped.
    #[non_exhaustive]
    Delete {
        /// Its name, unless it matches no entry.
        token: Option<&'static str>,
        /// Its span.
        span: Span<Pos>,
        #[doc(hidden)]
        is_worded: bool,
    },
}

/// Something that a message names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phrase {
    Token(&'static str),
    /// A rule's display name, the alias of a pattern, or the end of input.
    Words(&'static str),
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Syntax<Pos> {
    pub found: Phrase,
    /// More input might have mended it.
    pub at_end: bool,
    pub expected: Vec<&'static str>,
    /// `expected`, shortened by display names.
    pub summary: Vec<Phrase>,
    pub repair: Vec<Edit<Pos>>,
    /// What is said of a bad token or an ambiguity, in place of what was expected.
    pub problem: Option<String>,
    /// With `%lexer`, the text of each unknown token that the message names, in its order.
    pub excerpts: Vec<String>,
}

impl<Pos> Syntax<Pos> {
    pub(crate) fn new(found: Phrase) -> Self {
        Self {
            found,
            at_end: false,
            problem: None,
            excerpts: Vec::new(),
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
        } else if terminal == tables.sizes.end() || tables.with_display_name.contains(terminal) {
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

impl<Pos> Edit<Pos> {
    pub(crate) fn insertion(tables: &Tables, terminal: Terminal, span: Span<Pos>) -> Self {
        Self::Insert {
            token: tables.terminal_name(terminal),
            span,
            is_worded: tables.with_display_name.contains(terminal),
        }
    }

    pub(crate) fn deletion(tables: &Tables, terminal: Terminal, span: Span<Pos>) -> Self {
        Self::Delete {
            token: Phrase::of(tables, terminal).name(),
            span,
            is_worded: tables.with_display_name.contains(terminal),
        }
    }
}

impl<Lex, Action> Error<Lex, Action> {
    /// The line and column where it starts, if its span counts the bytes of `text`.
    pub fn locate(&self, text: &str) -> Location {
        self.span.locate(text)
    }

    /// Takes a token that `%indent` made at the end of the text for that end.
    pub(crate) fn note_end(&mut self, text: &str) {
        if let (Some(syntax), ErrorKind::Syntax) = (&mut self.syntax, &self.kind) {
            syntax.at_end |= self.span.start == text.len();
        }
    }

    /// Lets the message show the characters that began no token.
    #[cold]
    pub(crate) fn quoting(mut self, text: &str) -> Self {
        self.note_end(text);
        if let Some(syntax) = self
            .syntax
            .as_mut()
            .filter(|it| it.found == Phrase::Unknown)
        {
            syntax
                .excerpts
                .push(excerpt(&text[self.span.start..self.span.end]));
        }
        self
    }
}

impl<Pos> Error<Infallible, Infallible, Pos> {
    #[cold]
    pub(crate) fn ambiguous(rule: &str, span: Span<Pos>) -> Self {
        let problem =
            alloc::format!("this is ambiguous: it can be read as `{rule}` in several ways");
        Self {
            kind: ErrorKind::Ambiguous,
            ..Self::bad_token(Phrase::Unknown, problem, span)
        }
    }

    /// For an ambiguity.
    pub(crate) fn widen<Lex, Action>(self) -> Error<Lex, Action, Pos> {
        Error {
            kind: ErrorKind::Ambiguous,
            span: self.span,
            syntax: self.syntax,
        }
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

    pub(crate) fn bad_token(found: Phrase, problem: String, span: Span<Pos>) -> Self {
        let syntax = Syntax {
            problem: Some(problem),
            ..Syntax::new(found)
        };
        Self {
            kind: ErrorKind::BadToken,
            ..Self::syntax(syntax, span)
        }
    }

    /// Of a bad token.
    pub(crate) fn problem(&self) -> Option<&str> {
        self.syntax.as_ref()?.problem.as_deref()
    }

    /// Of a syntax error or a bad token.
    pub(crate) fn details(&mut self) -> Option<&mut Syntax<Pos>> {
        self.syntax.as_deref_mut()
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
        self.syntax.as_ref()?.found.name()
    }

    /// Exactly the tokens that could have come instead, in order of declaration, with `"end of
    /// input"` last.
    ///
    /// It is empty for errors other than syntax errors.
    pub fn expected(&self) -> &[&'static str] {
        self.syntax.as_ref().map_or(&[], |syntax| &syntax.expected)
    }

    /// Whether the input ended too early, even inside a token, so that more of it might be valid.
    pub fn at_end(&self) -> bool {
        self.syntax.as_ref().is_some_and(|syntax| syntax.at_end)
    }

    /// The changes by which [`repair`](crate::Parser::repair) went on from here, if it did.
    pub fn repair(&self) -> &[Edit<Pos>] {
        self.syntax.as_ref().map_or(&[], |syntax| &syntax.repair)
    }
}
