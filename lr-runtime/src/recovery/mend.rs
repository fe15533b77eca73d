//! Looks for a repair, and makes it.

use super::repair::{self, Move, Repair};
use super::{Feed, GaveUp, Recovery};
use crate::error::Edit;
use crate::evaluate::{Generated, Held};
use crate::trace::{Step, Tracer};
use lr_tables::Terminal;

/// The search begins from so many of the open branches.
const BRANCHES: usize = 8;

impl<G: Generated, T: Tracer, F: Feed<G>> Recovery<'_, '_, G, T, F> {
    /// Repair puts a token in the place of a bad one of its kind, if it can make one up.
    pub(super) fn fill_hole(&mut self) -> Result<(), GaveUp> {
        let tables = self.session.tables();
        if let Some(hole) = self.hole.as_mut().filter(|_| self.fuel.is_some())
            && let Some(terminal) = hole.terminal.take()
            && (G::BUILDS_TREE || tables.insertable.contains(terminal))
            && self.session.fits(terminal)
        {
            let error = hole.error;
            self.tell(
                error,
                &[Edit::insertion(tables, terminal, self.taken.end())],
            );
            return self.insert(terminal);
        }
        Ok(())
    }

    pub(super) fn search(&mut self) -> Option<Repair<G::Position>> {
        let fuel = self.fuel.as_mut()?;
        fuel.refill(self.taken.count);
        let (forks, graph) = self.session.prospect();
        let mut forks = forks.merging();
        let roots = match graph {
            Some(graph) => fuel
                .spend(graph.size())
                .map(|()| graph.forks(&mut forks, BRANCHES))?,
            None => alloc::vec![forks.root],
        };
        let tables = forks.tables;
        let insertable = if G::BUILDS_TREE {
            tables.tree_insertable
        } else {
            tables.insertable
        };
        repair::search(
            forks,
            &roots,
            insertable,
            self.feed.ahead(),
            self.taken.end(),
            fuel,
        )
    }

    /// Adds to the repair of the error of this number.
    fn tell(&mut self, error: usize, edits: &[Edit<G::Position>]) {
        let Some(details) = self.errors[error].details() else {
            return;
        };
        for &edit in edits {
            if let Edit::Delete {
                token: None, span, ..
            } = edit
            {
                details.excerpts.extend(self.feed.quote(span));
            }
            details.repair.push(edit);
        }
    }

    fn insert(&mut self, terminal: Terminal) -> Result<(), GaveUp> {
        let token = self.session.tables().terminal_name(terminal);
        self.session.tracer.report(|| Step::Insert { token });
        let step = self
            .session
            .take(terminal, Some(Held::Inserted(self.taken.end())));
        self.check(step, self.taken.end())
    }

    pub(super) fn apply(
        &mut self,
        Repair { moves, edits }: Repair<G::Position>,
        error: usize,
    ) -> Result<(), GaveUp> {
        self.tell(error, &edits);
        for (done, &next) in moves.iter().enumerate() {
            match next {
                // Another branch than the search's may have made another token of some text.
                Move::Insert(terminal) if !self.session.fits(terminal) => break,
                Move::Insert(terminal) => {
                    self.feed.insert(terminal);
                    self.insert(terminal)?;
                }
                Move::Delete => {
                    let token = self.look(None)?;
                    self.feed.delete();
                    self.pass(token);
                }
                Move::Shift => {
                    self.look(None)?;
                    if !self.shift(Some(1))? {
                        // The search made no values, so it could not know of this bad token.
                        let undone = moves[done..]
                            .iter()
                            .filter(|&&it| it != Move::Shift)
                            .count();
                        if let Some(details) = self.errors[error].details() {
                            details.repair.truncate(details.repair.len() - undone);
                        }
                        return self.fill_hole();
                    }
                }
            }
        }
        Ok(())
    }
}
