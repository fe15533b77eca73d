//! Reads the tables that `lr-core` writes.
//!
//! They are one byte string, since every token that a macro emits costs compile time. It is a list of sections,
//! each a length and then that many little-endian 16-bit words. The format is private to one release.
//!
//! The *kind* of a token is its entry in `%token`; after those come the end of input, `error`, and a token that
//! matches no entry. A cell of ACTION or GOTO holds a *code*:
//!
//! | codes, in order | meaning |
//! | --- | --- |
//! | reading states | go there, and read a token |
//! | eager states | go there, and reduce at once |
//! | one for each rule | the same, for a state that is never stored |
//! | one for each rule | reduce |
//! | two | accept; error |
//! | the rest | a list of codes, among which further tokens choose |

use crate::error::Phrase;
use crate::grammar::Reduced;

const NONE: usize = u16::MAX as usize;

#[derive(Clone, Copy)]
pub(crate) struct Words(&'static [[u8; 2]]);

impl Words {
    #[inline(always)]
    const fn at(self, index: usize) -> usize {
        u16::from_le_bytes(self.0[index]) as usize
    }

    /// A number that takes two words.
    #[inline(always)]
    const fn wide(self, index: usize) -> usize {
        (self.at(2 * index) as u32 | (self.at(2 * index + 1) as u32) << 16) as usize
    }

    /// Takes the next section off the front.
    const fn section(&mut self) -> Self {
        let (section, rest) = self.0.split_at(2).1.split_at(self.wide(0));
        self.0 = rest;
        Self(section)
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.0
            .iter()
            .map(|&word| usize::from(u16::from_le_bytes(word)))
    }

    /// For a list that is sorted.
    pub fn contains(self, wanted: usize) -> bool {
        self.0
            .binary_search_by_key(&wanted, |&word| u16::from_le_bytes(word).into())
            .is_ok()
    }
}

/// Lists of words, with where each ends.
#[derive(Clone, Copy)]
struct Lists(Words, Words);

impl Lists {
    fn len(self) -> usize {
        self.0.0.len() / 2
    }

    fn get(self, index: usize) -> Words {
        let start = if index == 0 {
            0
        } else {
            self.0.wide(index - 1)
        };
        Words(&self.1.0[start..self.0.wide(index)])
    }
}

/// A kernel item, as panic mode needs it.
pub(crate) struct KernelItem {
    pub lhs: usize,
    pub dot: usize,
    /// The rule after the dot.
    pub next: Option<usize>,
}

/// The sections of one grammar.
pub struct Tables {
    /// The kind of the end of input, and so the number of the user's tokens.
    pub(crate) end: usize,
    pub(crate) reading: usize,
    pub(crate) states: usize,
    rules: usize,
    packed: bool,
    pub(crate) lookahead: usize,
    /// ACTION by column, or if packed the exceptions of both tables.
    cells: Words,
    /// GOTO by column, or if packed the column that each of `cells` belongs to.
    gotos_or_checks: Words,
    /// Where the exceptions of each state's actions are, and then those of each rule's gotos.
    bases: Words,
    row_defaults: Words,
    /// For each kind, and then for each rule's gotos.
    column_defaults: Words,
    /// For each state, which of `sets` has the kinds that take their column's default.
    set_of: Words,
    sets: Words,
    eager_rules: Words,
    /// Each rule's length, with its top bit for `%errok`, and its left side.
    shapes: Words,
    starts: Words,
    fallbacks: Words,
    choices: Words,
    /// Each state's number in the report.
    origins: Words,
    pub(crate) insertable: Words,
    /// Those of `insertable` that have a value.
    made_up: Words,
    /// For each state, the stack that holds its symbol's value.
    holds: Words,
    /// The rules that have a `%recover`, innermost first.
    pub(crate) recovers: Words,
    kernels: Lists,
    corners: Lists,
    /// Each rule that has a display name, and its FIRST set.
    displayed: Lists,
    /// For each state, those of `recovers` and `displayed` that can begin there.
    begins: Lists,
    /// The kinds, the display names, and for a trace the alternatives and the rules.
    names: &'static [&'static str],
}

