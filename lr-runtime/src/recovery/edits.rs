//! The edits by which a [`Search`] extends a candidate.

use super::candidate::{Candidate, CandidateId, FirstEdit, Move};
use super::costs::{self, Cost};
use super::explorer::Response;
use super::frontier::Search;
use super::layout::{is_closer, is_indent};
use super::lookahead::Peeked;
use crate::core::unicode::confusable;
use crate::lexer::closing_points::Closer;
use lr_tables::{Role, Terminal};

/// No more than this many tokens of a line are deleted as one edit.
const MOST_OF_A_LINE: usize = 40;

impl<Pos: Copy> Search<'_, '_, Pos> {
    /// Adds the candidates that have one more edit than this one, which has `edits`. Here and below,
    /// `None` means that the steps have run out.
    pub fn edit(&mut self, id: CandidateId, edits: usize) -> Option<()> {
        let (parent, tables) = (self.candidates[id], self.explorer.tables());
        let is_first = edits == 0;
        if is_first && !self.explorer.makes_values && parent.first_edit != FirstEdit::Far {
            self.close_string(id)?;
        }
        if parent.cost() >= self.cost_limit || is_first && self.history.ends_at_unfinished_string {
            return Some(());
        }
        let peeked = self.explorer.peek(&parent.configuration);
        let is_at_error = parent.first_edit == FirstEdit::AtError;
        let going_back = Cost::from(is_first && !is_at_error) * costs::GOING_BACK;
        let allows_any = parent.first_edit.allows_any_edit(edits);
        let at_line_start = (self.explorer.input.text())
            .map(|_| peeked.placement.is_none_or(|it| it.indentation.is_some()));
        for terminal in self.insertable.iter() {
            let usage = tables.usage(terminal)?;
            // A keyword that begins a construct can hardly be missing in the middle of an earlier line.
            let is_invented = usage.role == Role::Opener
                && usage.is_keyword
                && going_back > 0
                && at_line_start != Some(true);
            if (allows_any || usage.role.is_ending()) && !is_invented {
                let makes_value = self.explorer.makes_values && usage.has_value;
                self.insert(
                    id,
                    terminal,
                    going_back + costs::insertion(usage, at_line_start, makes_value),
                )?;
            }
        }
        let next = peeked.token.candidates.terminal;
        if next == tables.sizes.end()
            || !(is_first || allows_any)
            || self.has_just_inserted(&parent)
        {
            return Some(());
        }
        let deleted = self.delete(id, &peeked);
        self.replace(deleted, &peeked, going_back)?;
        if let Some(placement) = peeked.placement.filter(|_| is_first)
            && (placement.indentation.is_some() || is_at_error)
        {
            self.delete_rest_of_line(deleted, is_at_error);
        }
        if allows_any || is_closer(tables, next) {
            let is_repeated =
                parent.configuration.last_terminal == Some(next) && at_line_start != Some(true);
            let cost = match is_indent(tables, next) {
                true => costs::UNEXPECTED_INDENTATION,
                false => costs::deletion(tables.usage(next), is_repeated),
            };
            self.add(self.candidates[deleted].costing(going_back + cost));
        }
        Some(())
    }

    /// A deletion after an insertion has the same effect as one before it, unless the insertion has
    /// changed the state of the lexer.
    fn has_just_inserted(&self, candidate: &Candidate) -> bool {
        let cursor_before = candidate
            .parent
            .map(|it| self.candidates[it].configuration.cursor);
        matches!(candidate.last_move, Move::Insert(_))
            && cursor_before == Some(candidate.configuration.cursor)
    }

    fn insert(&mut self, id: CandidateId, terminal: Terminal, cost: Cost) -> Option<()> {
        let parent = &self.candidates[id];
        if parent.cost() + cost < self.cost_limit
            && self.explorer.insert(&parent.configuration, terminal)? == Response::Shifted
        {
            self.add_successors(id, Move::Insert(terminal), cost);
        }
        Some(())
    }

