//! [`Error`], and the data from which its message is made.
//!
//! An error holds names, spans and pieces of the input. It holds no finished text, which
//! [`message`](super::message) writes only when the error is displayed.

use super::callback::Callback;
use super::span::Span;
use super::text::{Characters, Text};
use super::unicode::confusable;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;
use lr_tables::{LexState, LexTables, Role, Tables, Terminal};

/// The name that [`Error::expected`] and [`Error::found`] give to the end of input.
///
/// ```
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// assert_eq!(Sum::parse("1 +").unwrap_err().found(), Some(lr_runtime::END_OF_INPUT));
/// ```
pub const END_OF_INPUT: &str = "end of input";

/// An error in the input.
///
/// It holds the names of tokens and never a token, so it can outlive the input. `Lex` is the error
/// type of your own lexer, `Action` is the type in `%error`, and `Pos` is the type in `%position`.
/// `Source` is `[u8]` with `%bytes`: it is the type of the text that [`locate`](Self::locate) and
/// [`diagnostic`](Self::diagnostic) take.
///
/// ```
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// let error = Sum::parse("1 + + 2").unwrap_err();
/// assert_eq!(error.to_string(), "expected a number, found `+`");
/// assert_eq!(error.span().range(), 4..5);
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Error<Lex = Infallible, Action = Infallible, Pos = usize, Source: ?Sized = str> {
    kind: ErrorKind<Lex, Action>,
    span: Span<Pos>,
    /// This is boxed so that a `Result` with this error stays small.
    pub(crate) details: Option<Box<Details<Pos>>>,
    /// Whether more errors followed this one than could be recorded. This belongs to the result of the
    /// whole parse, but that is a public struct to which no field can be added.
    pub(crate) more_errors_follow: Incidental<bool>,
    /// If `locate` were generic instead, its argument would not be coerced or inferred as a `&str`.
    source: Incidental<PhantomData<Source>>,
}

impl<Lex: Clone, Action: Clone, Pos: Clone, Source: ?Sized> Clone
    for Error<Lex, Action, Pos, Source>
{
    fn clone(&self) -> Self {
        Self {
            kind: self.kind.clone(),
            span: self.span.clone(),
            details: self.details.clone(),
            ..*self
        }
    }
}

/// The kind of an [`Error`]. Later releases may add kinds.
///
/// ```
/// use lr_runtime::ErrorKind;
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// assert_eq!(Sum::parse("1 2").unwrap_err().kind(), &ErrorKind::Syntax);
/// // This number is too large for a `u32`.
/// assert_eq!(Sum::parse("9999999999").unwrap_err().kind(), &ErrorKind::BadToken);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<Lex = Infallible, Action = Infallible> {
    /// The grammar does not allow this token, or the end of input, at this point.
    Syntax,
    /// Your own lexer returned this error instead of a token.
    Lexer(Lex),
    /// An action failed with this error.
    Action(Action),
    /// The stack would have grown beyond [`max_depth`](crate::Parser::max_depth).
    TooDeep,
    /// The parser was used again after an error had ended the parse.
    Ended,
    /// With `%lexer`, a token is unterminated or has a character that it may not have, or its text
    /// could not be converted to its value.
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
///
/// ```
/// use lr_runtime::Edit;
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// let repaired = Sum::parser().repair("1 2");
/// let edit = repaired.errors[0].repair()[0];
/// assert!(matches!(edit, Edit::Insert { token: "+", span, .. } if span.start == 1));
/// assert_eq!(edit.to_string(), "insert `+`");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<Pos = usize> {
    /// A token was inserted.
    #[non_exhaustive]
    Insert {
        /// The name of the token.
        token: &'static str,
        /// The empty span at the end of the previous token.
        span: Span<Pos>,
        /// The token's text, if that is always the same.
        #[doc(hidden)]
        text: Option<&'static str>,
        #[doc(hidden)]
        role: Role,
        #[doc(hidden)]
        has_display_name: bool,
    },
    /// A token was deleted.
    #[non_exhaustive]
    Delete {
        /// The name of the token, or `None` if the grammar has no such token.
        token: Option<&'static str>,
        /// The span of the token.
        span: Span<Pos>,
        #[doc(hidden)]
        role: Option<Role>,
        #[doc(hidden)]
        has_display_name: bool,
    },
}

/// Something that an error carries although it is no property of the error, so that it does not
/// affect equality.
#[derive(Clone, Copy, Default)]
pub struct Incidental<T>(pub T);

impl<T> PartialEq for Incidental<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Incidental<T> {}

impl<T> core::fmt::Debug for Incidental<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}

