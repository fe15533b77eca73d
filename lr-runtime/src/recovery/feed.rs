//! What recovery needs of its input, be that tokens or a text.

use crate::evaluate::{Generated, Shifted};
use crate::generated::{Actions, ErrorOf};
use crate::span::Span;
use crate::stack::Class;
use alloc::string::String;
use lr_tables::{Tables, Terminal};

/// A token, or the end of input, whose span means nothing.
#[derive(Clone, Copy)]
pub struct Next<Pos> {
    pub class: Class,
    pub span: Span<Pos>,
}

pub struct LexerError<E> {
    pub error: E,
    /// What a bad token would have been.
    pub terminal: Option<Terminal>,
}

pub type Looked<G, Lex> = Result<Next<<G as Actions>::Position>, LexerError<ErrorOf<G, Lex>>>;

/// Where a function takes `fits`, that says whether the parser could shift a terminal.
pub trait Feed<G: Generated> {
    type Token: Shifted<G>;
    type Lex;

    /// Looks at the next token and takes it, if it fits and there is nothing more to it.
    fn take_plain(
        &mut self,
        tables: &'static Tables,
        fits: impl FnMut(Terminal) -> bool,
    ) -> Option<(Terminal, Self::Token)>;

    /// The next token, or else the lexer's error before it, which is then passed.
    fn look(&mut self, fits: impl FnMut(Terminal) -> bool) -> Looked<G, Self::Lex>;

    /// Passes the token that was last looked at, unless it is the end of input.
    fn take(&mut self) -> Option<Self::Token>;

    /// The same, as if it had never been in the input.
    fn delete(&mut self) {
        self.take();
    }

    /// Goes on as if the input had a token here.
    fn insert(&mut self, _terminal: Terminal) {}

    fn ahead(&mut self) -> impl Ahead<G::Position>;

    /// A part of the input, for a message.
    fn quote(&self, _span: Span<G::Position>) -> Option<String> {
        None
    }
}

lr_tables::indices! {
    /// A place in the input, as one search sees it. The first is where the parser is.
    Spot;
}

/// A token ahead, and the spots after it.
#[derive(Clone, Copy)]
pub struct Peek<Pos> {
    pub next: Next<Pos>,
    pub shifted: Spot,
    pub deleted: Spot,
    /// What reading it has cost, in terminals tried.
    pub work: usize,
}

/// The input that is still to come, without the lexer's errors.
pub trait Ahead<Pos> {
    fn peek(&mut self, spot: Spot, fits: impl FnMut(Terminal) -> bool) -> Peek<Pos>;

    /// The spot after a token that is put in, if the input could have one there.
    fn inserted(&mut self, spot: Spot, terminal: Terminal) -> Option<Spot>;

    /// More is further on.
    fn progress(&self, spot: Spot) -> usize;
}
