//! Writes the lexer's tables: the minimal DFA, with its transitions on letters expanded to bytes.
//!
//! The tables have two kinds of states. *Boundary* states lie between characters, and come from the
//! DFA over letters. The others lie within a multi-byte character, and come from [`super::utf8`].
//! With `%bytes`, the letters are bytes already, and both kinds are among the states of that DFA.
//! `lr-tables` describes the format.

use super::delimited::AsciiDfa;
use super::dfa::{Dfa, Row};
use super::entries::Entries;
use super::minimise::representatives;
use super::outcomes::is_blank;
use super::utf8::{Target, Utf8Expander};
use lr_grammar::intern::Interner;
use lr_grammar::limits;
use lr_grammar::sort;
use lr_tables::{Anchor, EntryId, LexDraft, LexState, LexStep, Mode, Outcome};
use std::collections::VecDeque;
use std::ops::Range;

/// The largest number of states that get a set of the bytes on which they loop. Such a set lets the
/// lexer pass over a run of bytes quickly, but takes 512 bytes. Further states with a loop use the
/// ordinary transitions.
const MAX_LOOPING_STATES: usize = 200;

/// Writes the tables. Unless a comment says otherwise, states are numbered as in the DFA over
/// letters.
struct Writer<'a> {
    entries: &'a Entries<'a>,
    /// The transitions of each state. Each target has been replaced by the representative of the
    /// states that are equivalent to it, so only the representatives' rows are used.
    rows: Vec<Row>,
    /// For each state, what has matched there.
    outcomes: &'a [Outcome],
    /// For each byte that is a character by itself, the index of its letter. Those are the ASCII
    /// bytes, or with `%bytes` all of them.
    single_bytes: Vec<usize>,
    expander: Utf8Expander<'a>,
    /// The states of the DFA that the tables have, in the order of their numbers there.
    stored: Vec<LexState>,
    /// For each state, the encoding of a transition to it.
    cells: Vec<u16>,
    draft: &'a mut LexDraft,
}

/// Writes the DFA into `draft`, or returns `None` if it has too many states.
pub fn write(
    entries: &Entries,
    dfa: &Dfa,
    outcomes: &[Outcome],
    draft: &mut LexDraft,
) -> Option<()> {
    let labels: Vec<_> = outcomes.iter().map(|it| it.index()).collect();
    let representatives = representatives(&dfa.rows, &labels);
    let merged = |row: &Row| {
        row.iter()
            .map(|it| it.map(|it| representatives[it]))
            .collect()
    };
    let starts: Vec<_> = dfa.starts.iter().map(|&it| representatives[it]).collect();
    let mut writer = Writer {
        entries,
        rows: dfa.rows.iter().map(merged).collect(),
        outcomes,
        single_bytes: ('\0'..=if dfa.alphabet.is_bytes {
            '\u{ff}'
        } else {
            '\x7f'
        })
            .map(|it| dfa.alphabet.letter(it).index())
            .collect(),
        expander: Utf8Expander::new(&dfa.alphabet),
        stored: Vec::new(),
        cells: Vec::new(),
        draft,
    };
    let states: Vec<_> = LexState::up_to(representatives.len())
        .filter(|&it| representatives[it] == it)
        .collect();
    writer.choose_stored(&states);
    let mut leads = Vec::new();
    for &state in writer.stored.iter().chain(&starts) {
        leads.push(match dfa.alphabet.is_bytes {
            true => Vec::new(),
            false => writer.expander.leads(&writer.rows[state]),
        });
        writer.draft.sizes.states = writer.stored.len() + writer.expander.within.values.len();
        if writer.draft.sizes.states > limits::LEXER_STATES || !writer.draft.sizes.fit() {
            return None;
        }
    }
    writer.number_states();
    let states_and_leads = writer.stored.iter().chain(&starts).zip(&leads);
    let mut rows: Vec<_> = states_and_leads
        .map(|(&state, leads)| writer.row(state, leads))
        .collect();
    writer.draft.firsts = rows.split_off(writer.stored.len()).concat();
    writer.write_cells(&rows);
    writer.write_byte_sets(&starts);
    writer.write_matches(&states);
    writer.write_bodies();
    Some(())
}

