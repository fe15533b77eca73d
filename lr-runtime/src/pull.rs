//! The loop of `parse`. Everything in it is inlined, and the top of the stack stays in registers.
//!
//! Unlike `push` it does not probe before it reduces, so actions may run on the way to a syntax error. The stack
//! as it was when the token was read is still there to give the expected list, since reducing only moves the cursor.

use crate::driver::{Driver, ErrorOf, Stop};
use crate::probe::Prober;
use crate::stack::Cursor;
use crate::tables::Tables;
use crate::{Error, ErrorKind, Grammar, Input, Span, Tracer};
use core::convert::Infallible;

/// The state of the loop. The tables choose its steps, or a small grammar's direct code does.
pub struct Pull<'a, 'ctx, G: Grammar, T, I> {
    driver: &'a mut Driver<'ctx, G, T>,
    tokens: I,
    count: usize,
    at: Cursor,
    last: Last<G::Position>,
}

/// The last token that was read.
struct Last<Pos> {
    kind: usize,
    span: Span<Pos>,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Nothing has been done with it.
    Read,
    /// It has caused reductions, and the driver has the cursor from before them.
    Reducing,
    /// It is known to fit, so that cursor is needed no more.
    Fits,
}

/// Why the loop ended.
pub enum Exit<G: Grammar, Lex> {
    /// The input did.
    End,
    /// The lexer failed.
    Lexer(Lex, Option<Span<G::Position>>),
    /// A step could not be taken.
    Stop(Stop<G>),
}

impl<G: Grammar, Lex> Exit<G, Lex> {
    /// The token does not fit.
    pub const REFUSED: Self = Self::Stop(Stop::Refused);
}

impl<G: Grammar, T: Tracer, Lex, I: Iterator<Item: Input<G::Token, G::Position, Error = Lex>>>
    Pull<'_, '_, G, T, I>
{
    /// The top state.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.at.top
    }

    /// The kind of the last token.
    #[inline(always)]
    pub fn kind(&self) -> usize {
        self.last.kind
    }

    /// Reads a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self) -> Result<G::Token, Exit<G, Lex>> {
        let Some(item) = self.tokens.next() else { return Err(Exit::End) };
        let (token, span) = match item.split(self.count) {
            Ok(token) => token,
            Err((error, span)) => return Err(Exit::Lexer(error, span)),
        };
        self.last = Last { kind: self.driver.classify(self.at, &token), span, stage: Stage::Read };
        self.count = self.count.wrapping_add(1);
        Ok(token)
    }

    /// Comes before the reductions that a token causes.
    #[inline(always)]
    pub fn mark(&mut self) {
        if self.last.stage == Stage::Read {
            (self.driver.at, self.last.stage) = (self.at, Stage::Reducing);
        }
    }

    /// Shifts the token, to the state `code`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, code: usize, kind: usize, token: G::Token) -> Result<(), Exit<G, Lex>> {
        self.last.stage = Stage::Fits;
        self.driver.shift_at(&mut self.at, code, kind, token, self.last.span).map_err(Exit::Stop)
    }

    /// Reduces by `rule`. `target` is where its goto leads, or 0 if that must be looked up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, rule: usize, target: usize) -> Result<(), Exit<G, Lex>> {
        let Self { driver, at, last, .. } = self;
        // An empty rule is the one kind of reduction that writes a state.
        let reduced = driver.reduce_at(at, rule, target, |driver, at| {
            let overwrites =
                at.depth < driver.at.depth && usize::from(driver.stack.states[at.depth]) != at.top;
            if last.stage == Stage::Reducing && overwrites {
                if !fits(driver.tables(), &driver.stack.states, at, last.kind) {
                    return false;
                }
                last.stage = Stage::Fits;
            }
            true
        });
        if driver.tables().has_fallbacks() {
            driver.prober.popped_to(at.depth);
        }
        reduced.map_err(Exit::Stop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self) -> Result<Infallible, Exit<G, Lex>> {
        let tables = self.driver.tables();
        loop {
            if let Some(token) = G::direct(self)? {
                let mut next = tables.next(self.at.top, self.last.kind);
                if next.is_ok() {
                    self.mark();
                }
                while let Ok(rule) = next {
                    self.reduce(rule, 0)?;
                    next = tables.next(self.at.top, self.last.kind);
                }
                let code = next.err().filter(|&code| tables.is_shift(code)).ok_or(Exit::REFUSED)?;
                self.shift(code, self.last.kind, token)?;
            }
            // A second copy of the actions costs little, and the branch to each is then easier to predict.
            self.last.stage = Stage::Fits;
            while self.at.top >= tables.reading {
                self.reduce(tables.eager_rule(self.at.top), 0)?;
            }
        }
    }
}

impl<G: Grammar, T: Tracer> Driver<'_, G, T> {
    /// Takes all the tokens.
    #[inline]
    pub fn pull<I: Input<G::Token, G::Position>>(
        &mut self,
        tokens: impl Iterator<Item = I>,
    ) -> Result<(), ErrorOf<G, I::Error>> {
        self.begin()?;
        let lexer_error = |error, span: Option<_>, end| {
            Error::new(ErrorKind::Lexer(error), span.unwrap_or(Span::empty(end)))
        };
        if self.tables().lookahead > 1 {
            for item in tokens {
                let (token, span) =
                    item.split(self.count).map_err(|(error, span)| lexer_error(error, span, self.end))?;
                self.push(token, span)?;
            }
            return Ok(());
        }
        let (exit, last, at) = self.run(tokens);
        self.prober.popped_to(0);
        match exit {
            Exit::End => {
                (self.at, self.end) = (at, last.span.end);
                Ok(())
            }
            Exit::Lexer(error, own) => Err(lexer_error(error, own, last.span.end)),
            Exit::Stop(stop) => Err(self.pull_error(stop, last, at)),
        }
    }

    #[inline(always)]
    fn run<I: Input<G::Token, G::Position>>(
        &mut self,
        tokens: impl Iterator<Item = I>,
    ) -> (Exit<G, I::Error>, Last<G::Position>, Cursor) {
        let (at, count) = (self.at, self.count);
        let last = Last { kind: 0, span: Span::empty(self.end), stage: Stage::Fits };
        let mut pull = Pull { driver: self, tokens, count, at, last };
        let Err(exit) = pull.run();
        (exit, pull.last, pull.at)
    }

    #[cold]
    #[inline(never)]
    fn pull_error<Lex>(&mut self, stop: Stop<G>, last: Last<G::Position>, at: Cursor) -> ErrorOf<G, Lex> {
        if last.stage == Stage::Read {
            self.at = at;
        }
        // A syntax error wins over a failure on the way to it, which another layout of the tables might not have.
        if last.stage == Stage::Fits || self.fits(at, last.kind) {
            return self.error(stop, last.kind, last.span);
        }
        self.report_refusal(at, last.kind);
        Error::syntax(self.refusal(last.kind), last.span)
    }
}

/// With a prober of its own, since the loop does not tell the driver's what it pops.
#[cold]
#[inline(never)]
fn fits(tables: &Tables, states: &[u16], at: Cursor, kind: usize) -> bool {
    Prober::new().taker(tables, states, at, kind).is_some()
}
