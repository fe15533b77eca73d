//! The shift-reduce loop: `source ─► driver ─► sink`, over a stack of states.
//!
//! Everything that parses goes through these steps. What differs is where the tokens come from,
//! whether the stack is the real one or a fork of it, and what the sink makes of each step.
//!
//! The steps are inlined in optimised builds, where the tables' sizes then become constants. In
//! other builds that would only make frames larger.

use core::marker::PhantomData;
use lr_tables::{Action, Nonterminal, Production, State, Tables, Terminal};

/// Why the parser cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocked {
    /// The token does not fit.
    Refused,
    /// The stack is at its limit.
    TooDeep,
}

/// Why a step was not taken.
pub enum Stop<E> {
    Blocked(Blocked),
    /// The sink failed.
    Failed(E),
}

/// Where tokens come from.
pub trait Source<S> {
    type Token;

    /// The next token, unless the input ends or pauses. What it is may depend on the stack.
    fn next(&mut self, stack: &mut S) -> Option<(Terminal, Self::Token)>;
}

/// A stack of states. It is never empty.
pub trait States {
    fn top(&self) -> State;

    /// How many states are under the top one, and so how many symbols are on the stack.
    fn depth(&self) -> usize;

    fn pop(&mut self, count: usize);

    fn push(&mut self, state: State) -> Result<(), Blocked>;

    /// Pushes the state that a token leads to.
    #[inline(always)]
    fn shift(&mut self, state: State) -> Result<(), Blocked> {
        self.push(state)
    }

    /// Lets a stack that knows where a run of reductions leads go straight there.
    #[inline(always)]
    fn skip_ahead(&mut self, _lookahead: Option<Terminal>) {}
}

/// A production, with all that is known of reducing by it.
#[derive(Clone, Copy)]
pub struct Reduction {
    pub production: Production,
    pub length: usize,
    pub lhs: Nonterminal,
    /// Where the goto leads, if that is known without the tables.
    pub goto: Option<State>,
    /// It is known that its first symbol has a token in it.
    pub solid: bool,
}

impl Reduction {
    #[inline(always)]
    pub fn of(tables: &Tables, production: Production) -> Self {
        let shape = tables.shape(production);
        Self {
            production,
            length: shape.length,
            lhs: shape.lhs,
            goto: None,
            solid: false,
        }
    }
}

/// A step that has been taken.
#[derive(Clone, Copy)]
pub enum Taken {
    Shift(Terminal),
    Reduce(Production),
}

/// Where reductions go. `depth` is always the stack's before the step.
pub trait Sink {
    type Error;

    fn reduce(&mut self, reduction: Reduction, depth: usize) -> Result<(), Self::Error>;

    #[inline(always)]
    fn observe(&mut self, _step: Taken, _from: State, _to: State) {}
}

/// A sink that takes tokens of this type.
pub trait Shift<Token>: Sink {
    fn shift(&mut self, terminal: Terminal, token: Token, depth: usize) -> Result<(), Self::Error>;
}

pub struct Driver<S, K, U = ()> {
    pub tables: &'static Tables,
    pub stack: S,
    pub sink: K,
    unrolled: PhantomData<U>,
}

impl<S: States, K: Sink, U: Unrolled> Driver<S, K, U> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, stack: S, sink: K) -> Self {
        Self {
            tables,
            stack,
            sink,
            unrolled: PhantomData,
        }
    }

    /// Takes tokens for as long as the source has any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<I: Source<S>>(&mut self, source: &mut I) -> Result<(), Stop<K::Error>>
    where
        K: Shift<I::Token>,
    {
        while let Some((terminal, token)) = source.next(&mut self.stack) {
            self.step(terminal, token)?;
        }
        Ok(())
    }

    /// Takes one token, with the reductions before it and those after it that need no lookahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step<Token>(&mut self, terminal: Terminal, token: Token) -> Result<(), Stop<K::Error>>
    where
        K: Shift<Token>,
    {
        self.take(terminal, token)?;
        self.reduce_eagerly()
    }

    /// Shifts one token, after the reductions that it calls for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<Token>(&mut self, terminal: Terminal, token: Token) -> Result<(), Stop<K::Error>>
    where
        K: Shift<Token>,
    {
        let Action::Shift(next) = self.reduce_for(terminal)? else {
            return Err(Stop::Blocked(Blocked::Refused));
        };
        self.shift(next, terminal, token)
    }

    /// Reduces while `terminal` calls for it, and returns the action that comes then.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_for(&mut self, terminal: Terminal) -> Result<Action, Stop<K::Error>> {
        loop {
            match self.tables.action(self.stack.top(), terminal) {
                Action::Reduce(production) => self.reduce(production)?,
                other => return Ok(other),
            }
            self.stack.skip_ahead(Some(terminal));
        }
    }

    /// Reduces until a state needs a token. A lexer may depend on these actions having run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_eagerly(&mut self) -> Result<(), Stop<K::Error>> {
        while let Some(production) = self.tables.eager(self.stack.top()) {
            self.reduce(production)?;
            self.stack.skip_ahead(None);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift<Token>(
        &mut self,
        next: State,
        terminal: Terminal,
        token: Token,
    ) -> Result<(), Stop<K::Error>>
    where
        K: Shift<Token>,
    {
        let from = self.stack.top();
        let depth = self.stack.depth();
        self.sink
            .shift(terminal, token, depth)
            .map_err(Stop::Failed)?;
        self.stack.shift(next).map_err(Stop::Blocked)?;
        self.sink.observe(Taken::Shift(terminal), from, next);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, production: Production) -> Result<(), Stop<K::Error>> {
        U::dispatch(self, production)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_by(&mut self, reduction: Reduction) -> Result<(), Stop<K::Error>> {
        let from = self.stack.top();
        let depth = self.stack.depth();
        self.sink.reduce(reduction, depth).map_err(Stop::Failed)?;
        self.stack.pop(reduction.length);
        let next = match reduction.goto {
            Some(known) => known,
            None => self.tables.goto(self.stack.top(), reduction.lhs),
        };
        self.stack.push(next).map_err(Stop::Blocked)?;
        self.sink
            .observe(Taken::Reduce(reduction.production), from, next);
        Ok(())
    }
}

/// Where generated code may write the driver's choices out, so that it takes its steps with constants.
pub trait Unrolled: Sized {
    /// A small grammar has an arm for each production.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dispatch<S: States, K: Sink>(
        driver: &mut Driver<S, K, Self>,
        production: Production,
    ) -> Result<(), Stop<K::Error>> {
        driver.reduce_by(Reduction::of(driver.tables, production))
    }

    /// Direct code has an arm for each state and token too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: States, I: Source<S>, K: Shift<I::Token>>(
        driver: &mut Driver<S, K, Self>,
        source: &mut I,
    ) -> Result<(), Stop<K::Error>> {
        driver.run(source)
    }
}

impl Unrolled for () {}
