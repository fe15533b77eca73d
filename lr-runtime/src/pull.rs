//! `parse`: the driver on an iterator, with everything inlined into one loop.
//!
//! Unlike `push`, it does not try a token on a fork first, so actions may run on the way to a
//! syntax error. The expected list needs the stack as it was when that token was read, which
//! [`Rewindable`] keeps. At a choice it leaves the loop, until one branch is left.

use crate::driver::{Blocked, Driver, Source, States, Stop};
use crate::error::Error;
use crate::evaluate::{Evaluate, Generated, Held, Shifted};
use crate::generated::ErrorOf;
use crate::input::Input;
use crate::reader::{Lexeme, Progress, classify};
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::{Cursor, Forking, Stack, Top};
use crate::trace::{Tracer, Tracing};
use lr_tables::{State, Tables, Terminal};

/// Takes all the items.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pull<G: Generated, T: Tracer, I: Input<G::Token, G::Position>>(
    session: &mut Session<G, T>,
    items: impl Iterator<Item = I>,
) -> Result<(), ErrorOf<G, I::Error>> {
    session.begin()?;
    let mut lexer_error = None;
    let source = Items::<G, _, _> {
        tables: session.tables(),
        items,
        progress: session.progress,
        lexer_error: &mut lexer_error,
    };
    drive(session, source)?;
    lexer_error.map_or(Ok(()), Err)
}

/// A source that knows where it has come to.
pub trait Pulled<Token, Pos> {
    /// The span of the last token.
    fn last(&self) -> Span<Pos>;

    /// The next token, where `fits` stands in for the stack.
    fn next_fitting(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<(Terminal, Token)>;
}

/// Takes tokens for as long as the source has any.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn drive<G: Generated, T: Tracer, Token: Shifted<G>, Lex>(
    session: &mut Session<G, T, Token>,
    mut source: impl for<'a> Source<Rewindable<'a>, Token = Token> + Pulled<Token, G::Position>,
) -> Result<(), ErrorOf<G, Lex>> {
    loop {
        while session.is_branching() {
            let Some((terminal, token)) = source.next_fitting(|it| session.fits(it)) else {
                return Ok(());
            };
            session.push_as(terminal, token, source.last())?;
        }
        let mut keeping = Keeping {
            source: &mut source,
            keeps: session.looks_ahead(),
            unread: None,
        };
        let (result, terminal, read_at) = run(session, &mut keeping);
        let unread = keeping.unread;
        // Nothing reads the count again, which spares the loop keeping it.
        session.progress.last = source.last();
        let Err(stop) = result else {
            return Ok(());
        };
        let Some(token) = unread.filter(|_| G::LOOKS_AHEAD) else {
            return Err(error(session, stop, terminal, read_at));
        };
        match session.branch(terminal, Some(Held::Read(token))) {
            Ok(()) => {}
            Err(Stop::Blocked(Blocked::Refused)) => {
                return Err(error(session, stop, terminal, read_at));
            }
            Err(stop) => return Err(error(session, stop, terminal, None)),
        }
    }
}

/// Runs the driver. Gives the last terminal too, and where the stack can be rewound to.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run<G: Generated, T: Tracer, Token: Shifted<G>>(
    session: &mut Session<G, T, Token>,
    source: &mut impl for<'a> Source<Rewindable<'a>, Token = Token>,
) -> (Result<(), StopOf<G>>, Terminal, Option<Top>) {
    let tables = session.tables();
    let forking = match G::FALLS_BACK || (session.looks_ahead() && !tables.sizes.is_glr()) {
        true => Forking::Often,
        false => Forking::Seldom,
    };
    let stack = Rewindable {
        tables,
        cursor: session.stack.cursor(forking),
        terminal: tables.sizes.end(),
        read_at: None,
    };
    let sink = Evaluate(&mut session.values);
    let (result, stack) = if T::TRACES {
        let sink = Tracing::new(tables, sink, &mut session.tracer);
        let mut driver = Driver::new(tables, stack, sink);
        (driver.run(source), driver.stack)
    } else {
        let mut driver = Driver::new(tables, stack, sink);
        (G::run(&mut driver, source), driver.stack)
    };
    (result, stack.terminal, stack.read_at)
}

/// A source that keeps the token which the driver has stopped at, for the branches.
struct Keeping<'a, I, Token> {
    source: &'a mut I,
    keeps: bool,
    unread: Option<Token>,
}