impl Tables {
    /// Finds the sections. Generated code calls this at compile time.
    pub const fn new(bytes: &'static [u8], names: &'static [&'static str]) -> Self {
        let mut rest = Words(bytes.as_chunks().0);
        let header = rest.section();
        Self {
            end: header.at(0),
            reading: header.at(1),
            states: header.at(2),
            rules: header.at(3),
            packed: header.at(4) != 0,
            lookahead: header.at(5),
            cells: rest.section(),
            gotos_or_checks: rest.section(),
            bases: rest.section(),
            row_defaults: rest.section(),
            column_defaults: rest.section(),
            set_of: rest.section(),
            sets: rest.section(),
            eager_rules: rest.section(),
            shapes: rest.section(),
            starts: rest.section(),
            fallbacks: rest.section(),
            choices: rest.section(),
            origins: rest.section(),
            insertable: rest.section(),
            made_up: rest.section(),
            holds: rest.section(),
            recovers: rest.section(),
            kernels: Lists(rest.section(), rest.section()),
            corners: Lists(rest.section(), rest.section()),
            displayed: Lists(rest.section(), rest.section()),
            begins: Lists(rest.section(), rest.section()),
            names,
        }
    }

    #[inline(always)]
    pub(crate) fn error_kind(&self) -> usize {
        self.end + 1
    }

    #[inline(always)]
    fn columns(&self) -> usize {
        self.end + 3
    }

    #[inline(always)]
    pub(crate) fn is_shift(&self, code: usize) -> bool {
        code < self.states + self.rules
    }

    /// The rule, if `code` says to reduce.
    #[inline(always)]
    pub(crate) fn reduction(&self, code: usize) -> Option<usize> {
        let rule = code.wrapping_sub(self.states + self.rules);
        if rule < self.rules { Some(rule) } else { None }
    }

    #[inline(always)]
    pub(crate) fn accept(&self) -> usize {
        self.states + 2 * self.rules
    }

    /// The codes to choose among, if `code` is a choice.
    pub(crate) fn choice(&self, code: usize) -> Option<Words> {
        let offset = code.checked_sub(self.accept() + 2)?;
        Some(Words(
            &self.choices.0[offset + 1..][..self.choices.at(offset)],
        ))
    }

    /// The rule that a state reduces without reading a token.
    #[inline(always)]
    pub(crate) fn eager_rule(&self, state: usize) -> usize {
        if self.states > self.reading && state < self.states {
            self.eager_rules.at(state - self.reading)
        } else {
            state - self.states
        }
    }

    /// What any state does with `kind` next: the rule to reduce, or else its code.
    #[inline(always)]
    pub fn next(&self, state: usize, kind: usize) -> Result<usize, usize> {
        if state >= self.reading {
            return Ok(self.eager_rule(state));
        }
        let code = self.action(state, kind);
        match self.reduction(code) {
            Some(rule) => Ok(rule),
            None => Err(code),
        }
    }

    /// The same, with a reduction as its code.
    #[inline(always)]
    pub(crate) fn code(&self, state: usize, kind: usize) -> usize {
        if state >= self.reading {
            self.states + self.rules + self.eager_rule(state)
        } else {
            self.action(state, kind)
        }
    }

    #[inline(always)]
    fn exception(&self, row: usize, column: usize) -> Option<usize> {
        let width = if self.states > self.columns() {
            self.states
        } else {
            self.columns()
        };
        let slot = (self.bases.wide(row) + column).wrapping_sub(width);
        let ours = slot < self.gotos_or_checks.0.len() && self.gotos_or_checks.at(slot) == column;
        if ours {
            Some(self.cells.at(slot))
        } else {
            None
        }
    }

    /// For a reading state. A packed table may reduce on a token that a later state refuses.
    #[inline(always)]
    pub(crate) fn action(&self, state: usize, kind: usize) -> usize {
        if !self.packed {
            return self.cells.at(kind * self.reading + state);
        }
        if self
            .sets
            .at(self.set_of.at(state) * self.columns().div_ceil(16) + kind / 16)
            >> (kind % 16)
            & 1
            != 0
        {
            return self.column_defaults.at(kind);
        }
        match self.exception(state, kind) {
            Some(code) => code,
            None => self.row_defaults.at(state),
        }
    }

    /// The code that a goto leads to.
    #[inline(always)]
    pub fn goto(&self, state: usize, lhs: usize) -> usize {
        if !self.packed {
            return self.gotos_or_checks.at(lhs * self.states + state);
        }
        match self.exception(self.reading + lhs, state) {
            Some(code) => code,
            None => self.column_defaults.at(self.columns() + lhs),
        }
    }

    /// A rule's length and left side.
    #[inline(always)]
    pub fn reduced(&self, rule: usize) -> Reduced {
        Reduced(
            self.shapes.at(2 * rule) & 0x7fff,
            self.shapes.at(2 * rule + 1),
            0,
        )
    }

    #[inline(always)]
    pub(crate) fn ends_quiet(&self, rule: usize) -> bool {
        self.shapes.at(2 * rule) >> 15 != 0
    }

    #[inline(always)]
    pub(crate) fn start(&self, number: usize) -> usize {
        self.starts.at(number)
    }

    #[inline(always)]
    pub(crate) fn fallback(&self, kind: usize) -> Option<usize> {
        if kind < self.fallbacks.0.len() {
            some(self.fallbacks.at(kind))
        } else {
            None
        }
    }

    pub(crate) fn makes_up(&self, kind: usize) -> bool {
        self.made_up.contains(kind)
    }

    pub(crate) fn holds(&self, state: usize) -> Option<usize> {
        some(self.holds.at(state))
    }

    pub(crate) fn kernel(&self, state: usize) -> impl Iterator<Item = KernelItem> {
        let triples = self.kernels.get(state).0.chunks(3).map(Words);
        triples.map(|item| KernelItem {
            lhs: item.at(0),
            dot: item.at(1),
            next: some(item.at(2)),
        })
    }

    /// The rules that `rule` can begin with, itself included.
    pub(crate) fn corners(&self, rule: usize) -> Words {
        self.corners.get(rule)
    }

    pub(crate) fn begins(&self, state: usize, rule: usize) -> bool {
        state < self.states && self.begins.get(state).iter().any(|begun| begun == rule)
    }

    /// Each rule that has a display name: the name, the rule unless it is inlined, and its FIRST set.
    pub(crate) fn displayed(&self) -> impl Iterator<Item = (&'static str, Option<usize>, Words)> {
        (0..self.displayed.len()).map(|index| {
            let list = self.displayed.get(index);
            (
                self.names[self.end + 2 + index],
                some(list.at(0)),
                Words(&list.0[1..]),
            )
        })
    }

    pub(crate) fn phrase(&self, kind: usize) -> Phrase {
        match kind {
            _ if kind == self.end => Phrase::Words(self.names[kind]),
            _ if kind > self.error_kind() => Phrase::Unknown,
            _ => Phrase::Token(self.names[kind]),
        }
    }

    pub(crate) fn name(&self, kind: usize) -> &'static str {
        self.names[kind]
    }

    /// The number by which generated code knows a rule that has a `%recover`.
    pub(crate) fn rule_symbol(&self, rule: usize) -> usize {
        self.end + 2 + rule
    }

    // Only the tables of a trace have these three.

    /// A state's number in the report.
    pub fn origin(&self, state: usize) -> usize {
        self.origins.at(state)
    }

    pub(crate) fn alternative_text(&self, rule: usize) -> &'static str {
        self.names[self.end + 2 + self.displayed.len() + rule]
    }

    pub(crate) fn rule_name(&self, lhs: usize) -> &'static str {
        self.alternative_text(self.rules + lhs)
    }
}

#[inline(always)]
fn some(word: usize) -> Option<usize> {
    if word == NONE { None } else { Some(word) }
}
