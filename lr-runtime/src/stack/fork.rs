//! Forks of the stack, on which the driver runs with no actions, to see what tokens would do.
//!
//! They form a tree whose trunk is the real stack, so a fork is two numbers, and copying it is
//! free.

use super::numbering::Numbering;
use super::shortcuts::{Access, SPACING, Waypoint};
use crate::branches::Graph;
use crate::driver::{Blocked, Driver, Shift, Sink, States, Stop};
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Action, Production, State, Tables, Terminal};

/// The states under a fork's top: so many of the real stack, or past those, a [`Link`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct Under(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fork {
    under: Under,
    pub top: State,
}

impl Fork {
    /// The fork in 48 bits. A state has 16, and whoever asks has checked that the rest fits.
    pub fn key(self) -> u64 {
        (self.under.0 as u64) << 16 | u64::from(self.top.0)
    }
}

/// A fork that has had something pushed on it.
struct Link {
    fork: Fork,
    depth: usize,
}

/// All that the tables need to know of a token.
#[derive(Clone, Copy)]
pub struct Class {
    pub terminal: Terminal,
    /// How many of the terminal's fallbacks, one after the other, match the token too.
    pub fallbacks: usize,
}

impl Class {
    pub fn only(terminal: Terminal) -> Self {
        Self {
            terminal,
            fallbacks: 0,
        }
    }

    /// What the token is taken as. If nothing fits, that is its own terminal.
    #[inline(always)]
    pub fn choose(self, tables: &Tables, mut fits: impl FnMut(Terminal) -> bool) -> Terminal {
        match self.fallbacks {
            0 => self.terminal,
            _ => self
                .terminals(tables)
                .find(|&it| fits(it))
                .unwrap_or(self.terminal),
        }
    }

    /// What the token may be taken as, in the order to try.
    pub fn terminals(self, tables: &Tables) -> impl Iterator<Item = Terminal> {
        core::iter::successors(Some(self.terminal), |&it| tables.fallback(it))
            .take(self.fallbacks + 1)
    }
}

pub struct Forks<'a> {
    pub tables: &'static Tables,
    /// The fork that is the real stack.
    pub root: Fork,
    real: &'a [State],
    links: Vec<Link>,
    /// Present if equal stacks must be equal forks.
    numbering: Option<Numbering>,
    shortcuts: Access<'a>,
    /// What the present step has passed.
    waypoints: Vec<Waypoint>,
}

impl<'a> Forks<'a> {
    #[inline(always)]
    pub(super) fn new(
        tables: &'static Tables,
        real: &'a [State],
        top: State,
        shortcuts: Access<'a>,
    ) -> Self {
        let under = Under(real.len());
        Self {
            tables,
            root: Fork { under, top },
            real,
            links: Vec::new(),
            numbering: None,
            shortcuts,
            waypoints: Vec::new(),
        }
    }

    /// Makes equal stacks equal forks, so that a search can tell where it has been.
    pub fn merging(mut self) -> Self {
        self.numbering = Some(Numbering::default());
        self
    }

    #[inline(always)]
    fn link(&self, under: Under) -> Option<&Link> {
        self.links.get(under.0.checked_sub(self.real.len() + 1)?)
    }

    pub fn depth(&self, fork: Fork) -> usize {
        self.link(fork.under)
            .map_or(fork.under.0, |link| link.depth)
    }

    /// What popping down to `under` leaves.
    #[inline(always)]
    fn open(&self, under: Under) -> Fork {
        match self.link(under) {
            Some(link) => link.fork,
            None => Fork {
                under: Under(under.0 - 1),
                top: self.real[under.0 - 1],
            },
        }
    }

    /// The reverse of `open`.
    fn close(&mut self, fork: Fork) -> Under {
        if self.real.get(fork.under.0) == Some(&fork.top) {
            return Under(fork.under.0 + 1);
        }
        let numbering = self.numbering.as_mut();
        let known = numbering.and_then(|numbering| numbering.find_or_add(fork.key(), 0));
        let number = known.unwrap_or_else(|| {
            let depth = self.depth(fork) + 1;
            self.links.push(Link { fork, depth });
            self.links.len() - 1
        });
        Under(self.real.len() + 1 + number)
    }

    /// The real stack, popped to `depth`, with `top` pushed on it.
    pub fn pushed_at(&mut self, depth: usize, top: State) -> Fork {
        let under = if depth == self.real.len() {
            self.close(self.root)
        } else {
            Under(depth + 1)
        };
        Fork { under, top }
    }

