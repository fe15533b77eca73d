//! Starts the search for a repair, and applies the repair that it finds.

use super::lookahead::Lookahead;
use super::placeholders::Placeholders;
use super::run::{Interrupt, Recovery};
use super::search::{Move, Repair, insertion, search};
use super::strategy::RecoveryStrategy;
use crate::core::error::Edit;
use crate::core::interface::Lexeme;
use crate::core::trace::{Step, Tracer};
use alloc::vec::Vec;
use core::slice::Chunks;
use lr_tables::Terminal;

impl<G: Placeholders, T: Tracer, L: Lookahead<G>> Recovery<'_, '_, G, T, L> {
    /// If a bad token has just been skipped, inserts a token of its kind, if that is possible.
    pub(super) fn replace_bad_token(&mut self) -> Result<(), Interrupt> {
        if let Some(insertable) = self.policy.insertable
            && let Some(bad_token) = &mut self.bad_token
            && let Some(terminal) = bad_token.terminal.take()
            && insertable.iter().any(|it| it == terminal)
            && self.session.can_shift(terminal)
        {
            let error = bad_token.error;
            let edit = insertion(self.session.tables(), terminal, self.input.taken().end());
            self.add_edits(error, &[edit]);
            return self.insert(terminal);
        }
        Ok(())
    }

    pub(super) fn find_repair(&mut self) -> Option<Repair<G::Position>> {
        let insertable = self.policy.insertable?;
        self.budget.refill(self.input.taken().count);
        let (simulator, data) = self.session.simulator();
        let mut simulator = simulator.interning();
        let forks = G::Strategy::forks(data, &mut simulator, |cost| self.budget.spend(cost));
        self.input.begin_search();
        search(simulator, &forks, insertable, self.input, &mut self.budget)
    }

    /// Adds edits to the repair that an error reports.
    fn add_edits(&mut self, error: usize, edits: &[Edit<G::Position>]) {
        let Some(details) = &mut self.errors[error].details else {
            return;
        };
        for &edit in edits {
            if let Edit::Delete {
                token: None, span, ..
            } = edit
            {
                details.deleted_texts.extend(self.input.excerpt(span));
            }
            details.repair.push(edit);
        }
    }

    fn insert(&mut self, terminal: Terminal) -> Result<(), Interrupt> {
        self.session.trace(|tables| Step::Insert {
            token: tables.terminal_name(terminal),
        });
        let span = self.input.taken().end();
        let result = self.push(Lexeme {
            terminal,
            span,
            token: None::<L::Token>,
        });
        self.handle_result(result, span)
    }

    /// Makes the moves of a repair, and reports its edits with the error that has this index.
    pub(super) fn apply_repair(
        &mut self,
        Repair { moves, edits }: Repair<G::Position>,
        error: usize,
    ) -> Result<(), Interrupt> {
        // An edit is reported only when it is made, because a move may fail: the search makes no
        // values, and under GLR it may have read the text for another stack than the parser does.
        let mut edits = edits.chunks(1);
        let result = self.make_moves(moves, &mut edits, error);
        if let Err(Interrupt::GaveUp) = result {
            // The rest is still what the input needs, although the parse ends for another reason.
            edits.for_each(|edit| self.add_edits(error, edit));
        }
        result
    }

    fn make_moves(
        &mut self,
        moves: Vec<Move>,
        edits: &mut Chunks<Edit<G::Position>>,
        error: usize,
    ) -> Result<(), Interrupt> {
        for next in moves {
            match next {
                Move::Insert(terminal) if !self.session.can_shift(terminal) => break,
                Move::Insert(terminal) => {
                    self.add_edits(error, edits.next().unwrap_or_default());
                    self.input.insert(terminal);
                    self.insert(terminal)?;
                }
                Move::Delete => {
                    let token = self.peek_next(None)?;
                    if token.candidates.terminal == self.session.tables().sizes.end() {
                        break;
                    }
                    self.add_edits(error, edits.next().unwrap_or_default());
                    self.input.delete();
                    self.note_skipped(token);
                }
                Move::Shift => {
                    self.peek_next(None)?;
                    self.shift_one()?;
                }
            }
        }
        Ok(())
    }
}
