//! The changes that recovery makes to the stack: it pops symbols, and makes others up.

use crate::driver::{States, Stop};
use crate::evaluate::{Generated, MadeUp};
use crate::generated::SyntaxError;
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::Forking;
use crate::trace::{Step, Tracer};
use lr_tables::{Action, Nonterminal, State, Terminal};

impl<G: Generated, T: Tracer> Session<'_, G, T> {
    /// Pops down to `depth`, and leaves one span over it for all that was popped and skipped.
    pub(super) fn pop_to(&mut self, depth: usize, skipped: Option<Span<G::Position>>) {
        let tables = self.tables();
        if G::SPANS {
            let mut top = self.stack.top.depth;
            if let Some(span) = skipped {
                self.values.spans.shift(top, span);
                top += 1;
            }
            self.values.spans.reduce(top, top - depth);
        }
        let mut stack = self.stack.cursor(Forking::Often);
        while stack.depth() > depth {
            let state = stack.top();
            if let Some(ty) = tables.types.get(state.index()) {
                self.values.stacks.discard(ty);
            }
            self.tracer.report(|| Step::Pop {
                state: tables.origin(state).index(),
            });
            stack.pop(1);
        }
    }

    fn shift_made_up(&mut self, next: State, terminal: Terminal) -> Result<(), StopOf<G>> {
        let mut driver = self.driver();
        driver.shift(next, terminal, MadeUp)?;
        driver.reduce_eagerly()
    }

    pub(super) fn shift_error(
        &mut self,
        next: State,
        cause: &SyntaxError<G::Position>,
    ) -> Result<(), StopOf<G>> {
        self.values.errok = false;
        self.values.stacks.shift_error(cause);
        self.shift_made_up(next, self.tables().sizes.error())
    }

    /// Shifts a token that is not in the input.
    pub(super) fn insert(&mut self, terminal: Terminal) -> Result<(), StopOf<G>> {
        let token = self.tables().terminal_name(terminal);
        self.tracer.report(|| Step::Insert { token });
        let Action::Shift(next) = self.driver().reduce_for(terminal)? else {
            unreachable!("the search shifted it on a fork");
        };
        let depth = self.stack.top.depth;
        if G::SPANS {
            self.values.spans.reduce(depth, 0);
        }
        G::insert(&mut self.values, terminal, depth + 1).map_err(Stop::Failed)?;
        self.shift_made_up(next, terminal)
    }

    /// Goes on as if something had been reduced to `lhs`.
    pub(super) fn supply(&mut self, lhs: Nonterminal, next: State) -> Result<(), StopOf<G>> {
        let tables = self.tables();
        let top = self.stack.top;
        G::recover(&mut self.values, lhs, top.depth + 1).map_err(Stop::Failed)?;
        self.stack
            .cursor(Forking::Often)
            .push(next)
            .map_err(Stop::Blocked)?;
        self.tracer.report(|| Step::Recover {
            state: tables.origin(top.state).index(),
            rule: tables.nonterminal_name(lhs),
            next: tables.origin(next).index(),
        });
        self.driver().reduce_eagerly()
    }
}
