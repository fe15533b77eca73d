//! The shift-reduce loop.
//!
//! For each token, the [`Driver`] makes the reductions that the token calls for, shifts it, and then
//! makes the default reductions, which need no lookahead. Making those at once means that their
//! actions have run before the next token is read, which a lexer may depend on.
//!
//! Every ordinary shift and reduction goes through this code. Only error recovery and `%merge`
//! change the stacks of values in other ways. In release builds the steps are inlined into one
//! loop, where the tables' sizes become constants and the top of the stack stays in registers. In
//! debug builds, inlining would only slow the compiler down.

use super::interface::{
    Actions, Driver, Lexeme, Session, Shiftable, Stop, Strategy, TokenSource, Values,
};
use super::simulator::simulate_quickly;
use super::stack::Top;
use super::trace::{Step, Tracer};
use lr_tables::{Action, Production, Reduction, State, Tables, Terminal};

impl<'a, 'ctx, G: Actions, Token, T: Tracer> Driver<'a, 'ctx, G, Token, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(session: &'a mut Session<'ctx, G, Token, T>) -> Self {
        Self {
            top: session.stack.top,
            session,
            unshifted: None,
        }
    }

    /// Takes tokens for as long as the source has any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<S: TokenSource<G, Token = Token>>(&mut self, source: &mut S) -> Result<(), Stop<G>>
    where
        Token: Shiftable<G>,
    {
        while let Some(lexeme) = source.next(self) {
            self.take::<S>(lexeme)?;
            self.reduce_by_default::<true>()?;
        }
        Ok(())
    }

    /// Shifts a token that a source has given, after the reductions that it calls for. First it sets
    /// the checkpoint to which the stack is rewound if the token turns out to be an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<S: TokenSource<G, Token = Token>>(
        &mut self,
        lexeme: Lexeme<Token, G::Position>,
    ) -> Result<(), Stop<G>>
    where
        Token: Shiftable<G>,
    {
        if !S::GIVES_ONLY_SHIFTABLE {
            self.unshifted = Some(lexeme.terminal);
            self.session.stack.set_checkpoint(self.top);
        }
        self.reduce_and_shift::<true, _>(lexeme)
    }

    /// Takes one token, as one turn of [`run`](Self::run) does, but with no action inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step<K: Shiftable<G> + Into<Option<Token>>>(
        &mut self,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>> {
        self.reduce_and_shift::<false, _>(lexeme)?;
        self.reduce_by_default::<false>()
    }

    /// Shifts a token, after the reductions that it calls for.
    ///
    /// Here and below, `INLINED` says whether to use [`Actions::reduce_inlined`]. That makes much
    /// code, so only the loop over a whole input uses it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_and_shift<const INLINED: bool, K: Shiftable<G> + Into<Option<Token>>>(
        &mut self,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>> {
        self.values().set_lookahead(Some(lexeme.span.start));
        loop {
            match self.tables().action(self.top.state, lexeme.terminal) {
                Action::Reduce(production) => self.reduce_as::<INLINED>(production)?,
                Action::Shift(next) => return self.shift(next, lexeme),
                // Only the end of input is accepted, and that never comes this way.
                Action::Accept | Action::Error => break,
            }
        }
        G::Strategy::postpone(&mut self.session.strategy_data, lexeme);
        Err(Stop::NoAction)
    }

    /// Makes only the reductions that a lookahead calls for, and returns the action that comes next.
    pub(crate) fn reduce_for(&mut self, lookahead: Terminal) -> Result<Action, Stop<G>> {
        loop {
            match self.tables().action(self.top.state, lookahead) {
                Action::Reduce(production) => self.reduce(production)?,
                action => return Ok(action),
            }
        }
    }

    /// Reduces until the top state needs a lookahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_by_default<const INLINED: bool>(&mut self) -> Result<(), Stop<G>> {
        while let Some(production) = self.tables().default_reduction(self.top.state) {
            self.reduce_as::<INLINED>(production)?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_as<const INLINED: bool>(&mut self, production: Production) -> Result<(), Stop<G>> {
        if INLINED {
            G::reduce_inlined(self, production)
        } else {
            self.reduce(production)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(
        &mut self,
        next: State,
        lexeme: Lexeme<impl Shiftable<G>, G::Position>,
    ) -> Result<(), Stop<G>> {
        self.unshifted = None;
        let (terminal, depth) = (lexeme.terminal, self.top.depth);
        match (lexeme.token).shift(self.values(), terminal, lexeme.span, depth) {
            Ok(()) => self.finish_shift(terminal, next),
            Err(failure) => Err(Stop::Failed(failure)),
        }
    }

    /// The part of a shift that moves the states, once the value and the position are pushed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn finish_shift(&mut self, terminal: Terminal, next: State) -> Result<(), Stop<G>> {
        let from = self.top.state;
        self.push_state(next)?;
        if T::TRACES {
            self.report(Step::shift(self.tables(), from, terminal, next));
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, production: Production) -> Result<(), Stop<G>> {
        match G::reduce(&mut self.session.values, production, self.top.depth) {
            Ok(()) => self.finish_reduction(production, self.tables().reduction(production), None),
            Err(failure) => Err(Stop::Failed(failure)),
        }
    }

    /// The part of a reduction that moves the states, once the action has run. `goto` is the state
    /// that it leads to, if the caller knows that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish_reduction(
        &mut self,
        production: Production,
        reduction: Reduction,
        goto: Option<State>,
    ) -> Result<(), Stop<G>> {
        let (tables, from) = (self.tables(), self.top.state);
        if reduction.length > 0 {
            self.top = self.session.stack.reduce(tables, self.top, reduction, goto);
        } else {
            if self.unshifted.is_some() {
                self.session.stack.protect_checkpoint(self.top);
            }
            self.push_state(match goto {
                Some(state) => state,
                None => tables.goto(from, reduction.lhs),
            })?;
        }
        if T::TRACES {
            self.report(Step::reduce(tables, from, production, self.top.state));
        }
        Ok(())
    }

    /// Pushes a state, and nothing else.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push_state(&mut self, state: State) -> Result<(), Stop<G>> {
        let Ok(top) = self.session.stack.push(self.top, state) else {
            return Err(Stop::TooDeep);
        };
        self.top = top;
        Ok(())
    }

    /// Whether a terminal would be shifted or accepted, after any reductions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn can_shift(&mut self, terminal: Terminal) -> bool {
        let tables = self.tables();
        if G::Strategy::tentative_top(&self.session.strategy_data).is_none() {
            match simulate_quickly(tables, &self.session.stack, self.top, terminal) {
                // If a rule contains `%end`, a shift of the end of input may not lead to
                // acceptance. Such a grammar leaves every shift to the full simulator.
                Some(Action::Shift(_)) if tables.sizes.shifts_end => {}
                Some(Action::Shift(_) | Action::Accept) => return true,
                Some(Action::Error) if !tables.has_conflicts() => return false,
                _ => {}
            }
        }
        self.session().shifting_state(terminal).is_some()
    }

    /// The session, with the top of its stack brought up to date. The caller must not push or pop,
    /// because the driver would not see that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn session(&mut self) -> &mut Session<'ctx, G, Token, T> {
        self.session.stack.top = self.top;
        self.session
    }

    fn report(&mut self, step: Step) {
        T::__report(&mut self.session.tracer, step);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tables(&self) -> &'static Tables {
        self.session.values.generated.tables()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn values(&mut self) -> &mut Values<'ctx, G> {
        &mut self.session.values
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> Top {
        self.top
    }
}

impl<G: Actions, Token, T> Drop for Driver<'_, '_, G, Token, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        self.session.stack.top = self.top;
    }
}
