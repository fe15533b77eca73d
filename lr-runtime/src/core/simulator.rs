//! Simulates the parser on states alone, to learn what it would do with a token.
//!
//! LALR tables merge states and have default reductions, so a state may call for a reduction on a
//! token that then turns out to be an error. The only exact way to know whether a token can be
//! shifted is to follow those reductions. A simulation does that on a *fork*: an imaginary stack
//! that shares its lower part with the real one. It runs no action and changes nothing.
//!
//! The forks of one [`Simulator`] form a tree whose trunk is the real stack, so a fork is just two
//! numbers and can be copied freely. With the help of [`shortcuts`](super::shortcuts), a simulation
//! takes constant time, amortized over the parse.

use super::numbering::Numbering;
use super::shortcuts::{Origin, PendingGoto, Shortcut, ShortcutsRef};
use super::stack::{BLOCK, Stack, Top};
use alloc::vec::Vec;
use core::cell::Cell;
use lr_tables::{Action, Nonterminal, Production, Reduction, State, Tables, Terminal};

/// Identifies a sequence of states, such as those below the top of a fork.
///
/// A value `n` that is at most the length of the real stack stands for its lowest `n` states. A
/// larger value refers to a [`Link`], which holds a state that some fork has pushed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StackTail(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fork {
    pub tail: StackTail,
    pub top: State,
}

/// A fork that is the tail of other forks.
struct Link {
    fork: Fork,
    /// The number of states in `fork`, including its top.
    length: usize,
}

/// The loop of every simulation. It applies `reduce` for as long as the tables call for a
/// reduction, and returns the fork that results with the action that comes next.
///
/// With no lookahead it makes only default reductions. It gives up if `reduce` does.
#[cfg_attr(not(debug_assertions), inline(always))]
fn simulate(
    tables: &Tables,
    mut fork: Fork,
    lookahead: Option<Terminal>,
    mut reduce: impl FnMut(Fork, Production) -> Option<Fork>,
) -> Option<(Fork, Action)> {
    loop {
        let action = match lookahead {
            Some(terminal) => tables.action(fork.top, terminal),
            None => (tables.default_reduction(fork.top)).map_or(Action::Error, Action::Reduce),
        };
        let Action::Reduce(production) = action else {
            return Some((fork, action));
        };
        fork = reduce(fork, production)?;
    }
}

/// The action that follows the reductions for a terminal, if it can be found without a
/// [`Simulator`]. That is so if none of those reductions is by an empty production or pops below
/// the stack's window.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn simulate_quickly(
    tables: &Tables,
    stack: &Stack,
    top: Top,
    terminal: Terminal,
) -> Option<Action> {
    let fork = Fork {
        tail: StackTail(top.depth),
        top: top.state,
    };
    let (_, action) = simulate(
        tables,
        fork,
        Some(terminal),
        #[inline(always)]
        |fork, production| {
            let reduction = tables.reduction(production);
            let tail = StackTail(fork.tail.0 - reduction.length.checked_sub(1)?);
            let top = tables.goto(stack.state_in_window(tail.0 - 1)?, reduction.lhs);
            Some(Fork { tail, top })
        },
    )?;
    Some(action)
}

pub struct Simulator<'a> {
    pub tables: &'static Tables,
    pub stack: &'a Stack,
    pub shortcuts: ShortcutsRef<'a>,
    links: Vec<Link>,
    /// If this is present, it numbers the links, so that no two of them are equal.
    interned: Option<Numbering>,
    /// The points of the present chain of reductions from which a shortcut will be stored.
    waypoints: Vec<Origin>,
    /// The number of links that have been followed. Shortcuts exist only on the real stack, so a caller
    /// that pushes many states on its forks must limit this work itself.
    pub links_followed: Cell<usize>,
}

impl<'a> Simulator<'a> {
    pub fn new(tables: &'static Tables, stack: &'a Stack, shortcuts: ShortcutsRef<'a>) -> Self {
        Self {
            tables,
            stack,
            shortcuts,
            links: Vec::new(),
            interned: None,
            waypoints: Vec::new(),
            links_followed: Cell::new(0),
        }
    }

