//! Decides which bad token lies where the DFA has begun a token and has not finished it, and where
//! that bad token ends. The aim is that the text after it is lexed as the writer meant it.

use super::bad_token::{BadToken, Begun};
use super::delimited::{Ending, Inside, line_end};
use super::tokenizer::{Piece, Tokenizer};
use crate::core::span::Span;
use crate::core::text::Characters;
use lr_tables::{EntryId, LexState, LexStep, Mode, count_steps};

impl Tokenizer<'_> {
    /// Returns what lies at the start of `read`, and where that ends. The DFA has read that span
    /// without a match, and `entry` was the nearest to matching.
    #[cold]
    pub(super) fn partial_match(
        &mut self,
        mode: Mode,
        entry: EntryId,
        read: Span,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> (Piece, usize) {
        let lexer = &self.tables.lexer;
        let (mut piece, end) = match Inside::find(lexer, mode, self.text, read, read.start) {
            Some(inside) => self.bad_delimited_token(mode, read.start, inside),
            None => self.bad_undelimited_token(mode, entry, read),
        };
        if let Piece::Bad(BadToken::Unfinished { begun, .. } | BadToken::Malformed(begun)) =
            &mut piece
            && lexer.entries.get(begun.entry.index()).is_contextual
            && !can_shift(begun.entry)
        {
            let reach = self.matcher.reach(mode, read.start);
            match reach.and_then(|(state, _)| self.possible_entry(state, can_shift)) {
                Some(entry) => begun.entry = entry,
                None => piece = Piece::Unknown,
            }
        }
        (piece, end)
    }

    fn bad_undelimited_token(&self, mode: Mode, entry: EntryId, read: Span) -> (Piece, usize) {
        let begun = Begun::new(entry, 0);
        let refused = self.text[read.end..].characters().next();
        // In the mode of a string, each escape is a token.
        if mode != Mode(0)
            && self.text[read.range()].starts_with(b"\\")
            && let Some(refused) = refused.filter(|it| !matches!(it.value, '\r' | '\n'))
        {
            let is_escaped = read.end == read.start + 1 || refused.value.is_alphanumeric();
            let end = read.end + if is_escaped { refused.bytes.len() } else { 0 };
            return (Piece::Bad(BadToken::Malformed(begun)), end);
        }
        let at_end = refused.is_none();
        (Piece::Bad(BadToken::Unfinished { begun, at_end }), read.end)
    }

    /// Returns the delimited token that begins at `start` and does not match, and where it ends.
    pub(super) fn bad_delimited_token(
        &mut self,
        mode: Mode,
        start: usize,
        inside: Inside,
    ) -> (Piece, usize) {
        let text = self.text;
        let mut begun = Begun::delimited(start, &inside);
        let (last, reach) =
            (self.matcher.reach(mode, start)).unwrap_or((inside.first, inside.start));
        let at_end = reach == text.len();
        let mut end = reach;
        if at_end {
            if inside.is_multiline_string() {
                end = line_end(text, inside.start);
                // The next lines may have more such strings, which must not all be read to the end.
                self.matcher.memoize(Some(end));
            }
        } else {
            let limit = inside.start.saturating_add(self.length_limit);
            let ending = inside.read(text, limit, &mut |_| {});
            let (Ending::Closed(stop) | Ending::Line(stop) | Ending::Open(stop)) = ending;
            self.matcher.work += stop - start;
            match ending {
                _ if stop >= limit => return (Piece::TooLong, stop),
                Ending::Closed(_) => return (Piece::Bad(BadToken::Malformed(begun)), stop),
                // What follows content of a narrow kind is more likely to be code than more of it.
                _ if !inside.is_free_text() => begun.entry = inside.tables.begun.get(last.index()),
                Ending::Open(_) if inside.is_multiline_string() => end = line_end(text, reach),
                _ => end = stop,
            }
        }
        end -= usize::from(end > inside.start && text[end - 1..].starts_with(b"\r\n"));
        (Piece::Bad(BadToken::Unfinished { begun, at_end }), end)
    }

    /// Finds an entry that more text could finish from a state, and that is not a contextual one
    /// which the parser would refuse. Only the nearest states are searched.
    fn possible_entry(
        &self,
        state: LexState,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> Option<EntryId> {
        const MOST_STATES: usize = 32;
        let lexer = &self.tables.lexer;
        let mut states = alloc::vec![state];
        for next in 0..MOST_STATES {
            let state = *states.get(next)?;
            let mut last_step = None;
            count_steps(1);
            for byte in 0..128 {
                let step = lexer.next(state, byte);
                let outcome = match step {
                    _ if last_step.replace(step) == Some(step) => continue,
                    LexStep::Go(next) if !states.contains(&next) => {
                        states.push(next);
                        lexer.accepts.get(next.index())
                    }
                    LexStep::Stop {
                        outcome,
                        takes: true,
                    } => outcome,
                    _ => continue,
                };
                let mut candidates = lexer.candidates.get(outcome.index()).iter();
                if let Some(found) = candidates.find(|it| !it.must_fit || can_shift(it.entry)) {
                    return Some(found.entry);
                }
            }
        }
        None
    }
}
