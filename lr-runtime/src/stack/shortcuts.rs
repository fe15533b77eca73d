//! Remembers where long runs of reductions lead.
//!
//! In a right-recursive list, trying one token can reduce the whole stack, and so can trying the
//! next. But a run depends only on its lookahead and on the stack where it begins, so what a fork
//! found stays true until the real stack is popped below there. With that kept at regular depths,
//! a fork makes a bounded number of reductions that an earlier one made, and the time is linear.

use alloc::collections::BTreeMap;
use core::sync::atomic::{AtomicBool, Ordering};
use lr_tables::{State, Terminal};

/// A run is noted wherever it passes a multiple of this depth.
pub const SPACING: usize = 32;

/// A point in a run, where the fork has nothing of its own but its top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Waypoint {
    /// First, so that the map has the deepest last.
    pub depth: usize,
    pub top: State,
    /// Missing after a shift, where only eager states reduce.
    pub lookahead: Option<Terminal>,
}

#[derive(Default)]
pub struct Shortcuts {
    /// From a waypoint to the last one of its run.
    known: BTreeMap<Waypoint, Waypoint>,
    /// The stack has not changed under this depth since `known` was tidied.
    intact: usize,
    /// An atomic, because `expected` takes `&self` and a parser is `Sync`.
    wanted: AtomicBool,
}

impl Shortcuts {
    #[inline(always)]
    pub fn popped_to(&mut self, depth: usize) {
        self.intact = self.intact.min(depth);
    }

    #[inline(always)]
    pub fn take_wanted(&mut self) -> bool {
        core::mem::take(self.wanted.get_mut())
    }

    fn learn(&mut self, run: &[Waypoint]) {
        while let Some(last) = self.known.last_entry()
            && last.key().depth > self.intact
        {
            last.remove();
        }
        self.intact = usize::MAX;
        if let [earlier @ .., last] = run {
            self.known.extend(earlier.iter().map(|&from| (from, *last)));
        }
    }
}

pub enum Access<'a> {
    Read(&'a Shortcuts),
    Write(&'a mut Shortcuts),
}

impl Access<'_> {
    pub fn find(&self, from: Waypoint) -> Option<Waypoint> {
        let shortcuts: &Shortcuts = match self {
            Self::Read(shortcuts) => shortcuts,
            Self::Write(shortcuts) => shortcuts,
        };
        let to = shortcuts.known.get(&from)?;
        (from.depth <= shortcuts.intact).then_some(*to)
    }

    /// Takes the waypoints that one run passed.
    pub fn learn(&mut self, run: &[Waypoint]) {
        match self {
            // Two are a shortcut that was taken, or a run too short to need one.
            _ if run.len() <= 2 => {}
            Self::Read(shortcuts) => shortcuts.wanted.store(true, Ordering::Relaxed),
            Self::Write(shortcuts) => shortcuts.learn(run),
        }
    }
}