    /// Makes forks with the same states compare equal, so that a search can tell where it has been.
    pub fn interning(mut self) -> Self {
        self.interned = Some(Numbering::default());
        self
    }

    /// The fork that equals the real stack.
    #[inline]
    pub fn root(&self) -> Fork {
        Fork {
            tail: StackTail(self.stack.top.depth),
            top: self.stack.top.state,
        }
    }

    #[inline]
    fn link(&self, tail: StackTail) -> Option<&Link> {
        let real_length = self.stack.top.depth + 1;
        self.links.get(tail.0.checked_sub(real_length + 1)?)
    }

    /// The number of states in a tail.
    #[inline]
    pub fn length(&self, tail: StackTail) -> usize {
        self.link(tail).map_or(tail.0, |link| link.length)
    }

    /// Splits a tail, which must not be empty, into its top state and the rest.
    #[inline]
    pub fn split(&self, tail: StackTail) -> Fork {
        match self.link(tail) {
            Some(link) => {
                self.links_followed.update(|it| it + 1);
                link.fork
            }
            None => Fork {
                tail: StackTail(tail.0 - 1),
                top: self.stack.state(tail.0 - 1),
            },
        }
    }

    /// The inverse of [`split`](Self::split).
    pub fn join(&mut self, fork: Fork) -> StackTail {
        let real_length = self.stack.top.depth + 1;
        if fork.tail.0 < real_length && self.stack.state(fork.tail.0) == fork.top {
            return StackTail(fork.tail.0 + 1);
        }
        let interned = self.interned.as_mut();
        let known = interned.and_then(|it| it.find_or_add(fork.tail.0 as u64, fork.top.0));
        let number = known.unwrap_or_else(|| {
            let length = self.length(fork.tail) + 1;
            self.links.push(Link { fork, length });
            self.links.len() - 1
        });
        StackTail(real_length + 1 + number)
    }

    #[inline]
    pub fn pop(&self, mut tail: StackTail, mut count: usize) -> StackTail {
        while count > 0
            && let Some(link) = self.link(tail)
        {
            (tail, count) = (link.fork.tail, count - 1);
        }
        StackTail(tail.0 - count)
    }

    #[inline]
    pub fn push(&mut self, fork: Fork, top: State) -> Fork {
        let tail = self.join(fork);
        Fork { tail, top }
    }

    /// Makes the reductions that need no lookahead.
    #[inline]
    pub fn reduce_by_default(&mut self, fork: Fork) -> Fork {
        match self.tables.default_reduction(fork.top) {
            Some(_) => self.follow_chain(fork, None).0,
            None => fork,
        }
    }

    /// Shows `observe` each reduction that a lookahead calls for, or else each default one, until it
    /// returns false. This takes no shortcuts.
    pub fn observe_reductions(
        &mut self,
        fork: Fork,
        lookahead: Option<Terminal>,
        mut observe: impl FnMut(Production) -> bool,
    ) {
        simulate(self.tables, fork, lookahead, |fork, production| {
            observe(production).then(|| self.reduce(fork, self.tables.reduction(production)))
        });
    }

    #[inline]
    pub fn reduce(&mut self, fork: Fork, reduction: Reduction) -> Fork {
        let tail = self.pop_right_side(fork, reduction);
        self.take_goto(tail, reduction.lhs)
    }

    #[inline]
    fn pop_right_side(&mut self, fork: Fork, reduction: Reduction) -> StackTail {
        match reduction.length {
            0 => self.join(fork),
            length => self.pop(fork.tail, length - 1),
        }
    }

    #[inline]
    fn take_goto(&self, tail: StackTail, lhs: Nonterminal) -> Fork {
        let top = self.tables.goto(self.split(tail).top, lhs);
        Fork { tail, top }
    }

