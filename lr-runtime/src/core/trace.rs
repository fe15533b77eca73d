//! [`Step`], which describes one step of a parser whose grammar declares `%trace;`, and the
//! [`Tracer`] that receives it.

use super::error::Name;
use core::fmt::{self, Display, Formatter};
use lr_tables::{Production, State, Tables, Terminal};

/// One step of a parser, as its [`Tracer`] receives it. States and rules have the numbers that the
/// command `lr report` gives them.
///
/// ```
/// use lr_runtime::Step;
///
/// lr_runtime::grammar! {
///     struct Letter;
///     %trace;
///     %lexer {}
///     letter : "a" ;
/// }
///
/// let mut steps = Vec::new();
/// Letter::parser().trace(|step| steps.push(step)).parse("a").unwrap();
/// assert!(matches!(
///     steps[..],
///     [Step::Shift { token: "a", .. }, Step::Reduce { .. }, Step::Accept { .. }]
/// ));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A token was shifted. In recovery it may be `error`, or one that was inserted.
    #[non_exhaustive]
    Shift {
        /// The state before the step.
        state: usize,
        /// The token's name.
        token: &'static str,
        /// The state after the step.
        next: usize,
    },
    /// An alternative was reduced.
    #[non_exhaustive]
    Reduce {
        /// The state before the step.
        state: usize,
        /// The alternative's number.
        rule: usize,
        /// The alternative, as in `sum : sum "+" term`.
        text: &'static str,
        /// The state after the step.
        next: usize,
    },
    /// The input was accepted.
    #[non_exhaustive]
    Accept {
        /// The state that accepted it.
        state: usize,
    },
    /// A token caused a syntax error.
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
        /// The state that was popped.
        state: usize,
    },
    /// Recovery skipped a token.
    #[non_exhaustive]
    Discard {
        /// The token's name, unless it matches no entry of `%token`.
        token: Option<&'static str>,
    },
    /// Repair inserted a token.
    #[non_exhaustive]
    Insert {
        /// The token's name.
        token: &'static str,
    },
    /// A state has a conflict on a token, and the parser splits its stack to follow each action.
    /// The shifts and reductions of the stack that survives are reported once the others have died.
    #[non_exhaustive]
    Split {
        /// The state that has the conflict.
        state: usize,
        /// The token's name.
        token: &'static str,
        /// The number of actions that the state has for the token.
        branches: usize,
    },
    /// One of the stacks of a split parser has no action for a token.
    #[non_exhaustive]
    Die {
        /// The state on top of that stack.
        state: usize,
        /// The token's name, unless it matches no entry.
        token: Option<&'static str>,
    },
    /// The derivations of some text from one rule were evaluated and merged, in one step.
    #[non_exhaustive]
    Merge {
        /// The rule's name.
        rule: &'static str,
        /// The state after the step.
        next: usize,
    },
    /// Panic-mode recovery continued as if a rule had been reduced.
    #[non_exhaustive]
    Recover {
        /// The state before the step.
        state: usize,
        /// The rule's name.
        rule: &'static str,
        /// The state after the step.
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

/// The receiver of a parser's steps, which is either a closure or [`NoTrace`]. Use it in bounds, to
/// accept a parser whether or not it is traced.
///
/// ```
/// use lr_runtime::{TextParser, Tracer};
///
/// lr_runtime::grammar! {
///     struct Letter;
///     %trace;
///     %lexer {}
///     letter : "a" ;
/// }
///
/// fn is_valid(parser: TextParser<Letter, 0, impl Tracer>, text: &str) -> bool {
///     parser.parse(text).is_ok()
/// }
///
/// assert!(is_valid(Letter::parser(), "a"));
/// assert!(is_valid(Letter::parser().trace(|step| println!("{step}")), "a"));
/// ```
pub trait Tracer {
    // Steps are built only if this is true, so that a parser with no tracer pays nothing.
    #[doc(hidden)]
    const TRACES: bool = true;

    #[doc(hidden)]
    fn __report(tracer: &mut Self, step: Step);
}

/// The [`Tracer`] that a parser has until `trace` is called. It does nothing and costs nothing.
///
/// ```
/// use lr_runtime::{NoTrace, TextParser};
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// let parser: TextParser<Sum, 0, NoTrace> = Sum::parser();
/// assert_eq!(parser.parse("1 + 2"), Ok(3));
/// ```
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
