//! [`Lookahead`], which extends a [`TokenSource`] so that recovery can see tokens before the parser
//! takes them.
//!
//! The core reads each token once and never looks back. Recovery must look at a token before it
//! decides to shift or to skip it, and the search for a repair looks far ahead along many paths.

use super::layout::Placement;
use crate::core::error::Excerpt;
use crate::core::interface::{Actions, ErrorOf, TokenSource};
use crate::core::source::Candidates;
use crate::core::span::{Progress, Span};
use crate::lexer::closing_points::OpenString;
use lr_tables::Terminal;

/// A token that has not been taken yet. For the end of input, the span means nothing.
#[derive(Clone, Copy)]
pub struct Upcoming<Pos> {
    pub candidates: Candidates,
    pub span: Span<Pos>,
}

/// Input that is no token.
pub struct LexerError<E> {
    pub error: E,
    /// The terminal that a bad token would have had.
    pub terminal: Option<Terminal>,
}

lr_tables::indices! {
    /// A position in the input that the current search has reached. Cursor 0 is the parser's own
    /// position.
    InputCursor;
}

/// The token at an [`InputCursor`], and the cursors after it.
#[derive(Clone, Copy)]
pub struct Peeked<Pos> {
    pub token: Upcoming<Pos>,
    /// This is `None` if there is no text, or if the token is only white space.
    pub placement: Option<Placement>,
    /// The number of bad tokens that were passed over before it.
    pub bad_tokens: u8,
    pub after_shift: InputCursor,
    pub after_deletion: InputCursor,
    /// The work that reading it took, in the search's steps.
    pub cost: usize,
}

pub type NextToken<G, Lex> =
    Result<Upcoming<<G as Actions>::Position>, LexerError<ErrorOf<G, Lex>>>;

/// A source that gives the driver only tokens which it can shift, and pauses at anything else.
///
/// Wherever a function takes `can_shift`, that says whether the parser could shift a terminal.
pub trait Lookahead<G: Actions>: TokenSource<G> + Cursors<G::Position> {
    /// The error of the user's lexer.
    type Lex;
    /// A place to go back to with [`reread_as_bad`](Self::reread_as_bad).
    type Bookmark: Copy;

    /// The number of tokens that have been given or passed over, and the span of the last one. The
    /// lexer's errors are not counted.
    fn taken(&mut self) -> &mut Progress<G::Position>;

    /// Returns the next token without taking it. If a lexer's error comes first, it takes and
    /// returns that instead.
    fn peek_next(&mut self, can_shift: impl FnMut(Terminal) -> bool) -> NextToken<G, Self::Lex>;

    /// Passes over the token that was last looked at, which is not the end of input.
    fn skip(&mut self);

    /// Does the same, but the rest is read as if that token had never been in the input.
    fn delete(&mut self) {
        self.skip();
    }

    /// Makes the rest be read as if the input had a token here.
    fn insert(&mut self, _terminal: Terminal) {}

    /// Passes over the next token, which is a string, as if it were closed at this offset.
    fn skip_closed_at(&mut self, _end: usize) -> Option<Upcoming<G::Position>> {
        None
    }

    /// The error for the bad token at a cursor of the last search.
    fn error_at(&mut self, _cursor: InputCursor) -> Option<ErrorOf<G, Self::Lex>> {
        None
    }

    /// The text of a part of the input, for a message.
    fn excerpt(&self, _span: Span<G::Position>) -> Option<Excerpt> {
        None
    }

    fn bookmark(&self) -> Self::Bookmark;

    /// Goes back to a bookmark. The token whose value could not be made, with this error, will then
    /// be read as a bad token. Only the built-in lexer has such errors.
    fn reread_as_bad(&mut self, _back_to: Self::Bookmark, _error: &ErrorOf<G>) {}
}

/// The part of an input that a search uses, to read along many paths at once.
pub trait Cursors<Pos> {
    /// The text whose bytes the spans count, if it is known.
    fn text(&self) -> Option<&[u8]>;

    /// A span as offsets in that text.
    fn offsets(&self, span: Span<Pos>) -> Option<Span>;

    /// Forgets all cursors, and puts cursor 0 at the parser's position.
    fn begin_search(&mut self) {}

    /// Reads the token at a cursor, and passes over any lexer's errors before it. `budget` is the
    /// number of steps that the search has left.
    fn peek_at(
        &mut self,
        cursor: InputCursor,
        budget: usize,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Peeked<Pos>;

    /// Reads the token at a cursor that no edit has led to, exactly as the parser would. Returns
    /// `None` if a lexer's error comes first.
    fn peek_unedited(
        &mut self,
        cursor: InputCursor,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Peeked<Pos>>;

    /// The token at a cursor, if it is a string that may lack its closing quote.
    fn open_string(&mut self, _cursor: InputCursor) -> Option<OpenString> {
        None
    }

    /// That string as a token, if it were closed at this offset.
    fn peek_closed_at(&mut self, _cursor: InputCursor, _end: usize) -> Option<Peeked<Pos>> {
        None
    }

    /// The cursor after an inserted token, if the input could have such a token there.
    fn after_insertion(&mut self, cursor: InputCursor, _terminal: Terminal) -> Option<InputCursor> {
        Some(cursor)
    }

    /// A number that is greater for a cursor that is further on in the input.
    fn distance(&self, cursor: InputCursor) -> usize;
}
