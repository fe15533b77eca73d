//! `parse`: the driver on an iterator, with everything inlined into one loop.
//!
//! Unlike `push`, it does not try a token on a fork first, so actions may run on the way to a
//! syntax error. The expected list needs the stack as it was when that token was read, which
//! [`Rewindable`] keeps. Where the tables look further ahead, it is only a loop of `push`.

use crate::driver::{Blocked, Driver, Source, States};
use crate::error::Error;
use crate::evaluate::{Evaluate, Generated, Shifted};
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
    if session.looks_ahead() {
        for item in items {
            // A copy, since `push` counts the token.
            let mut progress = session.progress;
            session.push(progress.read(item)?)?;
        }
        return Ok(());
    }
    let mut lexer_error = None;
    let source = Items::<G, _, _> {
        items,
        progress: session.progress,
        lexer_error: &mut lexer_error,
    };
    drive(session, source)?;
    lexer_error.map_or(Ok(()), Err)
}

/// A source that knows where it has come to.
pub trait Pulled<Pos> {
    /// The span of the last token.
    fn last(&self) -> Span<Pos>;
}

/// Takes tokens for as long as the source has any.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn drive<G: Generated, T: Tracer, Token: Shifted<G>, Lex>(
    session: &mut Session<G, T, Token>,
    mut source: impl for<'a> Source<Rewindable<'a>, Token = Token> + Pulled<G::Position>,
) -> Result<(), ErrorOf<G, Lex>> {
    let tables = session.tables();
    let forking = if G::FALLS_BACK {
        Forking::Often
    } else {
        Forking::Seldom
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
        (driver.run(&mut source), driver.stack)
    } else {
        let mut driver = Driver::new(tables, stack, sink);
        (G::run(&mut driver, &mut source), driver.stack)
    };
    let Rewindable {
        terminal, read_at, ..
    } = stack;
    drop(stack);
    // Nothing reads the count again, which spares the loop keeping it.
    session.progress.last = source.last();
    match result {
        Ok(()) => Ok(()),
        Err(stop) => Err(error(session, stop, terminal, read_at)),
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
        let lexeme = match self.progress.read::<G, _>(self.items.next()?) {
            Ok(lexeme) => lexeme,
            Err(error) => {
                *self.lexer_error = Some(error);
                return None;
            }
        };
        let class = classify::<G>(stack.tables, &lexeme.token);
        let terminal = match class.fallbacks {
            0 => class.terminal,
            _ => stack.cursor.stack().terminal_of(stack.tables, class),
        };
        stack.mark(terminal);
        Some((terminal, lexeme))
    }
}

impl<G: Generated, I, Lex> Pulled<G::Position> for Items<'_, G, I, Lex> {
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
