//! The shift-reduce loop: `source ─► driver ─► sink`, over a stack of states.
//!
//! Everything that parses goes through these steps. What differs is where the tokens come from,
//! whether the stack is the real one or a fork of it, and what the sink makes of each step.
//!
//! The steps are inlined in release builds, where the tables' sizes then become constants. In debug
//! builds that would only make frames larger.

use lr_tables::{Action, Production, Reduction, State, Tables, Terminal};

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

    /// Takes back a token for which the tables have no one action.
    #[inline(always)]
    fn unread(&mut self, _token: Self::Token) {}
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

/// A step that has been taken.
#[derive(Clone, Copy)]
pub enum Taken {
    Shift(Terminal),
    Reduce(Production),
}

/// Where reductions go. `depth` is always the stack's before the step.
pub trait Sink: Sized {
    type Error;

    fn reduce(&mut self, production: Production, depth: usize) -> Result<(), Self::Error>;

    #[inline(always)]
    fn observe(&mut self, _step: Taken, _from: State, _to: State) {}

    /// A whole reduction, the stack's part too. A sink may have a copy of it for each production,
    /// to be quicker.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_step<S: States>(
        driver: &mut Driver<S, Self>,
        production: Production,
    ) -> Result<(), Stop<Self::Error>> {
        driver.reduce(production)
    }
}

/// A sink that takes tokens of this type.
pub trait Shift<Token>: Sink {
    /// Comes before the reductions that a token calls for.
    #[inline(always)]
    fn look(&mut self, _token: &Token) {}

    fn shift(&mut self, terminal: Terminal, token: Token, depth: usize) -> Result<(), Self::Error>;
}

pub struct Driver<S, K> {
    pub tables: &'static Tables,
    pub stack: S,
    pub sink: K,
}

impl<S: States, K: Sink> Driver<S, K> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, stack: S, sink: K) -> Self {
        Self {
            tables,
            stack,
            sink,
        }
    }

    /// Takes tokens for as long as the source has any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<I: Source<S>>(&mut self, source: &mut I) -> Result<(), Stop<K::Error>>
    where
        K: Shift<I::Token>,
    {
        while let Some((terminal, token)) = source.next(&mut self.stack) {
            self.sink.look(&token);
            let Action::Shift(next) = self.reduce_for(terminal)? else {
                source.unread(token);
                return Err(Stop::Blocked(Blocked::Refused));
            };
            self.shift(next, terminal, token)?;
            self.reduce_eagerly()?;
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
        self.sink.look(&token);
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
                Action::Reduce(production) => K::reduce_step(self, production)?,
                other => return Ok(other),
            }
            self.stack.skip_ahead(Some(terminal));
        }
    }

    /// Reduces until a state needs a token. A lexer may depend on these actions having run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_eagerly(&mut self) -> Result<(), Stop<K::Error>> {
        while let Some(production) = self.tables.default_reduction(self.stack.top()) {
            K::reduce_step(self, production)?;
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
        let depth = self.stack.depth();
        self.sink.reduce(production, depth).map_err(Stop::Failed)?;
        self.finish_reduction(production, self.tables.reduction(production), None)
    }

    /// The rest of a reduction, after the sink's part. `known` spares looking up the next state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish_reduction(
        &mut self,
        production: Production,
        shape: Reduction,
        known: Option<State>,
    ) -> Result<(), Stop<K::Error>> {
        let from = self.stack.top();
        self.stack.pop(shape.length);
        let next = match known {
            Some(next) => next,
            None => self.tables.goto(self.stack.top(), shape.lhs),
        };
        self.stack.push(next).map_err(Stop::Blocked)?;
        self.sink.observe(Taken::Reduce(production), from, next);
        Ok(())
    }
}
