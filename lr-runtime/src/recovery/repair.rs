//! Starts the search for a repair, and applies the repair that it finds.

use super::candidate::Move;
use super::explorer::{Configuration, Explorer};
use super::history::{Halt, History};
use super::layout::{Layout, Placement, is_flat_around};
use super::lookahead::{InputCursor, Lookahead, Upcoming};
use super::placeholders::Placeholders;
use super::plan::{Plan, insertion};
use super::run::{Interrupt, Recovery};
use super::search::search;
use super::strategy::RecoveryStrategy;
use crate::core::error::{Edit, Error};
use crate::core::expected::Expected;
use crate::core::interface::{Actions, ErrorOf, Lexeme, Strategy};
use crate::core::simulator::Fork;
use crate::core::span::Span;
use crate::core::trace::{Step, Tracer};
use crate::messages::search::on_forks;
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
            let layout = self.layout_after_replacing(error, terminal);
            self.insert(terminal)?;
            self.set_layout(layout);
        }
        Ok(())
    }

    /// The layout after the bad token with this error has been replaced by a terminal.
    fn layout_after_replacing(&mut self, error: usize, terminal: Terminal) -> Layout {
        let span = self.input.offsets(self.errors[error].span());
        let placement =
            (self.input.text().zip(span)).and_then(|(text, span)| Placement::of(text, span));
        let (mut explorer, configurations) = self.explore();
        if let [mut only] = configurations[..] {
            only.layout.arrive_at(placement);
            explorer.insert(&only, terminal);
        }
        (explorer.successors.first()).map_or(Layout::default(), |it| it.layout)
    }

    /// Says what the layout of the real stack is. That holds until the parser next takes a token.
    fn set_layout(&mut self, layout: Layout) {
        self.layout = Some((self.input.taken().count, layout));
    }

    /// Returns an explorer, and the configurations that the real parser may have.
    fn explore(&mut self) -> (Explorer<'_, G::Position>, Vec<Configuration>) {
        let (taken, depth) = (*self.input.taken(), self.session.stack.top.depth);
        let is_one_stack = G::Strategy::tentative_top(&self.session.strategy_data).is_none();
        let known = (self.layout).filter(|&(count, it)| (count, it.depth) == (taken.count, depth));
        let mut layout = self.layouts.keep_only(known.unwrap_or_default().1);
        let text = self.input.text().zip(self.input.offsets(taken.last_span));
        if let (None, Some((text, last_span))) = (known, text) {
            layout = self.layouts.after_token(text, last_span.end, depth);
        }
        self.layout = Some((taken.count, layout));
        self.layouts.is_flat = text.is_some_and(|(text, span)| is_flat_around(text, span.end));
        self.budget.refill(taken.count);
        self.input.begin_search();

        let (simulator, data) = self.session.simulator();
        let mut simulator = simulator.interning();
        let forks = G::Strategy::forks(data, &mut simulator, &mut self.budget);
        let configuration = |fork: Fork| Configuration {
            fork,
            cursor: InputCursor(0),
            tokens_past_error: 0,
            last_terminal: None,
            layout: match is_one_stack {
                true => layout,
                false => Layout::unknown(simulator.length(fork.tail)),
            },
            text_cost: 0,
        };
        let configurations = forks.into_iter().map(configuration).collect();
        let explorer = Explorer {
            steps_left: self.budget.allowance(simulator.tables.sizes.tokens + 1),
            simulator,
            input: self.input,
            layouts: &mut self.layouts,
            budget: &mut self.budget,
            shifting_state: G::Strategy::shifting_state_after,
            makes_values: self.policy.makes_values,
            successors: Vec::new(),
            has_dropped_stacks: false,
            keeps_misindented: false,
        };
        (explorer, configurations)
    }

    /// Searches for a repair that begins at the next token, which the parser cannot shift.
    pub(super) fn find_repair(&mut self) -> Option<Plan<G::Position>> {
        let (insertable, last_end) = (self.policy.insertable?, self.input.taken().end());
        let (mut explorer, configurations) = self.explore();
        let history = History::new(configurations);
        let path = search(&mut explorer, &history, insertable)?;
        Some(Plan::new(&mut explorer, &history, &path, last_end))
    }

    /// Reads ahead to the next error, and repairs it from wherever the mistake seems to be. If it
    /// finds no error or no repair, it only moves the parser up. Returns false if the parser must
    /// then deal with the next token by itself.
    pub(super) fn read_ahead_and_repair(&mut self) -> Result<bool, Interrupt> {
        let (insertable, taken) = (self.policy.insertable, *self.input.taken());
        let (mut explorer, configurations) = self.explore();
        let mut history = History::new(configurations);
        let halt = history.read_ahead(&mut explorer, taken.count);
        // A syntax error at the very next token is left to the parser, since it may belong to a bad
        // token that has just been skipped.
        if matches!(
            (halt, history.len()),
            (Halt::Error(_), 1..) | (Halt::UnfinishedString, _)
        ) && let Some(path) = insertable.and_then(|it| search(&mut explorer, &history, it))
        {
            let plan = Plan::new(&mut explorer, &history, &path, taken.end());
            let error = match halt {
                Halt::Error(found) => Some(
                    syntax_error::<G>(&mut explorer, &history, found.token, taken.end()).widen(),
                ),
                _ => self.input.error_at(history.before(history.len())[0].cursor),
            };
            let (Some(error), true) = (error, self.shift_many(plan.shifts_before)?) else {
                return Ok(false);
            };
            self.record(error)?;
            return self
                .apply_repair(plan, self.errors.len() - 1)
                .map(|()| true);
        }
        let tokens = history.safe_length(halt);
        let Configuration { layout, cursor, .. } = history.before(tokens)[0];
        let was_good = self.input.error_at(cursor).is_none();
        if !self.shift_many(tokens)? {
            return Ok(false);
        }
        self.set_layout(layout);
        // If the next token is a suspect, then trying to shift it may show it to be a bad one.
        Ok(matches!(halt, Halt::AtTokenLimit)
            || self.shift_one()?
            || was_good && self.input.error_at(cursor).is_some())
    }

    /// Returns whether there were so many tokens that could be shifted.
    fn shift_many(&mut self, tokens: usize) -> Result<bool, Interrupt> {
        for _ in 0..tokens {
            if !self.shift_one()? {
                return Ok(false);
            }
        }
        Ok(true)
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
        plan: Plan<G::Position>,
        error: usize,
    ) -> Result<(), Interrupt> {
        if let Some(details) = &mut self.errors[error].details {
            details.surroundings.0 = plan.surroundings;
        }
        // An edit is reported only when it is made, because a move may fail: the search makes no
        // values, and under GLR it may have read the text for another stack than the parser does.
        let mut edits = plan.edits.chunks(1);
        let result = self.make_moves(plan.moves, &mut edits, error);
        match result {
            Ok(()) => self.set_layout(plan.layout),
            // The rest is still what the input needs, although the parse ends for another reason.
            Err(Interrupt::GaveUp) => edits.for_each(|edit| self.add_edits(error, edit)),
            Err(Interrupt::BadValue) => {}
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
                Move::CloseString(end) | Move::Shorten(end) => {
                    let Some(string) = self.input.skip_closed_at(end) else {
                        break;
                    };
                    if next == Move::CloseString(end) {
                        self.add_edits(error, edits.next().unwrap_or_default());
                    }
                    // As for any bad token, a tree gets its text as an error, and a token in its place.
                    self.session.values.generated.on_skip(None, string.span);
                    self.input.taken().advance_over(string.span);
                    self.bad_token = None;
                    self.insert(string.candidates.terminal)?;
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

/// The error at the end of a history. `start` is where the last token before the history ends.
fn syntax_error<G: Actions>(
    explorer: &mut Explorer<G::Position>,
    history: &History,
    found: Upcoming<G::Position>,
    start: Span<G::Position>,
) -> ErrorOf<G> {
    let forks = Vec::from_iter(history.before(history.len()).iter().map(|it| it.fork));
    let Explorer {
        simulator,
        shifting_state,
        ..
    } = explorer;
    let expected = Expected::new(simulator.tables, forks[0].top, &mut |terminal| {
        forks
            .iter()
            .find_map(|&fork| shifting_state(simulator, fork, terminal))
    });
    let mut details = expected.into_details(found.candidates.terminal);
    details.message = on_forks(simulator, &forks, found.candidates.terminal);
    let span = match details.at_end {
        true => history.end_of_token_before(history.len(), explorer, start),
        false => found.span,
    };
    Error::syntax(details, span)
}
