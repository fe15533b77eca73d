//! `%guard`: asks the user's function whether a match counts, and remembers the *openers* for it.
//!
//! The opener of a mode is the text of the token that pushed it. Only a mode that has a guard keeps
//! one. Its number lies on the stack of modes, above the mode that a `%pop` would return to.

use super::matcher::Longest;
use super::state::{LexerState, StackId};
use super::tokenizer::Tokenizer;
use crate::core::callback::Callback;
use crate::core::text::Text;
use lr_tables::{Candidate, EntryId, LexEntry, Mode, count_steps};

impl<'src> Tokenizer<'src> {
    #[inline]
    pub(super) fn has_guards(&self, mode: Mode) -> bool {
        self.tables.lexer.guarded_modes.contains(mode)
    }

    /// Whether an entry pushes a mode that has guards, so that its text must be remembered.
    #[inline]
    pub(super) fn is_opener(&self, entry: &LexEntry) -> bool {
        entry.pushes.is_some_and(|mode| self.has_guards(mode))
    }

    /// Adds the opener to the stack of a mode that has just been pushed.
    #[cold]
    pub(super) fn with_opener(&mut self, outer_modes: StackId, opener: Text<'src>) -> StackId {
        let number = self.openers.number(opener);
        self.stacks.push(outer_modes, number)
    }

    /// Returns to the previous mode, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop_mode(&self, state: &mut LexerState) {
        let mut top = self.stacks.pop(state.outer_modes);
        if self.has_guards(state.mode) {
            top = top.and_then(|(_, rest)| self.stacks.pop(rest));
        }
        if let Some((mode, outer_modes)) = top {
            (state.mode, state.outer_modes) = (Mode(mode), outer_modes);
        }
    }

    /// Finds the best match at `start` whose conditions hold. If that depends on a guard which cannot
    /// be run, it returns that guard's entry and the end of its match as the error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn longest(
        &mut self,
        state: &LexerState,
        start: usize,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> Result<Longest, (EntryId, usize)> {
        if self.has_guards(state.mode) {
            return self.longest_with_guards(state, start, can_shift);
        }
        let mut allows = |it: Candidate, _| !it.must_fit || can_shift(it.entry);
        Ok(self.matcher.longest(state.mode, start, &mut allows))
    }

    #[inline(never)]
    fn longest_with_guards(
        &mut self,
        state: &LexerState,
        start: usize,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> Result<Longest, (EntryId, usize)> {
        let (entries, text) = (self.tables.lexer.entries, self.typed_text);
        let mut unanswered = None;
        let mut allows = |candidate: Candidate, end: usize| {
            if candidate.must_fit && !can_shift(candidate.entry) {
                return false;
            }
            let Some(guard) = entries.get(candidate.entry.index()).guard else {
                return true;
            };
            count_steps(1);
            let opener = (self.stacks.pop(state.outer_modes))
                .map_or(Text::Str(""), |(it, _)| self.openers.text(it));
            let [matched, rest] = [start..end, end..self.text.len()].map(|it| text.slice(it));
            let answer = (self.scan_function)(Callback::Guard(guard, opener), matched, rest);
            unanswered = answer.filter(|&it| it > 0).map(|_| (candidate.entry, end));
            answer.is_some()
        };
        let longest = self.matcher.longest(state.mode, start, &mut allows);
        unanswered.map_or(Ok(longest), Err)
    }
}
