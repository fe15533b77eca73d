//! Finds the states of the DFA that lie within a *delimited* token, such as a string, a character
//! literal or a block comment. The runtime uses them to find the end of one that has a mistake.
//!
//! Such a token has some content, in which many characters are allowed, and then a closing
//! delimiter of punctuation. Its *body* is the state after a character of the content.

use super::dfa::Row;
use lr_tables::{LexState, Outcome};

/// The most characters that a closing delimiter may have.
const LONGEST_CLOSER: usize = 4;

/// The transitions of the DFA on ASCII characters.
pub struct AsciiDfa<'a> {
    pub rows: &'a [Row],
    /// For each ASCII byte, the index of its letter.
    pub ascii: &'a [usize],
    /// For each state, what has matched there.
    pub outcomes: &'a [Outcome],
    pub no_match: Outcome,
}

impl AsciiDfa<'_> {
    /// Returns, for each of `states`, the body that a character of content leads to, if it has one.
    pub fn bodies(&self, states: &[LexState]) -> Vec<Option<LexState>> {
        let can_close = self.states_that_can_close(states);
        let body = |&state: &LexState| {
            let row = self.rows[state.index()].as_slice();
            // Two digits or two letters that lead to one state show that it is not reached by
            // spelling out a keyword. Digits come first, since a letter may also begin a name.
            [b"01", b"ab", b"AB"].into_iter().find_map(|pair| {
                let target = row[self.ascii[pair[0] as usize]]?;
                (can_close[target] && row[self.ascii[pair[1] as usize]] == Some(target))
                    .then_some(target)
            })
        };
        states.iter().map(body).collect()
    }

    /// Returns the matches that a missing or misplaced quote can produce from a state with a body:
    /// a string that may have several lines, and a name that begins as a quoted token does.
    pub fn suspect_outcomes(&self, state: LexState, body: LexState) -> Vec<Outcome> {
        let next = |state: LexState, byte: u8| self.rows[state.index()][self.ascii[byte as usize]];
        let outcome = |state, byte| {
            Some(self.outcomes[next(state, byte)?.index()]).filter(|&it| it != self.no_match)
        };
        let mut suspects = Vec::new();
        for string in b"\"'`".iter().filter_map(|&quote| outcome(body, quote)) {
            suspects.extend(next(body, b'\n').map(|_| string));
            suspects.extend(outcome(state, b'a'));
        }
        suspects
    }

    /// Returns, for each state, whether nothing has matched there and a closing delimiter would make
    /// a match.
    fn states_that_can_close(&self, states: &[LexState]) -> Vec<bool> {
        let punctuation = (0..128u8).filter(|it| it.is_ascii_punctuation() && *it != b'_');
        let letters: Vec<_> = punctuation.map(|it| self.ascii[it as usize]).collect();
        let has_match = |state: LexState| self.outcomes[state.index()] != self.no_match;
        let open: Vec<_> = states.iter().filter(|&&it| !has_match(it)).collect();
        let mut can_close = vec![false; self.rows.len()];
        for _ in 0..LONGEST_CLOSER {
            let closes = |&&&state: &&&LexState| {
                let row = self.rows[state.index()].as_slice();
                let mut targets = letters.iter().filter_map(|&it| row[it]);
                // If a letter would do as well as the punctuation, that is no delimiter.
                let by_letter = row[self.ascii[b'a' as usize]];
                targets.any(|it| Some(it) != by_letter && (has_match(it) || can_close[it]))
            };
            let found: Vec<_> = open.iter().filter(closes).collect();
            found.into_iter().for_each(|&&it| can_close[it] = true);
        }
        can_close
    }
}
