//! Has the driver take the steps of the stack that has survived, which runs their actions.
//!
//! The steps are those of a walk over the forest in postorder, so they come in the order in which a
//! deterministic parser would have taken them. The walk keeps its own stack and does not recurse.

use super::forest::ChildrenId;
use super::graph::{SymbolId, Vertex};
use super::merge::{Merge, evaluate_merged};
use super::tentative::{ReplayTask, Tentative, Waiting, lookahead_start};
use crate::core::error::{Error, Name, Problem};
use crate::core::interface::{ErrorOf, Lexeme, Session, Shiftable, Stop};
use crate::core::span::Span;
use crate::core::support::{push, tables_disagree};
use crate::core::trace::{Step, Tracer};
use lr_tables::{Action, Nonterminal, State};

/// One replay, from the real stack as it was when the graph began.
pub struct Replay<'a, 'ctx, G: Merge, Token, T> {
    pub session: &'a mut Session<'ctx, G, Token, T>,
    pub tentative: &'a mut Tentative,
    pub waiting: &'a mut [Waiting<Token, G::Position>],
    /// The number of waiting tokens that have been shifted.
    pub shifted: usize,
}

impl<G: Merge, Token: Shiftable<G>, T: Tracer> Replay<'_, '_, G, Token, T> {
    /// Resolves the forest under a stack, and returns the error for its ambiguity if it has one.
    pub fn resolve(&mut self, stack: Option<ChildrenId>) -> Option<ErrorOf<G>> {
        let forest = &self.tentative.forest;
        if !forest.is_packed && forest.skipped_chains.is_empty() {
            return None;
        }
        let (mut simulator, _) = self.session.simulator();
        let terminal_at = |at: u32| self.waiting[at as usize].terminal;
        let symbol = (self.tentative).resolve(&mut simulator, stack, G::CAN_MERGE, &terminal_at)?;
        let lhs = self.tentative.forest.symbols[symbol].lhs;
        let problem = Problem::Ambiguous(self.session.tables().nonterminal_name(lhs));
        Some(Error::with_problem(
            Name::Unknown,
            problem,
            self.span(symbol),
        ))
    }

    fn span(&self, symbol: SymbolId) -> Span<G::Position> {
        let depth = self.session.stack.top.depth;
        let positions = &self.session.values.positions;
        let (on_stack, tokens) = self.tentative.extent(symbol, depth);
        let before_end = &self.waiting[..tokens.end as usize];
        let last = before_end.last().map(|token| token.span);
        let end = last.unwrap_or(positions.span(depth, 0, 0)).end;
        let first = before_end.get(tokens.start as usize);
        let start = (positions.start(depth, on_stack)).or(first.map(|token| token.span.start));
        Span {
            start: start.unwrap_or(end),
            end,
        }
    }

    /// Takes the steps that lead to a stack, which must have been resolved.
    pub fn run(&mut self, stack: Option<ChildrenId>) -> Result<(), Stop<G>> {
        let tables = self.session.tables();
        let depth = self.session.stack.top.depth;
        let tasks = &mut self.tentative.replay_tasks;
        tasks.clear();
        tasks.extend(stack.map(ReplayTask::Push));
        while let Some(task) = self.tentative.replay_tasks.pop() {
            let lookahead = lookahead_start(tables, self.waiting.get(self.shifted));
            self.session.values.set_lookahead(lookahead);
            let Tentative {
                graph,
                forest,
                replay_tasks: tasks,
                ..
            } = self.tentative;
            let (edge, rest) = match task {
                ReplayTask::Push(children) => forest.split(children),
                ReplayTask::Reduce(production) => {
                    self.session.driver().reduce(production)?;
                    continue;
                }
            };
            if let Some(rest) = rest {
                push(tasks, ReplayTask::Push(rest));
            }
            let Some(symbol) = graph.edges[edge].symbol else {
                self.shift()?;
                continue;
            };
            if G::CAN_MERGE
                && forest.has_several_derivations(symbol)
                && tables.merged.contains(forest.symbols[symbol].lhs)
            {
                self.merge(symbol, depth)?;
            } else if let Some(derivation) = forest.derivations(symbol).next() {
                push(tasks, ReplayTask::Reduce(derivation.production));
                if let Some(children) = derivation.children {
                    push(tasks, ReplayTask::Push(children));
                }
            }
        }
        Ok(())
    }

    /// The state that the next waiting token leads to from the top of the real stack.
    fn shift_target(&self) -> State {
        let (top, terminal) = (
            self.session.stack.top.state,
            self.waiting[self.shifted].terminal,
        );
        match self.session.tables().preferred_action(top, terminal) {
            Action::Shift(next) => next,
            _ => tables_disagree(),
        }
    }

    fn shift(&mut self) -> Result<(), Stop<G>> {
        let next = self.shift_target();
        let waiting = &mut self.waiting[self.shifted];
        let lexeme = Lexeme {
            terminal: waiting.terminal,
            span: waiting.span,
            token: waiting.token.take(),
        };
        self.session.driver().shift(next, lexeme)?;
        self.shifted += 1;
        Ok(())
    }

    /// `first_depth` is the depth of the real stack when the graph began.
    fn merge(&mut self, symbol: SymbolId, first_depth: usize) -> Result<(), Stop<G>> {
        let Session { values, stack, .. } = self.session;
        let (on_stack, tokens) = self.tentative.extent(symbol, first_depth);
        evaluate_merged(
            values,
            stack,
            self.tentative,
            self.waiting,
            symbol,
            first_depth,
        )
        .map_err(Stop::Failed)?;
        self.shifted = tokens.end as usize;
        stack.pop_to(stack.top.depth - on_stack);
        let lhs = self.tentative.forest.symbols[symbol].lhs;
        let next = self.take_goto(lhs)?;
        self.session.trace(|tables| Step::Merge {
            rule: tables.nonterminal_name(lhs),
            next: tables.reported_state(next).index(),
        });
        Ok(())
    }

    fn take_goto(&mut self, lhs: Nonterminal) -> Result<State, Stop<G>> {
        let next = self
            .session
            .tables()
            .goto(self.session.stack.top.state, lhs);
        self.session.driver().push_state(next).map(|()| next)
    }

    /// Gives the real stack the states of a stack of the graph, and then makes the default
    /// reductions, all without any values.
    pub fn copy_states(&mut self, mut stack: Option<ChildrenId>) -> Result<(), Stop<G>> {
        while let Some((edge, rest)) = stack.map(|it| self.tentative.forest.split(it)) {
            let edge = self.tentative.graph.edges[edge];
            if let Vertex::Trunk(tail) = edge.below {
                self.session.stack.pop_to(tail.0 - 1);
            }
            if let Some(symbol) = edge.symbol.map(|it| &self.tentative.forest.symbols[it]) {
                self.shifted = symbol.end as usize;
                self.take_goto(symbol.lhs)?;
            } else {
                let next = self.shift_target();
                self.session.driver().push_state(next)?;
                self.shifted += 1;
            }
            stack = rest;
        }
        let tables = self.session.tables();
        while let Some(production) = tables.default_reduction(self.session.stack.top.state) {
            let (reduction, depth) = (tables.reduction(production), self.session.stack.top.depth);
            self.session.stack.pop_to(depth - reduction.length);
            self.take_goto(reduction.lhs)?;
        }
        Ok(())
    }
}
