//! The records that describe productions, items and the places of messages.

use crate::array::{Record, Words, narrow};
use crate::index::{MessageId, Nonterminal};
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

/// One way in which the search for a `%message` goes on from a state: it pops some symbols, and
/// then deals with the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MessageStep {
    pub length: usize,
    pub target: MessageTarget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MessageTarget {
    /// This message applies, and its alternative begins where the popping ended.
    Message(MessageId),
    /// The popped symbols can be reduced to this nonterminal, so the search takes its goto.
    Goto(Nonterminal),
    /// The popped symbol is empty, so the messages of the state below it still apply.
    StateBelow,
}

impl Record for MessageStep {
    const WORDS: usize = 3;

    fn read(words: Words, at: usize) -> Self {
        let target = match (Record::read(words, at + 1), Record::read(words, at + 2)) {
            (Some(message), _) => MessageTarget::Message(message),
            (None, Some(lhs)) => MessageTarget::Goto(lhs),
            (None, None) => MessageTarget::StateBelow,
        };
        let length = words.get(at) as usize;
        Self { length, target }
    }

    fn write(self, out: &mut Vec<u16>) {
        let (message, lhs) = match self.target {
            MessageTarget::Message(message) => (Some(message), None),
            MessageTarget::Goto(lhs) => (None, Some(lhs)),
            MessageTarget::StateBelow => (None, None),
        };
        out.push(narrow(self.length));
        message.write(out);
        lhs.write(out);
    }
}
