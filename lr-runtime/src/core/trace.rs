//! [`Step`], which describes one step of a parser whose grammar declares `%trace;`, and the
//! [`Tracer`] that receives it.

use super::error::Name;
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
    /// A state has a conflict on a token, and the parser splits its stack to follow each action.
    /// The shifts and reductions of the stack that survives are reported once the others have died.
    #[non_exhaustive]
    Split {
        /// That state.
        state: usize,
        /// The token's name.
        token: &'static str,
        /// How many actions it has.
        branches: usize,
    },
    /// One of the stacks of a split parser has no action for a token.
    #[non_exhaustive]
    Die {
        /// The state on top of it.
        state: usize,
        /// The token's name, unless it matches no entry.
        token: Option<&'static str>,
    },
    /// The derivations of some text from one rule were evaluated and merged, in one step.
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

impl Step {
    pub(crate) fn shift(tables: &Tables, from: State, terminal: Terminal, to: State) -> Self {
        Self::Shift {
            state: tables.reported_state(from).index(),
            token: tables.terminal_name(terminal),
            next: tables.reported_state(to).index(),
        }
    }

    pub(crate) fn reduce(tables: &Tables, from: State, production: Production, to: State) -> Self {
        Self::Reduce {
            state: tables.reported_state(from).index(),
            rule: production.index(),
            text: tables.production_text(production),
            next: tables.reported_state(to).index(),
        }
    }

    pub(crate) fn accept(tables: &Tables, state: State) -> Self {
        let state = tables.reported_state(state).index();
        Self::Accept { state }
    }

    pub(crate) fn error(tables: &Tables, state: State, terminal: Terminal) -> Self {
        Self::Error {
            state: tables.reported_state(state).index(),
            token: Name::of(tables, terminal).as_str(),
        }
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Shift { state, token, next } => {
                write!(
                    f,
                    "state {state}: shift {}, go to {next}",
                    Name::Token(token)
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
                write!(f, "state {state}: error on {}", Name::token(token))
            }
            Self::Split {
                state,
                token,
                branches,
            } => {
                write!(
                    f,
                    "state {state}: split into {branches} on {}",
                    Name::Token(token)
                )
            }
            Self::Die { state, token } => {
                write!(f, "state {state}: branch dies on {}", Name::token(token))
            }
            Self::Merge { rule, next } => write!(f, "merge the readings of `{rule}`, go to {next}"),
            Self::Pop { state } => write!(f, "state {state}: pop"),
            Self::Discard { token } => write!(f, "discard {}", Name::token(token)),
            Self::Insert { token } => write!(f, "insert {}", Name::Token(token)),
            Self::Recover { state, rule, next } => {
                write!(f, "state {state}: recover `{rule}`, go to {next}")
            }
        }
    }
}

/// What a [`Parser`](crate::Parser) reports its steps to: a closure, or [`NoTrace`].
pub trait Tracer {
    // Steps are built only if this is true, so that a parser with no tracer pays nothing.
    #[doc(hidden)]
    const TRACES: bool = true;

    #[doc(hidden)]
    fn __report(tracer: &mut Self, step: Step);
}

/// The tracer of a parser that is not traced.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NoTrace;

impl Tracer for NoTrace {
    const TRACES: bool = false;

    fn __report(_: &mut Self, _: Step) {}
}

impl<F: FnMut(Step)> Tracer for F {
    fn __report(tracer: &mut Self, step: Step) {
        tracer(step);
    }
}