    /// Runs the driver on a fork, and returns what became of that too.
    #[inline(always)]
    pub fn drive<R>(
        &mut self,
        fork: Fork,
        steps: impl FnOnce(&mut Driver<Branch<'_, 'a>, Nothing>) -> Result<R, Stop<Infallible>>,
    ) -> Option<(Fork, R)> {
        let tables = self.tables;
        let branch = Branch {
            fork,
            opened: None,
            // A short run meets no waypoint, even if it begins just over a multiple.
            floor: (self.real.len() / SPACING).saturating_sub(1) * SPACING,
            forks: self,
        };
        let mut driver = Driver::new(tables, branch, Nothing);
        let result = steps(&mut driver);
        let fork = driver.stack.fork;
        if !self.waypoints.is_empty() {
            self.learn();
        }
        Some((fork, result.ok()?))
    }

    #[cold]
    fn learn(&mut self) {
        for run in self.waypoints.chunk_by(|a, b| a.lookahead == b.lookahead) {
            self.shortcuts.learn(run);
        }
        self.waypoints.clear();
    }

    /// The state that would shift or accept `terminal`, after any reductions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn taker(&mut self, fork: Fork, terminal: Terminal) -> Option<State> {
        let (reduced, action) = self.drive(fork, |driver| driver.reduce_for(terminal))?;
        let sizes = &self.tables.sizes;
        match action {
            Action::Error if sizes.lookahead > 1 => Graph::taker_from(self, reduced, terminal),
            Action::Shift(_) if sizes.shifts_end && terminal == sizes.end() => {
                self.accepts_in_the_end(reduced).then_some(reduced.top)
            }
            _ => (action != Action::Error).then_some(reduced.top),
        }
    }

    /// The end of input comes again as often as it is shifted. Rules that would shift it for ever
    /// are taken to refuse it.
    #[cold]
    fn accepts_in_the_end(&mut self, fork: Fork) -> bool {
        let end = self.tables.sizes.end();
        let most = 4 * self.depth(fork) + 64;
        let accepted = self.drive(fork, |driver| {
            for _ in 0..most {
                match driver.reduce_for(end)? {
                    Action::Shift(next) => driver.shift(next, end, ())?,
                    action => return Ok(action == Action::Accept),
                }
            }
            Ok(false)
        });
        accepted.is_some_and(|(_, is_accepted)| is_accepted)
    }

    pub fn popped(&self, fork: Fork, count: usize) -> Fork {
        (0..count).fold(fork, |fork, _| self.open(fork.under))
    }

    pub fn pushed(&mut self, fork: Fork, top: State) -> Fork {
        let under = self.close(fork);
        Fork { under, top }
    }
}

/// One fork, as the driver moves it.
pub struct Branch<'f, 'a> {
    forks: &'f mut Forks<'a>,
    fork: Fork,
    /// What `fork` was opened from by a pop, which spares the next push closing it.
    opened: Option<Under>,
    /// The next waypoint is where the fork has fewer real states than this.
    floor: usize,
}

impl States for Branch<'_, '_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.fork.top
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.forks.depth(self.fork)
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        for _ in 0..count {
            self.opened = Some(self.fork.under);
            self.fork = self.forks.open(self.fork.under);
        }
    }

    #[inline(always)]
    fn push(&mut self, top: State) -> Result<(), Blocked> {
        let under = match self.opened.take() {
            Some(under) => under,
            None => self.forks.close(self.fork),
        };
        self.fork = Fork { under, top };
        Ok(())
    }

    #[inline(always)]
    fn skip_ahead(&mut self, lookahead: Option<Terminal>) {
        if self.fork.under.0 >= self.floor {
            return;
        }
        let Forks {
            shortcuts,
            waypoints,
            ..
        } = self.forks;
        let here = Waypoint {
            depth: self.fork.under.0,
            top: self.fork.top,
            lookahead,
        };
        let known = shortcuts.find(here);
        waypoints.extend([here].into_iter().chain(known));
        let Waypoint { depth, top, .. } = known.unwrap_or(here);
        self.fork = Fork {
            under: Under(depth),
            top,
        };
        self.floor = depth / SPACING * SPACING;
    }
}

/// The sink that runs no action.
pub struct Nothing;

impl Sink for Nothing {
    type Error = Infallible;

    #[inline(always)]
    fn reduce(&mut self, _: Production, _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}

impl Shift<()> for Nothing {
    #[inline(always)]
    fn shift(&mut self, _: Terminal, (): (), _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}