impl Writer<'_> {
    /// Chooses and orders the boundary states.
    ///
    /// A state is stored only if it has both incoming and outgoing transitions. A transition to a
    /// state without outgoing ones is encoded as the end of the match, and the start states have
    /// rows of their own.
    fn choose_stored(&mut self, states: &[LexState]) {
        let mut is_target = vec![false; self.rows.len()];
        for &target in states.iter().flat_map(|&it| &self.rows[it]).flatten() {
            is_target[target] = true;
        }
        let needs_row = |&it: &LexState| is_target[it] && self.rows[it].iter().any(Option::is_some);
        let loops = |it: &LexState| self.rows[*it].contains(&Some(*it));
        let (looping, others): (Vec<_>, Vec<_>) =
            states.iter().copied().filter(needs_row).partition(loops);
        self.draft.sizes.looping_states = looping.len().min(MAX_LOOPING_STATES);
        let is_within = self.states_within_characters(&others);
        let (within, others): (Vec<_>, Vec<_>) = others.into_iter().partition(|&it| is_within[it]);
        self.stored = [looping, others].concat();
        self.draft.sizes.boundary_states = self.stored.len();
        self.stored.extend(within);
    }

    /// Returns, for each state, whether it is one of `states` that lies within a character.
    ///
    /// With `%bytes`, those are the states without a match that no ASCII byte leads to, and that
    /// need one to three continuation bytes. Knowing them lets the runtime blame a byte that is not
    /// UTF-8, and not the byte after it.
    fn states_within_characters(&self, states: &[LexState]) -> Vec<bool> {
        let mut is_within = vec![false; self.rows.len()];
        if !self.entries.lexer.reads_bytes {
            return is_within;
        }
        let targets = |state: LexState, bytes: Range<usize>| {
            (self.single_bytes[bytes].iter()).filter_map(move |&letter| self.rows[state][letter])
        };
        let mut may_be_within = vec![false; self.rows.len()];
        for &state in states {
            let mut on_other_bytes = targets(state, 0..0x80).chain(targets(state, 0xc0..0x100));
            may_be_within[state] = self.outcomes[state.index()] == self.draft.sizes.no_match()
                && on_other_bytes.next().is_none();
        }
        for target in LexState::up_to(self.rows.len()).flat_map(|it| targets(it, 0..0x80)) {
            may_be_within[target] = false;
        }
        for _ in 0..3 {
            let earlier = is_within.clone();
            for &state in states.iter().filter(|&&it| may_be_within[it]) {
                is_within[state] =
                    targets(state, 0x80..0xc0).all(|it| earlier[it] || !may_be_within[it]);
            }
        }
        is_within
    }

    /// Computes the encoding of a transition to each state.
    fn number_states(&mut self) {
        let sizes = self.draft.sizes;
        let last = |&outcome| {
            sizes.cell(LexStep::Stop {
                outcome,
                takes: true,
            })
        };
        self.cells = self.outcomes.iter().map(last).collect();
        for (number, &state) in LexState::up_to(self.stored.len()).zip(&self.stored) {
            self.cells[state] = sizes.cell(LexStep::Go(number));
        }
    }

    /// Encodes the step that ends the match before the current byte.
    fn stop(&self, outcome: Outcome) -> u16 {
        (self.draft.sizes).cell(LexStep::Stop {
            outcome,
            takes: false,
        })
    }

    /// Encodes a transition on a byte of a multi-byte character. `dead` is the encoding to use if
    /// there is no transition.
    #[inline(always)]
    fn cell(&self, target: Target, dead: u16) -> u16 {
        match target {
            Target::Dead => dead,
            Target::Boundary(state) => self.cells[state],
            Target::Within(number) => {
                (self.draft.sizes).cell(LexStep::Go(LexState::new(self.stored.len() + number)))
            }
        }
    }

    /// Returns the encoded transitions of a boundary state on each of the 256 bytes. `leads` has
    /// its transitions on the bytes that begin a multi-byte character.
    fn row(&self, state: LexState, leads: &[Target]) -> Vec<u16> {
        let dead = self.stop(self.outcomes[state.index()]);
        let targets = self.rows[state].as_slice();
        let mut row = vec![dead; 256];
        for (cell, &letter) in row.iter_mut().zip(&self.single_bytes) {
            if let Some(target) = targets[letter] {
                *cell = self.cells[target];
            }
        }
        for (cell, &target) in row[0xc0..].iter_mut().zip(leads) {
            *cell = self.cell(target, dead);
        }
        row
    }

    /// Writes the transition matrix, in which bytes that behave alike in all states share a column.
    ///
    /// Boundary states read only bytes that begin a character, and the other states only bytes that
    /// continue one. So the two kinds of bytes are classified separately, and each column is shared
    /// by a class of each kind. With `%bytes`, any state may read any byte, so there is one kind.
    fn write_cells(&mut self, rows: &[Vec<u16>]) {
        let dead = self.stop(self.draft.sizes.no_match());
        let within = &self.expander.within.values;
        let mut beginning = Interner::<Vec<u16>>::default();
        let mut continuing = Interner::<Vec<u16>>::default();
        for byte in 0..256 {
            let class = match byte {
                0x80..0xc0 if !self.entries.lexer.reads_bytes => continuing.intern(
                    within
                        .iter()
                        .map(|it| self.cell(it[byte - 0x80], dead))
                        .collect(),
                ),
                _ => beginning.intern(rows.iter().map(|it| it.as_slice()[byte]).collect()),
            };
            self.draft.classes.push(class as u16);
        }
        for class in 0..beginning.values.len().max(continuing.values.len()) {
            let kinds = [&beginning.values, &continuing.values];
            for columns in kinds.into_iter().filter(|it| !it.is_empty()) {
                // If one kind of byte has fewer classes, its part of the remaining columns is
                // never read, and any class can fill it.
                self.draft
                    .cells
                    .extend(columns.get(class).unwrap_or(&columns[0]));
            }
        }
    }

    /// Writes the sets of bytes that let the lexer pass over runs quickly: for each looping state
    /// the bytes on which it loops, and for each mode the bytes that can be skipped one at a time.
    fn write_byte_sets(&mut self, starts: &[LexState]) {
        for &state in &self.stored[..self.draft.sizes.looping_states] {
            let stays = |&letter: &usize| self.rows[state][letter] == Some(state);
            // A `str` is valid UTF-8. So if the state loops on every non-ASCII character, it can
            // loop on every non-ASCII byte.
            let loops_on_non_ascii = self.expander.non_ascii_letters.iter().all(stays);
            let set = self
                .single_bytes
                .iter()
                .map(stays)
                .chain([loops_on_non_ascii; 128])
                .take(256);
            self.draft.stays.extend(set.map(u16::from));
        }
        for mode in Mode::up_to(self.entries.lexer.modes.len()) {
            // A byte is skipped without a look at what precedes it, so no anchor may matter.
            let starts = Anchor::ALL.map(|it| starts[self.draft.sizes.start(mode, it).index()]);
            let next =
                |start: LexState, byte: u8| self.rows[start][self.single_bytes[byte as usize]];
            let has_lines = !self.draft.layout.is_empty();
            let is_blank = |byte: u8| {
                byte.is_ascii()
                    && !(has_lines && b"\r\n".contains(&byte))
                    && starts.iter().all(|&it| {
                        next(it, byte) == next(starts[0], byte) && self.is_blank(it, byte)
                    })
            };
            let set: Vec<_> = (0..=255).map(|byte| u16::from(is_blank(byte))).collect();
            self.draft.blanks.extend(set);
        }
    }

    /// Returns whether the lexer may skip `byte` at the start of a token without running the DFA.
    ///
    /// The byte alone must match a skip that has no effect. A longer match may only add bytes that
    /// could also be skipped on their own, as in `[ \t]+`.
    fn is_blank(&self, start: LexState, byte: u8) -> bool {
        self.rows[start][self.single_bytes[byte as usize]].is_some_and(|state| {
            let candidates = &self.draft.candidates[self.outcomes[state.index()]];
            let mut steps = self.rows[state].iter().zip(&self.rows[start]).enumerate();
            is_blank(candidates, self.entries)
                && steps.all(|(letter, (&next, &first))| {
                    next.is_none()
                        || [next, first] == [Some(state); 2]
                        || letter == self.single_bytes[b'\r' as usize]
                            && self.skips_crlf(start, state)
                })
        })
    }

    /// Returns whether the skip in `state` takes a `\r` only in a CRLF, which the lexer would skip
    /// at the start of a token too.
    fn skips_crlf(&self, start: LexState, state: LexState) -> bool {
        let next = |state: LexState, byte: u8| self.rows[state][self.single_bytes[byte as usize]];
        let needs_line_feed = |after: LexState| {
            self.outcomes[after.index()] == self.draft.sizes.no_match()
                && self.rows[after].iter().flatten().count() == 1
                && next(after, b'\n') == Some(state)
        };
        next(start, b'\r').is_none()
            && next(start, b'\n') == Some(state)
            && next(state, b'\r').is_some_and(needs_line_feed)
    }

    /// Writes, for each boundary state within a delimited token, the body of that token. Also
    /// writes the terminals that a misplaced quote can produce.
    fn write_bodies(&mut self) {
        let dfa = AsciiDfa {
            rows: &self.rows,
            ascii: &self.single_bytes,
            outcomes: self.outcomes,
            no_match: self.draft.sizes.no_match(),
        };
        // A body has transitions, so the encoding of a transition to it is its number.
        let number = |body: LexState| LexState(self.cells[body].into());
        let mut suspects = Vec::new();
        let states = &self.stored[..self.draft.sizes.boundary_states];
        for (&state, body) in states.iter().zip(dfa.bodies(states)) {
            self.draft.bodies.push(body.map(number));
            suspects.extend(
                body.into_iter()
                    .flat_map(|it| dfa.suspect_outcomes(state, it)),
            );
        }
        let candidates = suspects
            .iter()
            .flat_map(|it| &self.draft.candidates[it.index()]);
        let mut terminals =
            Vec::from_iter(candidates.filter_map(|it| self.entries.records[it.entry].terminal));
        sort::ascending(&mut terminals);
        terminals.dedup();
        self.draft.suspect_terminals = terminals;
    }

    /// Writes, for each boundary state, what has matched there and which entry is nearest to
    /// matching. The latter names the token in the error for one that is unfinished. It is found by
    /// a breadth-first search backwards from the states that match.
    fn write_matches(&mut self, states: &[LexState]) {
        let mut begun: Vec<Option<EntryId>> = vec![None; self.rows.len()];
        let mut sources = vec![Vec::new(); self.rows.len()];
        for &state in states {
            let candidates = &self.draft.candidates[self.outcomes[state.index()]];
            begun[state] = candidates.last().map(|it| it.entry);
            if begun[state].is_none() {
                self.rows[state]
                    .iter()
                    .flatten()
                    .for_each(|&it| sources[it].push(state));
            }
        }
        let mut pending: VecDeque<_> = states
            .iter()
            .copied()
            .filter(|&it| begun[it].is_some())
            .collect();
        sort::by_key(pending.make_contiguous(), |&it| begun[it]);
        while let Some(state) = pending.pop_front() {
            for &source in &sources[state] {
                if begun[source].is_none() {
                    begun[source] = begun[state];
                    pending.push_back(source);
                }
            }
        }
        for &state in &self.stored[..self.draft.sizes.boundary_states] {
            self.draft.accepts.push(self.outcomes[state.index()]);
            self.draft
                .begun
                .push(begun[state].expect("a regex has no dead end"));
        }
    }
}