/// What is known of the input around a mistake. The spans are offsets in its text.
#[derive(Clone, Default)]
pub struct Surroundings {
    /// The openers that the repair closes, with the innermost first.
    pub openers: Vec<Span>,
    /// If the repair begins before the error, the token at which it begins.
    pub earlier_token: Option<(Name, Span)>,
    /// If the repair begins by putting a closing quote into a string, the name of that token.
    pub closed_string: Option<Name>,
    /// The tables, if the built-in lexer has read the text.
    pub tables: Option<&'static Tables>,
    /// Whether a space between two tokens would be an error.
    pub forbids_spaces: bool,
    /// If this is one of the first errors of a text, the means to find out more by reading that
    /// again, and the number of errors before this one.
    pub parser: Option<(ParserOfText, usize)>,
}

/// All that it takes to parse a text with no actions.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct ParserOfText {
    pub tables: &'static Tables,
    pub scan: fn(Callback, Text, Text) -> Option<usize>,
    /// The number of the start symbol.
    pub start: usize,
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

/// The first few characters of some text in the input. A byte that is not UTF-8 is written as `\xe9`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub text: String,
    pub is_shortened: bool,
    /// A character in it that looks like an ASCII one. It is found when the excerpt is made, so that
    /// a parser which reads no text does not contain the table.
    pub confusable: Option<char>,
}

/// What is wrong, in an error of the kind `BadToken` or `Ambiguous`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Problem {
    /// This token or comment was begun and not finished.
    Unfinished(Name),
    /// This token or comment has a character or an escape that it may not have, which is
    /// [`Details::found_text`].
    Malformed(Name),
    /// The `%scan` function of this token returned a length that is no boundary in the text. The
    /// `lr` command does so for every `%scan` and `%guard`, and tells the user which it has met.
    BadScanLength { token: Name, has_guard: bool },
    /// A line is indented less than the last one, but not to the column of an open block.
    BadIndentation,
    /// The token's value could not be made, for the reason that its conversion gave.
    BadValue(Terminal, String),
    /// The input can be derived from this rule in several ways.
    Ambiguous(&'static str),
}

/// The opening delimiter of a string, a comment or the like that is unfinished or malformed.
#[derive(Clone, Copy)]
pub struct Opener {
    /// Its length in bytes, from the start of the error's span.
    pub length: usize,
    /// The state of the DFA after it, unless a mode or a `%scan` reads the rest.
    pub state: Option<LexState>,
    pub tables: &'static LexTables,
}

/// The state follows from the text, and the tables from the grammar.
impl PartialEq for Opener {
    fn eq(&self, other: &Self) -> bool {
        self.length == other.length
    }
}

impl Eq for Opener {}

impl core::fmt::Debug for Opener {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.length.fmt(f)
    }
}

/// All that an error of the kinds `Syntax`, `BadToken` and `Ambiguous` knows beyond its span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details<Pos> {
    pub found: Name,
    /// The text that was found, if no name describes it and the parser has read it from a text.
    pub found_text: Option<Excerpt>,
    /// Whether more input might have made the input valid.
    pub at_end: bool,
    pub expected: Vec<&'static str>,
    /// The same as `expected`, but shortened by display names.
    pub summary: Vec<Name>,
    /// The text of the grammar's `%message` for this error, which is then all that it displays.
    pub message: Option<&'static str>,
    /// If there is a problem, the message describes it instead of what was expected.
    pub problem: Option<Problem>,
    pub opener: Option<Opener>,
    pub repair: Vec<Edit<Pos>>,
    /// The text of each token with no name that `repair` deletes, if it was read from a text.
    pub deleted_texts: Vec<Excerpt>,
    pub surroundings: Incidental<Surroundings>,
}