impl<S, I: Source<S, Token = Token>, Token> Source<S> for Keeping<'_, I, Token> {
    type Token = Token;

    #[inline(always)]
    fn next(&mut self, stack: &mut S) -> Option<(Terminal, Token)> {
        self.source.next(stack)
    }

    #[inline(always)]
    fn unread(&mut self, token: Token) {
        if self.keeps {
            self.unread = Some(token);
        }
    }
}

#[cold]
#[inline(never)]
fn error<G: Generated, Lex>(
    session: &mut Session<G, impl Tracer, impl Shifted<G>>,
    stop: StopOf<G>,
    terminal: Terminal,
    read_at: Option<Top>,
) -> ErrorOf<G, Lex> {
    let tables = session.tables();
    let span = session.progress.last;
    // A syntax error wins over a failure on the way to it, which `push` would not have met.
    // Reductions on a token do not change whether it fits, so that can be asked before rewinding.
    match read_at {
        Some(top) if !fits(&mut session.stack, tables, terminal) => {
            session.report_refusal(terminal);
            session.stack.rewind(top);
            Error::syntax(session.expected().refusal(terminal), span)
        }
        _ => session.error(stop, terminal, span),
    }
}

/// Kept out of the loop.
#[cold]
#[inline(never)]
fn fits(stack: &mut Stack, tables: &'static Tables, terminal: Terminal) -> bool {
    stack.fits(tables, terminal)
}

/// The source. It pauses at the lexer's first error.
struct Items<'a, G: Generated, I, Lex> {
    tables: &'static Tables,
    items: I,
    progress: Progress<G::Position>,
    lexer_error: &'a mut Option<ErrorOf<G, Lex>>,
}

impl<G: Generated, I: Iterator, Lex> Source<Rewindable<'_>> for Items<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    type Token = Lexeme<G>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, stack: &mut Rewindable) -> Option<(Terminal, Lexeme<G>)> {
        let tables = self.tables;
        let (terminal, lexeme) = self.next_fitting(|it| stack.whole().fits(tables, it))?;
        stack.mark(terminal);
        Some((terminal, lexeme))
    }
}

impl<G: Generated, I: Iterator, Lex> Pulled<Lexeme<G>, G::Position> for Items<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_fitting(
        &mut self,
        fits: impl FnMut(Terminal) -> bool,
    ) -> Option<(Terminal, Lexeme<G>)> {
        let lexeme = match self.progress.read::<G, _>(self.items.next()?) {
            Ok(lexeme) => lexeme,
            Err(error) => {
                *self.lexer_error = Some(error);
                return None;
            }
        };
        Some((
            classify::<G>(self.tables, &lexeme.token).choose(self.tables, fits),
            lexeme,
        ))
    }

    #[inline(always)]
    fn last(&self) -> Span<G::Position> {
        self.progress.last
    }
}

/// The real stack, which can be rewound to where the last token was read, in case it is refused.
pub struct Rewindable<'a> {
    tables: &'static Tables,
    cursor: Cursor<'a>,
    terminal: Terminal,
    /// Missing once the token is known to fit.
    read_at: Option<Top>,
}

impl Rewindable<'_> {
    /// Says that a token has been read.
    #[inline(always)]
    pub fn mark(&mut self, terminal: Terminal) {
        self.terminal = terminal;
        self.read_at = Some(self.cursor.top);
    }

    /// To try tokens on.
    #[inline(always)]
    pub fn whole(&mut self) -> &mut Stack {
        self.cursor.stack()
    }
}

impl States for Rewindable<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.cursor.top()
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.cursor.depth()
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.cursor.pop(count);
    }

    /// Only the goto of an empty production can write over the way back, so only then is the
    /// token tried on a fork.
    #[inline(always)]
    fn push(&mut self, state: State) -> Result<(), Blocked> {
        if let Some(read_at) = self.read_at
            && self.cursor.would_spoil(read_at)
        {
            if !fits(self.cursor.stack(), self.tables, self.terminal) {
                return Err(Blocked::Refused);
            }
            self.read_at = None;
        }
        self.cursor.push(state)
    }

    #[inline(always)]
    fn shift(&mut self, state: State) -> Result<(), Blocked> {
        self.read_at = None;
        self.cursor.push(state)
    }
}
