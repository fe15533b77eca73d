//! The records that describe productions and items.

use crate::array::{Record, Words, narrow};
use crate::index::Nonterminal;
use alloc::vec::Vec;

/// What the parser needs to know to update its stack of states when it reduces by a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The number of symbols on the right side.
    pub length: usize,
    pub lhs: Nonterminal,
}

impl Record for Reduction {
    const WORDS: usize = 2;

    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        Self {
            length: words.get(at) as usize,
            lhs: Record::read(words, at + 1),
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        out.push(narrow(self.length));
        self.lhs.write(out);
    }
}

/// A kernel item of a state. Panic-mode recovery uses these to find the rules that are in progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KernelItem {
    pub lhs: Nonterminal,
    /// The number of symbols before the dot.
    pub dot: usize,
    /// The symbol after the dot, if it is a nonterminal.
    pub next: Option<Nonterminal>,
}

impl Record for KernelItem {
    const WORDS: usize = 3;

    fn read(words: Words, at: usize) -> Self {
        Self {
            lhs: Record::read(words, at),
            dot: words.get(at + 1) as usize,
            next: Record::read(words, at + 2),
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        self.lhs.write(out);
        out.push(narrow(self.dot));
        self.next.write(out);
    }
}