impl<Pos> Details<Pos> {
    pub(crate) fn new(found: Name) -> Self {
        Self {
            found,
            found_text: None,
            at_end: false,
            expected: Vec::new(),
            summary: Vec::new(),
            message: None,
            problem: None,
            opener: None,
            repair: Vec::new(),
            deleted_texts: Vec::new(),
            surroundings: Incidental::default(),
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
    pub(crate) fn of(text: &[u8]) -> Self {
        const MOST_CHARACTERS: usize = 12;
        Self::at_most(text, MOST_CHARACTERS)
    }

    pub(crate) fn at_most(text: &[u8], characters: usize) -> Self {
        let (mut rest, mut text) = (text.characters(), String::new());
        for character in rest.by_ref().take(characters) {
            match character.is_valid() {
                true => text.push(character.value),
                false => text.extend(character.bytes[0].escape_ascii().map(char::from)),
            }
        }
        Self {
            confusable: confusable(&text).map(|(character, _)| character),
            is_shortened: rest.next().is_some(),
            text,
        }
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
            more_errors_follow: self.more_errors_follow,
            source: self.source,
        }
    }
}

impl<Lex, Action, Pos> Error<Lex, Action, Pos> {
    pub(crate) fn new(kind: ErrorKind<Lex, Action>, span: Span<Pos>) -> Self {
        Self {
            kind,
            span,
            details: None,
            more_errors_follow: Incidental(false),
            source: Incidental(PhantomData),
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

    /// The same error, for a text of some type. Errors are made for a `str`, and get their real
    /// type only when they are handed to the user.
    #[doc(hidden)]
    #[inline]
    pub fn __for_source<Source: ?Sized>(self) -> Error<Lex, Action, Pos, Source> {
        Error {
            kind: self.kind,
            span: self.span,
            details: self.details,
            more_errors_follow: self.more_errors_follow,
            source: Incidental(PhantomData),
        }
    }
}

impl<Lex, Action, Pos, Source: ?Sized> Error<Lex, Action, Pos, Source> {
    #[doc(hidden)]
    pub fn __problem(&self) -> Option<&Problem> {
        self.details.as_ref()?.problem.as_ref()
    }

    /// Returns what kind of error this is.
    ///
    /// ```
    /// use lr_runtime::ErrorKind;
    ///
    /// lr_runtime::grammar! {
    ///     struct Ratio;
    ///     %lexer { Number(u32) = "[0-9]+" }
    ///     %error &'static str;
    ///     ratio -> u32 : Number "/" Number { $1.checked_div($3).ok_or("division by zero")? } ;
    /// }
    ///
    /// assert_eq!(Ratio::parse("1/").unwrap_err().kind(), &ErrorKind::Syntax);
    /// assert!(matches!(Ratio::parse("1/0").unwrap_err().kind(), ErrorKind::Action(_)));
    /// ```
    pub fn kind(&self) -> &ErrorKind<Lex, Action> {
        &self.kind
    }

    /// Returns the kind by value, so that you can take the lexer's or the action's error out of it.
    ///
    /// ```
    /// use lr_runtime::ErrorKind;
    ///
    /// lr_runtime::grammar! {
    ///     struct Ratio;
    ///     %lexer { Number(u32) = "[0-9]+" }
    ///     %error &'static str;
    ///     ratio -> u32 : Number "/" Number { $1.checked_div($3).ok_or("division by zero")? } ;
    /// }
    ///
    /// let error = Ratio::parse("1/0").unwrap_err();
    /// assert_eq!(error.into_kind(), ErrorKind::Action("division by zero"));
    /// ```
    pub fn into_kind(self) -> ErrorKind<Lex, Action> {
        self.kind
    }

    /// Returns the span of the offending token, or of the alternative whose action failed.
    ///
    /// An error at the end of input, and a lexer error that came with no range, have the empty span
    /// at the end of the previous token.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// let text = "1 + 20 300";
    /// assert_eq!(&text[Sum::parse(text).unwrap_err().span().range()], "300");
    /// ```
    pub fn span(&self) -> Span<Pos>
    where
        Pos: Copy,
    {
        self.span
    }

    /// Returns the name of the offending token, or [`END_OF_INPUT`].
    ///
    /// It is `None` if the input there is no token of the grammar, and for errors other than syntax
    /// errors and bad tokens.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// assert_eq!(Sum::parse("1 + +").unwrap_err().found(), Some("+"));
    /// assert_eq!(Sum::parse("1 + ?").unwrap_err().found(), None);
    /// ```
    pub fn found(&self) -> Option<&'static str> {
        self.details.as_ref()?.found.as_str()
    }

    /// Returns the names of exactly the tokens that could have come instead. They are in order of
    /// declaration, with [`END_OF_INPUT`] last.
    ///
    /// The list is empty for errors other than syntax errors.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// assert_eq!(Sum::parse("1 2").unwrap_err().expected(), ["+", "end of input"]);
    /// ```
    pub fn expected(&self) -> &[&'static str] {
        self.details
            .as_ref()
            .map_or(&[], |details| &details.expected)
    }

    /// Returns whether the input ended too early, even inside a token, so that more input might
    /// make it valid. A prompt can use this to ask for another line.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// assert!(Sum::parse("1 +").unwrap_err().at_end());
    /// assert!(!Sum::parse("1 2").unwrap_err().at_end());
    /// ```
    pub fn at_end(&self) -> bool {
        self.details.as_ref().is_some_and(|details| details.at_end)
    }

    /// Returns the insertions and deletions with which [`repair`](crate::Parser::repair) continued
    /// after this error. The list is empty if the error was not repaired.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// let repaired = Sum::parser().repair("1 + + 2");
    /// assert_eq!(repaired.errors[0].repair()[0].to_string(), "delete `+`");
    /// assert!(Sum::parse("1 + + 2").unwrap_err().repair().is_empty());
    /// ```
    pub fn repair(&self) -> &[Edit<Pos>] {
        self.details.as_ref().map_or(&[], |details| &details.repair)
    }
}
