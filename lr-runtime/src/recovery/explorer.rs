//! [`Explorer`], which takes single steps on imaginary stacks, ahead of the real parser.
//!
//! Reading ahead, searching for repairs and ranking them are all made of these steps. None of this
//! code knows the grammar's type, so a program has one copy of it for all its grammars.

use super::budget::Budget;
use super::conflicts::shifts_through_conflicts;
use super::costs::{self, Cost};
use super::layout::{Layout, Layouts, Placement, is_indent};
use super::lookahead::{Cursors, InputCursor, Peeked};
use crate::core::simulator::{Fork, Simulator, StackTail};
use crate::core::span::Span;
use alloc::vec::Vec;
use lr_tables::{Action, State, Tables, Terminal};

/// If the tables have conflicts, this bounds the stacks that are followed side by side.
pub const MOST_STACKS: usize = 32;

/// Following about this many links of a fork takes as long as one step.
const LINKS_PER_STEP: usize = 16;

/// Finds the state that would shift or accept a terminal on a fork, by any way through conflicts.
pub type ShiftingState = fn(&mut Simulator, Fork, Terminal) -> Option<State>;

/// A stack, and a place in the input.
#[derive(Clone, Copy)]
pub struct Configuration {
    pub fork: Fork,
    pub cursor: InputCursor,
    /// The number of tokens between the error and the cursor. Before the error it is negative.
    pub tokens_past_error: i32,
    /// The terminal of the last token of the input that was shifted.
    pub last_terminal: Option<Terminal>,
    pub layout: Layout,
    /// What the misindented lines and the bad tokens cost, less what they cost the unedited input
    /// up to the error.
    pub text_cost: Cost,
}

/// What the parser does with a terminal.
#[derive(Clone, Copy, PartialEq)]
pub enum Response {
    /// The configurations that result are in [`Explorer::successors`].
    Shifted,
    /// The configuration at the end is in [`Explorer::successors`].
    Accepted,
    Refused,
}

/// Where a token that is being shifted comes from.
#[derive(Clone, Copy)]
enum Provenance {
    Read(Option<Placement>),
    Inserted,
}

pub struct Explorer<'a, Pos> {
    pub simulator: Simulator<'a>,
    pub input: &'a mut dyn Cursors<Pos>,
    pub layouts: &'a mut Layouts,
    pub shifting_state: ShiftingState,
    /// Whether the parser runs actions, and so needs a value for each token.
    pub makes_values: bool,
    pub budget: &'a mut Budget,
    /// The part of the budget that the present search may still spend.
    pub steps_left: usize,
    /// The results of the last step. There are several only if the tables have conflicts.
    pub successors: Vec<Configuration>,
    /// Whether some step has had too many ways through the conflicts to follow them all.
    pub has_dropped_stacks: bool,
    /// Whether the misindented lines stay in `layouts` once they have been counted.
    pub keeps_misindented: bool,
}

