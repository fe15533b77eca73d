//! Writes the minimal DFA over bytes into the draft. `lr-tables` has the format.

use super::dfa::{Dfa, Row};
use super::entries::Entries;
use super::minimise::representatives;
use super::outcomes::is_blank;
use super::utf8::{Speller, Target};
use lr_grammar::intern::Interner;
use lr_grammar::limits;
use lr_tables::{EntryId, LexDraft, LexState, LexStep, Outcome};
use std::collections::VecDeque;

/// Each has a row of its own, and any further ones go through the cells as other states do.
const LOOPING_STATES: usize = 200;

/// States are those of the DFA over letters, and only representatives count.
struct Writer<'a> {
    entries: &'a Entries<'a>,
    rows: Vec<Row>,
    outcomes: &'a [Outcome],
    /// For each byte of ASCII, its letter.
    ascii: Vec<usize>,
    speller: Speller<'a>,
    /// Those that have a row of cells, in their order there.
    stored: Vec<LexState>,
    /// For each state, the cell that leads to it.
    cells: Vec<u16>,
    draft: &'a mut LexDraft,
}

/// Returns `None` if there are too many states.
pub fn write(
    entries: &Entries,
    dfa: &Dfa,
    outcomes: &[Outcome],
    draft: &mut LexDraft,
) -> Option<()> {
    let labels: Vec<_> = outcomes.iter().map(|it| it.index()).collect();
    let firsts = representatives(&dfa.rows, &labels);
    let merged = |row: &Row| row.iter().map(|it| it.map(|it| firsts[it])).collect();
    let starts: Vec<_> = dfa.starts.iter().map(|&it| firsts[it]).collect();
    let mut writer = Writer {
        entries,
        rows: dfa.rows.iter().map(merged).collect(),
        outcomes,
        ascii: ('\0'..='\x7f')
            .map(|it| dfa.alphabet.letter(it).index())
            .collect(),
        speller: Speller::new(&dfa.alphabet),
        stored: Vec::new(),
        cells: Vec::new(),
        draft,
    };
    let states: Vec<_> = LexState::up_to(firsts.len())
        .filter(|&it| firsts[it] == it)
        .collect();
    writer.choose_stored(&states);
    let mut leads = Vec::new();
    for &state in writer.stored.iter().chain(&starts) {
        leads.push(writer.speller.leads(&writer.rows[state]));
        writer.draft.sizes.states = writer.stored.len() + writer.speller.within.values.len();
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
    writer.write_sets(&starts);
    writer.write_meanings(&states);
    Some(())
}

impl Writer<'_> {
    /// A state needs a row if it can be both reached and left.
    fn choose_stored(&mut self, states: &[LexState]) {
        let mut is_target = vec![false; self.rows.len()];
        for &target in states.iter().flat_map(|&it| &self.rows[it]).flatten() {
            is_target[target] = true;
        }
        let needs_row = |&it: &LexState| is_target[it] && self.rows[it].iter().any(Option::is_some);
        let loops = |it: &LexState| self.rows[*it].contains(&Some(*it));
        let (looping, others): (Vec<_>, Vec<_>) =
            states.iter().copied().filter(needs_row).partition(loops);
        self.draft.sizes.looping_states = looping.len().min(LOOPING_STATES);
        self.stored = [looping, others].concat();
        self.draft.sizes.boundary_states = self.stored.len();
    }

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

    fn stop(&self, outcome: Outcome) -> u16 {
        (self.draft.sizes).cell(LexStep::Stop {
            outcome,
            takes: false,
        })
    }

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

    /// A cell for each byte.
    fn row(&self, state: LexState, leads: &[Target]) -> Vec<u16> {
        let dead = self.stop(self.outcomes[state.index()]);
        let targets = self.rows[state].as_slice();
        let mut row = vec![dead; 256];
        for (cell, &letter) in row.iter_mut().zip(&self.ascii) {
            if let Some(target) = targets[letter] {
                *cell = self.cells[target];
            }
        }
        for (cell, &target) in row[0xc0..].iter_mut().zip(leads) {
            *cell = self.cell(target, dead);
        }
        row
    }

    fn write_cells(&mut self, rows: &[Vec<u16>]) {
        let dead = self.stop(self.draft.sizes.no_match());
        let within = &self.speller.within.values;
        let mut beginning = Interner::<Vec<u16>>::default();
        let mut continuing = Interner::<Vec<u16>>::default();
        for byte in 0..256 {
            let class = match byte {
                0x80..0xc0 => continuing.intern(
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
            for columns in [&beginning.values, &continuing.values] {
                // No byte reads the part of a column that only the other kind has a class for.
                self.draft
                    .cells
                    .extend(columns.get(class).unwrap_or(&columns[0]));
            }
        }
    }

    fn write_sets(&mut self, starts: &[LexState]) {
        for &state in &self.stored[..self.draft.sizes.looping_states] {
            let stays = |&letter: &usize| self.rows[state][letter] == Some(state);
            // The text is valid, so a loop on every such character needs no look at its bytes.
            let wide = self.speller.wide.iter().all(stays);
            let set = self.ascii.iter().map(stays).chain([wide; 128]);
            self.draft.stays.extend(set.map(u16::from));
        }
        for &start in starts {
            let has_lines = !self.draft.layout.is_empty();
            let is_blank = |byte: u8| {
                byte.is_ascii()
                    && !(has_lines && b"\r\n".contains(&byte))
                    && self.is_blank(start, byte)
            };
            let set: Vec<_> = (0..=255).map(|byte| u16::from(is_blank(byte))).collect();
            self.draft.blanks.extend(set);
        }
    }

    /// Whether a byte is a skip by itself, and what a longer match would take is such a skip too.
    fn is_blank(&self, start: LexState, byte: u8) -> bool {
        self.rows[start][self.ascii[byte as usize]].is_some_and(|state| {
            let candidates = &self.draft.candidates[self.outcomes[state.index()]];
            let mut steps = self.rows[state].iter().zip(&self.rows[start]);
            is_blank(candidates, self.entries)
                && steps.all(|(&next, &first)| next.is_none() || [next, first] == [Some(state); 2])
        })
    }

    /// A search backwards from the states that match finds the nearest match of each other one.
    fn write_meanings(&mut self, states: &[LexState]) {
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
        pending.make_contiguous().sort_by_key(|&it| begun[it]);
        while let Some(state) = pending.pop_front() {
            for &source in &sources[state] {
                if begun[source].is_none() {
                    begun[source] = begun[state];
                    pending.push_back(source);
                }
            }
        }
        for &state in &self.stored {
            self.draft.accepts.push(self.outcomes[state.index()]);
            self.draft
                .begun
                .push(begun[state].expect("a regex has no dead end"));
        }
    }
}
