//! Remembers where long chains of simulated reductions lead, which keeps simulation linear.
//!
//! In a right-recursive list, trying one token can reduce the whole stack, and so can trying the
//! next. But a chain of reductions depends only on its lookahead and on the stack below it. So once
//! a chain has been followed, a later one that joins it can skip to its end, for as long as that
//! part of the stack is unchanged. Leo's optimization does the same for Earley parsers.

use super::numbering::Numbering;
use super::stack::Version;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
use lr_tables::{MessageId, Nonterminal, Terminal};

/// A point in a chain of reductions. A right side has been popped, and the goto is about to be taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PendingGoto {
    /// Identifies the stack that is left. For a part of the real stack, it is the number of states. A
    /// strategy that has stacks of its own numbers those in a range that this cannot reach.
    pub stack: u64,
    pub lhs: Nonterminal,
}

/// What is known of the chain of reductions that begins at some goto.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    /// The lookahead can be shifted only by way of this later goto.
    To(PendingGoto),
    /// The lookahead cannot be shifted.
    DeadEnd,
    /// This is the best `%message` that reductions lead to. The search for messages stores these
    /// under lookaheads of its own, so a simulation never finds one.
    Message(Option<ApplicableMessage>),
}

/// A `%message` that applies to a syntax error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ApplicableMessage {
    pub id: MessageId,
    /// How far up the stack its alternative begins.
    pub start: usize,
}

/// The beginning of a shortcut.
#[derive(Clone, Copy)]
pub struct Origin {
    pub goto: PendingGoto,
    /// The version of the goto's stack. A shortcut that was found for another version is ignored.
    pub version: Version,
    /// This is `None` in a chain of default reductions.
    pub lookahead: Option<Terminal>,
}

impl Origin {
    fn key(&self) -> (u64, u32) {
        let lookahead = self.lookahead.map_or(0, |terminal| terminal.0 + 1);
        (self.goto.stack, self.goto.lhs.0 << 16 | lookahead)
    }
}

#[derive(Default)]
pub struct Shortcuts {
    origins: Numbering,
    shortcuts: Vec<(Version, Shortcut)>,
    /// It is an atomic and not a `Cell`, so that a parser is `Sync`.
    has_unstored: AtomicBool,
}

impl Shortcuts {
    /// Whether a shortcut was found through [`ShortcutsRef::Shared`] since this was last called.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn take_has_unstored(&mut self) -> bool {
        core::mem::take(self.has_unstored.get_mut())
    }
}

/// A borrow of the shortcuts.
pub enum ShortcutsRef<'a> {
    Exclusive(&'a mut Shortcuts),
    /// `Parser::expected` and `Parser::accepts` take `&self`, so they cannot store what they find.
    /// They only note that they found something, and the next `push` finds it again and stores it.
    Shared(&'a Shortcuts),
}

impl ShortcutsRef<'_> {
    pub fn find(&self, origin: Origin) -> Option<Shortcut> {
        let all: &Shortcuts = match self {
            Self::Exclusive(all) => all,
            Self::Shared(all) => all,
        };
        let (high, low) = origin.key();
        let (version, shortcut) = all.shortcuts[all.origins.find(high, low)?];
        (version == origin.version).then_some(shortcut)
    }

    pub fn store(&mut self, origin: Origin, shortcut: Shortcut) {
        let (high, low) = origin.key();
        match self {
            Self::Exclusive(all) => match all.origins.find_or_add(high, low) {
                Some(number) => all.shortcuts[number] = (origin.version, shortcut),
                None => all.shortcuts.push((origin.version, shortcut)),
            },
            Self::Shared(all) => all.has_unstored.store(true, Ordering::Relaxed),
        }
    }
}