    /// If the next token is a string or the content of one, closes it at each place where it can be.
    fn close_string(&mut self, id: CandidateId) -> Option<()> {
        let parent = self.candidates[id];
        let Some(string) = self.explorer.input.open_string(parent.configuration.cursor) else {
            return Some(());
        };
        for end in string.closing_points {
            let peeked = self
                .explorer
                .input
                .peek_closed_at(parent.configuration.cursor, end)?;
            if self
                .explorer
                .take_as(&parent.configuration, &peeked, string.terminal)?
                != Response::Shifted
            {
                continue;
            }
            match string.closer {
                Closer::Quote { .. } => {
                    self.add_successors(id, Move::CloseString(end), costs::CLOSING_STRING)
                }
                Closer::Token(closer) => {
                    let shortened =
                        parent.followed_by(id, Move::Shorten(end), self.explorer.successors[0]);
                    let shortened = self.store(shortened);
                    self.insert(shortened, closer, costs::CLOSING_STRING)?;
                }
            }
        }
        Some(())
    }

    /// Makes a candidate that deletes a token at no cost, as a step on the way to others.
    fn delete(&mut self, id: CandidateId, peeked: &Peeked<Pos>) -> CandidateId {
        let parent = self.candidates[id];
        let configuration = self.explorer.delete(&parent.configuration, peeked);
        self.store(parent.followed_by(id, Move::Delete, configuration))
    }

    /// In the place of a deleted token, inserts each that could have been meant by it.
    fn replace(
        &mut self,
        deleted: CandidateId,
        peeked: &Peeked<Pos>,
        going_back: Cost,
    ) -> Option<()> {
        let (tables, old_terminal) = (self.explorer.tables(), peeked.token.candidates.terminal);
        let old_role = tables.usage(old_terminal).map(|it| it.role);
        for terminal in self.insertable.iter().filter(|&it| it != old_terminal) {
            let new = tables.usage(terminal).filter(|it| it.has_fixed_text);
            let by_text = new.zip(peeked.placement).and_then(|(new, placement)| {
                let found = &self.explorer.input.text()?[placement.span.range()];
                if old_role.is_none()
                    && let Some(found) = core::str::from_utf8(found)
                        .ok()
                        .filter(|it| it.chars().nth(1).is_none())
                    && let Some((_, ascii)) = confusable(found)
                {
                    return tables
                        .token_text(terminal)?
                        .chars()
                        .eq([ascii])
                        .then_some(costs::LOOKALIKE);
                }
                // With `%token`, an alias such as "identifier" is not the text of its token.
                let is_other_literal = || {
                    tables
                        .token_text(old_terminal)
                        .is_some_and(|it| it.as_bytes().eq_ignore_ascii_case(found))
                };
                (new.is_keyword && !is_other_literal())
                    .then(|| costs::misspelling(found, tables.token_text(terminal)?))?
            });
            let is_same_sort = old_role
                .zip(tables.usage(terminal))
                .is_some_and(|(old, new)| {
                    let are_endings =
                        old.is_ending() && new.role.is_ending() && !new.avoids_insertion;
                    are_endings && (old == Role::Closer) == (new.role == Role::Closer)
                });
            if let Some(cost) = by_text.or(is_same_sort.then_some(going_back + costs::WRONG_ENDING))
            {
                self.insert(deleted, terminal, cost)?;
            }
        }
        Some(())
    }

    /// After one deletion, deletes the rest of the line, if another line follows.
    fn delete_rest_of_line(&mut self, mut deleted: CandidateId, is_at_error: bool) {
        for tokens in 1..=MOST_OF_A_LINE {
            let peeked = self.explorer.peek(&self.candidates[deleted].configuration);
            let cost = costs::deleting_rest_of_line(tokens, is_at_error);
            match peeked.placement {
                _ if peeked.token.candidates.terminal == self.explorer.tables().sizes.end() => {
                    return;
                }
                Some(next) if next.indentation.is_some() => {
                    return self.add(self.candidates[deleted].costing(cost));
                }
                Some(_) => deleted = self.delete(deleted, &peeked),
                None if peeked.token.candidates.terminal
                    == self.explorer.tables().sizes.unknown() =>
                {
                    return;
                }
                // If a line break is a token, then the line may go with it or without it.
                None => {
                    let with_break = self.delete(deleted, &peeked);
                    self.add(self.candidates[deleted].costing(cost));
                    return self.add(self.candidates[with_break].costing(cost));
                }
            }
        }
    }
}
