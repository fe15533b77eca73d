//! Reports each step of a parser whose grammar declares `%trace;`.

use crate::driver::{Shift, Sink, Taken};
use crate::error::Phrase;
use core::fmt::{self, Display, Formatter};
use lr_tables::{Production, State, Tables, Terminal};

/// One step of a parser. States and rules have the numbers that `lr report` gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A token was shifted. In recovery it may be `error`, or one that was inserted.
    #[non_exhaustive]
    Shift {
        /// The state before.
        state: usize,
        /// The token's name.
        token: &'static str,
        /// The state after.
        next: usize,
    },
    /// An alternative was reduced.
    #[non_exhaustive]
    Reduce {
        /// The state before.
        state: usize,
        /// The alternative's number.
        rule: usize,
        /// The alternative, as in `sum : sum "+" term`.
        text: &'static str,
        /// The state after.
        next: usize,
    },
    /// The input was accepted.
    #[non_exhaustive]
    Accept {
        /// The state that accepted it.
        state: usize,
    },
    /// A token was refused.
    #[non_exhaustive]
    Error {
        /// The state that the parser was in.
        state: usize,
        /// The token's name, unless it matches no entry of `%token`.
        token: Option<&'static str>,
    },
    /// Recovery popped a state.
    #[non_exhaustive]
    Pop {
        /// That state.
        state: usize,
    },
    /// Recovery skipped a token.
    #[non_exhaustive]
    Discard {
        /// Its name, unless it matches no entry of `%token`.
        token: Option<&'static str>,
    },
    /// Repair put a token before the rest of the input.
    #[non_exhaustive]
    Insert {
        /// Its name.
        token: &'static str,
    },
    /// A state has several actions for a token, and the parser follows each on a branch of its own.
    /// The shifts and reductions of the branch that survives are reported once the others have died.
    #[non_exhaustive]
    Split {
        /// That state.
        state: usize,
        /// The token's name.
        token: &'static str,
        /// How many actions it has.
        branches: usize,
    },
    /// A branch has no action for a token.
    #[non_exhaustive]
    Die {
        /// The state on top of it.
        state: usize,
        /// The token's name, unless it matches no entry.
        token: Option<&'static str>,
    },
    /// The readings of a phrase were evaluated and merged, in one step.
    #[non_exhaustive]
    Merge {
        /// The rule's name.
        rule: &'static str,
        /// The state after.
        next: usize,
    },
    /// Panic mode went on as if a rule had been reduced.
    #[non_exhaustive]
    Recover {
        /// The state before.
        state: usize,
        /// The rule's name.
        rule: &'static str,
        /// The state after.
        next: usize,
    },
}

impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Shift { state, token, next } => {
                write!(
                    f,
                    "state {state}: shift {}, go to {next}",
                    Phrase::Token(token)
                )
            }
            Self::Reduce {
                state,
                rule,
                text,
                next,
            } => {
                write!(
                    f,
                    "state {state}: reduce by rule {rule} ({text}), go to {next}"
                )
            }
            Self::Accept { state } => write!(f, "state {state}: accept"),
            Self::Error { state, token } => {
                write!(f, "state {state}: error on {}", Phrase::token(token))
            }
            Self::Split {
                state,
                token,
                branches,
            } => {
                write!(
                    f,
                    "state {state}: split into {branches} on {}",
                    Phrase::Token(token)
                )
            }
            Self::Die { state, token } => {
                write!(f, "state {state}: branch dies on {}", Phrase::token(token))
            }
            Self::Merge { rule, next } => write!(f, "merge the readings of `{rule}`, go to {next}"),
            Self::Pop { state } => write!(f, "state {state}: pop"),
            Self::Discard { token } => write!(f, "discard {}", Phrase::token(token)),
            Self::Insert { token } => write!(f, "insert {}", Phrase::Token(token)),
            Self::Recover { state, rule, next } => {
                write!(f, "state {state}: recover `{rule}`, go to {next}")
            }
        }
    }
}

/// What a [`Parser`](crate::Parser) reports its steps to: a closure, or [`NoTrace`].
pub trait Tracer {
    #[doc(hidden)]
    const TRACES: bool = true;

    /// The step is made only on demand, so that a parser with no trace pays nothing.
    #[doc(hidden)]
    fn report(&mut self, step: impl FnOnce() -> Step);
}

/// The tracer of a parser that is not traced.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NoTrace;

impl Tracer for NoTrace {
    const TRACES: bool = false;

    #[inline(always)]
    fn report(&mut self, _: impl FnOnce() -> Step) {}
}

impl<F: FnMut(Step)> Tracer for F {
    fn report(&mut self, step: impl FnOnce() -> Step) {
        self(step());
    }
}

/// The sink that reports what another one is given.
pub struct Tracing<'a, K, T> {
    tables: &'static Tables,
    inner: K,
    tracer: &'a mut T,
}

impl<'a, K, T> Tracing<'a, K, T> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, inner: K, tracer: &'a mut T) -> Self {
        Self {
            tables,
            inner,
            tracer,
        }
    }
}

impl<K: Sink, T: Tracer> Sink for Tracing<'_, K, T> {
    type Error = K::Error;

    #[inline(always)]
    fn reduce(&mut self, production: Production, depth: usize) -> Result<(), K::Error> {
        self.inner.reduce(production, depth)
    }

    #[inline(always)]
    fn observe(&mut self, step: Taken, from: State, to: State) {
        let tables = self.tables;
        self.tracer.report(|| {
            let [state, next] = [from, to].map(|state| tables.reported_state(state).index());
            match step {
                Taken::Shift(terminal) => Step::Shift {
                    state,
                    token: tables.terminal_name(terminal),
                    next,
                },
                Taken::Reduce(production) => Step::Reduce {
                    state,
                    rule: production.index(),
                    text: tables.production_text(production),
                    next,
                },
            }
        });
    }
}

impl<Token, K: Shift<Token>, T: Tracer> Shift<Token> for Tracing<'_, K, T> {
    #[inline(always)]
    fn look(&mut self, token: &Token) {
        self.inner.look(token);
    }

    #[inline(always)]
    fn shift(&mut self, terminal: Terminal, token: Token, depth: usize) -> Result<(), K::Error> {
        self.inner.shift(terminal, token, depth)
    }
}