impl<Pos: Copy> Explorer<'_, Pos> {
    pub fn tables(&self) -> &'static Tables {
        self.simulator.tables
    }

    pub fn depth(&self, configuration: &Configuration) -> usize {
        self.simulator.length(configuration.fork.tail)
    }

    /// Two configurations with the same key have the same future.
    pub fn key(&self, configuration: &Configuration) -> (InputCursor, usize, State, u32) {
        let Configuration {
            fork,
            cursor,
            layout,
            ..
        } = *configuration;
        (
            cursor,
            fork.tail.0,
            fork.top,
            self.layouts.signature(layout),
        )
    }

    pub fn peek(&mut self, &Configuration { fork, cursor, .. }: &Configuration) -> Peeked<Pos> {
        let can_shift = &mut |it| (self.shifting_state)(&mut self.simulator, fork, it).is_some();
        let peeked = self.input.peek_at(cursor, self.steps_left, can_shift);
        self.steps_left = self.steps_left.saturating_sub(peeked.cost);
        peeked
    }

    /// Tries the next token of the input. Returns `None` if the steps have run out.
    pub fn advance(&mut self, from: &Configuration) -> Option<Response> {
        let peeked = self.peek(from);
        for terminal in peeked.token.candidates.iter(self.tables()) {
            match self.take_as(from, &peeked, terminal)? {
                Response::Refused => {}
                response => return Some(response),
            }
        }
        Some(Response::Refused)
    }

    /// Tries a token of the input as one terminal. Returns `None` if the steps have run out.
    pub fn take_as(
        &mut self,
        from: &Configuration,
        peeked: &Peeked<Pos>,
        terminal: Terminal,
    ) -> Option<Response> {
        let next = Configuration {
            cursor: peeked.after_shift,
            tokens_past_error: from.tokens_past_error + 1,
            last_terminal: Some(terminal),
            text_cost: from.text_cost + costs::bad_tokens(peeked.bad_tokens),
            ..*from
        };
        self.try_terminal(&next, terminal, Provenance::Read(peeked.placement))
    }

    /// Tries a token that the input lacks. Returns `None` if the steps have run out.
    pub fn insert(&mut self, from: &Configuration, terminal: Terminal) -> Option<Response> {
        let response = self.try_terminal(from, terminal, Provenance::Inserted)?;
        if response == Response::Shifted
            && let Some(cursor) = self.input.after_insertion(from.cursor, terminal)
        {
            self.successors.iter_mut().for_each(|it| it.cursor = cursor);
            return Some(Response::Shifted);
        }
        Some(Response::Refused)
    }

    pub fn delete(&self, from: &Configuration, peeked: &Peeked<Pos>) -> Configuration {
        let mut next = *from;
        next.layout.arrive_at(peeked.placement);
        next.layout.excuses_next = is_indent(self.tables(), peeked.token.candidates.terminal);
        next.cursor = peeked.after_deletion;
        next.tokens_past_error += 1;
        next.text_cost += costs::bad_tokens(peeked.bad_tokens);
        next
    }

    /// The token on the stack that a closer would close, if it came next.
    pub fn opener(&mut self, at: &Configuration, closer: Terminal) -> Option<Span> {
        let (reduced, _) = self.simulator.reduce_for(at.fork, closer);
        let mut layout = at.layout;
        (self.layouts).follow(
            &mut self.simulator,
            &mut layout,
            (at.fork, reduced),
            Some(closer),
        );
        self.layouts.opener(self.tables(), layout, closer)
    }

    #[inline]
    fn try_terminal(
        &mut self,
        from: &Configuration,
        terminal: Terminal,
        token: Provenance,
    ) -> Option<Response> {
        let work = 1 + self.simulator.links_followed.take() / LINKS_PER_STEP;
        self.steps_left = self.steps_left.saturating_sub(work);
        (self.steps_left > 0).then_some(())?;
        self.successors.clear();
        let tables = self.tables();
        let (reduced, action) = self.simulator.reduce_for(from.fork, terminal);
        if terminal == tables.sizes.end() {
            if (self.shifting_state)(&mut self.simulator, from.fork, terminal).is_some() {
                self.add_successor(from, terminal, reduced, None);
                // Nothing is left unfinished, whatever `%end` or a conflict has left on the stack.
                self.successors[0].fork.tail = StackTail(0);
                return Some(Response::Accepted);
            }
        } else if let Action::Shift(next) = action {
            self.add_successor(from, terminal, reduced, Some((next, token)));
        } else if tables.has_conflicts() {
            let shifts = shifts_through_conflicts(&mut self.simulator, reduced, terminal);
            self.has_dropped_stacks |= !shifts.is_complete;
            self.steps_left = self.steps_left.saturating_sub(shifts.steps);
            for (reduced, next) in shifts.forks {
                self.add_successor(from, terminal, reduced, Some((next, token)));
            }
        }
        Some(match self.successors.is_empty() {
            true => Response::Refused,
            false => Response::Shifted,
        })
    }

    /// Adds the configuration in which the reductions for a terminal have led to `reduced`, and any
    /// shift has been made with the default reductions after it.
    fn add_successor(
        &mut self,
        from: &Configuration,
        terminal: Terminal,
        reduced: Fork,
        shift: Option<(State, Provenance)>,
    ) {
        let Self {
            simulator, layouts, ..
        } = self;
        let mut next = Configuration {
            fork: reduced,
            ..*from
        };
        let mut shifted = reduced;
        if let Some((state, _)) = shift {
            shifted = simulator.push(reduced, state);
            next.fork = simulator.reduce_by_default(shifted);
        }
        if self.input.text().is_some() {
            let (layout, known) = (&mut next.layout, layouts.misindented.len());
            layouts.follow(simulator, layout, (from.fork, reduced), Some(terminal));
            match shift {
                Some((_, Provenance::Read(placement))) => {
                    layouts.shift(layout, terminal, placement)
                }
                Some((_, Provenance::Inserted)) => layouts.insert(layout, terminal),
                None => {}
            }
            layouts.follow(simulator, layout, (shifted, next.fork), None);
            let found = layouts.misindented[known..].iter();
            next.text_cost += found.map(|&it| layouts.cost(it)).sum::<Cost>();
            if !self.keeps_misindented {
                layouts.misindented.truncate(known);
            }
        }
        self.successors.push(next);
    }
}
