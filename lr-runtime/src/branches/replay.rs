//! Gives the driver the steps of the branch that is left.

use super::forest::{Forest, Part, Phrase, Run};
use super::{Branches, Waiting};
use crate::driver::{Blocked, Driver, Stop};
use crate::error::Error;
use crate::evaluate::{Generated, Held, Shifted};
use crate::generated::{out_of_step, push};
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::{Cursor, Forking, Nothing};
use crate::trace::Tracer;
use alloc::vec::Vec;
use lr_tables::{Action, Production, State, Terminal};

pub enum Task {
    Take(Part),
    Reduce(Production),
    Unwind(Run),
}

impl<G: Generated, T: Tracer, Token: Shifted<G>> Session<'_, G, T, Token> {
    fn muted_driver(&mut self) -> Driver<Cursor<'_>, Nothing> {
        Driver::new(self.tables(), self.stack.cursor(Forking::Often), Nothing)
    }

    pub(super) fn look_at(&mut self, next: Option<Span<G::Position>>) {
        if G::BOUNDS {
            self.values.bounds.lookahead = next.map(|span| span.start);
        }
    }

    pub(super) fn reduce(&mut self, production: Production) -> Result<(), StopOf<G>> {
        match self.is_muted() {
            true => (self.muted_driver().reduce(production))
                .map_err(|_| Stop::Blocked(Blocked::TooDeep)),
            false => self.driver().reduce(production),
        }
    }

    pub(super) fn reduce_eagerly(&mut self) -> Result<(), StopOf<G>> {
        while let Some(production) = self.tables().default_reduction(self.stack.top.state) {
            self.reduce(production)?;
        }
        Ok(())
    }

    pub(super) fn shift(
        &mut self,
        next: State,
        terminal: Terminal,
        token: Option<Held<Token, G::Position>>,
    ) -> Result<(), StopOf<G>> {
        match token.filter(|_| !self.is_muted()) {
            Some(token) => self.driver().shift(next, terminal, token),
            None => (self.muted_driver().shift(next, terminal, ()))
                .map_err(|_| Stop::Blocked(Blocked::TooDeep)),
        }
    }

    /// Takes the first branch, and leaves none open.
    pub(super) fn replay(
        &mut self,
        branches: &mut Branches<Token, G::Position>,
    ) -> Result<(), StopOf<G>> {
        let Branches {
            graph,
            forest,
            waiting,
            tasks,
            ..
        } = branches;
        let path = || graph.path(graph.first_edge(graph.heads[0]));
        let parts = || path().map(|edge| edge.part);
        let tables = self.tables();
        if forest.is_packed
            && let Some(phrase) = forest.settle(tables, parts(), |lhs| {
                G::MERGES && tables.merged.contains(lhs)
            })
            && !self.is_muted()
        {
            let phrase = &forest.phrases[phrase];
            let span = self.span_of(phrase, waiting);
            let rule = tables.nonterminal_name(phrase.lhs);
            self.ambiguity.errors.push(Error::ambiguous(rule, span));
        }
        tasks.clear();
        tasks.extend(parts().map(Task::Take));
        let replayed = self.perform(forest, tasks, waiting);
        waiting.clear();
        replayed.and_then(|()| self.reduce_eagerly())
    }

    fn span_of(
        &self,
        phrase: &Phrase,
        waiting: &[Waiting<Token, G::Position>],
    ) -> Span<G::Position> {
        let depth = self.stack.top.depth;
        let spans = |range: core::ops::Range<u32>| range.filter_map(|at| waiting[at as usize].span);
        let end = spans(0..phrase.tokens.end).next_back();
        let end = end.unwrap_or(self.values.spans.of(depth, 0, 0)).end;
        let first = spans(phrase.tokens.clone()).next().map(|span| span.start);
        let start = self.values.spans.start(depth - phrase.settled..depth);
        Span {
            start: start.or(first).unwrap_or(end),
            end,
        }
    }

    /// `tasks` has the last first.
    fn perform(
        &mut self,
        forest: &Forest,
        tasks: &mut Vec<Task>,
        waiting: &mut [Waiting<Token, G::Position>],
    ) -> Result<(), StopOf<G>> {
        let tables = self.tables();
        let mut lookahead = 0;
        while let Some(task) = tasks.pop() {
            self.look_at(waiting.get(lookahead).and_then(|it| it.span));
            match task {
                Task::Reduce(production) => self.reduce(production)?,
                Task::Take(Part::Token(_)) => {
                    let Waiting {
                        terminal, token, ..
                    } = &mut waiting[lookahead];
                    let Action::Shift(next) =
                        tables.preferred_action(self.stack.top.state, *terminal)
                    else {
                        out_of_step()
                    };
                    self.shift(next, *terminal, token.take())?;
                    lookahead += 1;
                }
                Task::Take(Part::Phrase(id)) => {
                    let phrase = &forest.phrases[id];
                    if G::MERGES
                        && forest.is_several(id)
                        && tables.merged.contains(phrase.lhs)
                        && !self.is_muted()
                    {
                        self.merge(forest, id, waiting)?;
                        lookahead = phrase.tokens.end as usize;
                    } else if let Some(reading) = forest.readings(id).next() {
                        push(tasks, Task::Reduce(reading.production));
                        let first = tasks.len();
                        forest
                            .children(reading)
                            .for_each(|it| push(tasks, Task::Take(it)));
                        tasks[first..].reverse();
                    }
                }
                Task::Take(Part::Run(run)) => {
                    let run = forest.runs[run];
                    tasks.extend([Task::Unwind(run), Task::Take(Part::Phrase(run.first))]);
                }
                Task::Unwind(Run { depth, top, .. }) => {
                    while (self.stack.top.depth, self.stack.top.state) != (depth, top) {
                        match tables.action(self.stack.top.state, waiting[lookahead].terminal) {
                            Action::Reduce(production) => self.reduce(production)?,
                            _ => out_of_step(),
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