    /// Makes the reductions that a lookahead calls for. Returns the fork that results, and the action
    /// that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_for(&mut self, fork: Fork, lookahead: Terminal) -> (Fork, Action) {
        // Most terminals that a search tries are shifted or refused at once.
        match self.tables.action(fork.top, lookahead) {
            Action::Reduce(_) => self.follow_chain(fork, Some(lookahead)),
            action => (fork, action),
        }
    }

    /// With no lookahead, this makes only default reductions.
    fn follow_chain(&mut self, fork: Fork, lookahead: Option<Terminal>) -> (Fork, Action) {
        // Shortcuts are looked up and stored only at *waypoints*: the first goto that a chain takes
        // in each block below the stack's window. Two chains that have joined therefore have the same
        // waypoints, and meet one within a block of where they joined.
        let mut next_waypoint = self.stack.floor();
        let simulated = simulate(self.tables, fork, lookahead, |fork, production| {
            let reduction = self.tables.reduction(production);
            let (mut tail, mut lhs) = (self.pop_right_side(fork, reduction), reduction.lhs);
            if tail.0 <= next_waypoint {
                (tail, lhs) = self.pass_waypoint(tail, lhs, lookahead);
                next_waypoint = (tail.0 - 1) / BLOCK * BLOCK;
            }
            Some(self.take_goto(tail, lhs))
        });
        if !self.waypoints.is_empty() {
            self.store_shortcuts();
        }
        simulated.unwrap_or((fork, Action::Error))
    }

    /// Returns the goto to go on with, which is the end of a shortcut if one begins here.
    #[cold]
    fn pass_waypoint(
        &mut self,
        tail: StackTail,
        lhs: Nonterminal,
        lookahead: Option<Terminal>,
    ) -> (StackTail, Nonterminal) {
        let stack = self.stack;
        let origin = |goto: PendingGoto| {
            let version = stack.version(goto.stack as usize)?;
            Some(Origin {
                goto,
                version,
                lookahead,
            })
        };
        let here = origin(PendingGoto {
            stack: tail.0 as u64,
            lhs,
        });
        self.waypoints.extend(here);
        let Some(Shortcut::To(end)) = here.and_then(|it| self.shortcuts.find(it)) else {
            return (tail, lhs);
        };
        self.waypoints.extend(origin(end));
        (StackTail(end.stack as usize), end.lhs)
    }

    #[cold]
    fn store_shortcuts(&mut self) {
        // With fewer than three waypoints, the chain either took an existing shortcut or is too
        // short to need one.
        if let [earlier @ .., last] = &self.waypoints[..]
            && earlier.len() > 1
        {
            for &origin in earlier {
                self.shortcuts.store(origin, Shortcut::To(last.goto));
            }
        }
        self.waypoints.clear();
    }

    /// Finds the fork whose top would shift or accept a terminal, after the reductions for it.
    /// The error is the fork whose top has no single action for it.
    pub fn shifting_fork(&mut self, fork: Fork, terminal: Terminal) -> Result<Fork, Fork> {
        let (fork, action) = self.reduce_for(fork, terminal);
        match action {
            Action::Shift(_) if terminal == self.tables.sizes.end() && !self.accepts(fork) => {
                Err(fork)
            }
            Action::Error => Err(fork),
            _ => Ok(fork),
        }
    }

    /// With `%end`, a rule may shift the end of input, which stays the lookahead. Some rules would do
    /// that for ever, so the simulation reports an error after a number of shifts that is
    /// proportional to the depth of the stack.
    #[cold]
    fn accepts(&mut self, mut fork: Fork) -> bool {
        const SHIFTS_PER_SYMBOL: usize = 4;
        const SPARE_SHIFTS: usize = 64;
        for _ in 0..SHIFTS_PER_SYMBOL * self.length(fork.tail) + SPARE_SHIFTS {
            match self.reduce_for(fork, self.tables.sizes.end()) {
                (reduced, Action::Shift(next)) => fork = self.push(reduced, next),
                (_, action) => return action == Action::Accept,
            }
        }
        false
    }
}
