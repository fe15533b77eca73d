//! The records of several words.

use crate::array::{Record, Words, narrow};
use crate::index::Nonterminal;
use alloc::vec::Vec;

/// All that the stack of states needs to know of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// How many symbols its right side has.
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

/// An item of a state's kernel, as panic mode needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KernelItem {
    pub lhs: Nonterminal,
    /// How many symbols come before the dot.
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
