//! Where the tables have a choice, the parser follows every action, on states alone.
//!
//! `graph` has the branches, and `round` moves them over one token. `forest` records what they would
//! have done. When one is left, `replay` gives that to the driver, and `merge` evaluates the phrases
//! that have a `%merge`. `lr2` and `lr3` differ from `glr` only in the macro's proof that one is left
//! in time.

mod forest;
mod graph;
mod merge;
mod replay;
mod round;

pub use graph::Graph;

use crate::driver::{Blocked, Stop};
use crate::error::Phrase;
use crate::evaluate::{Generated, Held, Shifted};
use crate::generated::SyntaxError;
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::Forks;
use crate::trace::{Step, Tracer};
use alloc::boxed::Box;
use alloc::vec::Vec;
use forest::Forest;
use lr_tables::{Action, State, Terminal};
use replay::Task;
use round::Round;

/// The lookahead of `lr3`. Up to there, a choice may be decided while later ones are still open.
const NEAR: usize = 3;

/// For each symbol that the stack may hold, the forest may have so many readings.
const READINGS: usize = 16;

/// The state that would shift or accept a terminal, on the real stack or on any open branch.
pub fn taker(forks: &mut Forks, graph: Option<&Graph>, terminal: Terminal) -> Option<State> {
    match graph {
        Some(graph) => graph.taker(forks, terminal),
        None => forks.taker(forks.root, terminal),
    }
}

/// A token that fits, and has not been shifted. The end of input has no token.
struct Waiting<Token, Pos> {
    terminal: Terminal,
    span: Option<Span<Pos>>,
    token: Option<Held<Token, Pos>>,
}

/// It is kept from one choice to the next, for the sake of its memory.
pub struct Branches<Token, Pos> {
    graph: Graph,
    round: Round,
    forest: Forest,
    /// While there are any, the real stack stands still.
    waiting: Vec<Waiting<Token, Pos>>,
    tasks: Vec<Task>,
}

/// What becomes of a phrase with several readings that nothing settles.
pub struct Ambiguity<Pos> {
    /// Those that have not been reported yet.
    pub errors: Vec<SyntaxError<Pos>>,
    /// Recovery goes on with one reading. Otherwise the rest is read on states alone, since a syntax
    /// error in it would mean that there is no reading at all.
    pub is_tolerated: bool,
}

impl<G: Generated, T: Tracer, Token: Shifted<G>> Session<'_, G, T, Token> {
    #[inline(always)]
    pub fn open_graph(&self) -> Option<&Graph> {
        open_graph(&self.branches).filter(|_| G::LOOKS_AHEAD)
    }

    #[inline(always)]
    fn is_muted(&self) -> bool {
        !self.ambiguity.errors.is_empty() && !self.ambiguity.is_tolerated
    }

    /// Whether tokens must go by [`Self::take`], and not straight to the driver.
    #[inline(always)]
    pub fn is_branching(&self) -> bool {
        G::LOOKS_AHEAD && (self.open_graph().is_some() || self.is_muted())
    }

    /// The forks of the real stack, and the branches on it.
    pub fn prospect(&mut self) -> (Forks<'_>, Option<&Graph>) {
        let tables = self.tables();
        (self.stack.forks(tables), open_graph(&self.branches))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fits(&mut self, terminal: Terminal) -> bool {
        if self.open_graph().is_none() {
            return self.stack.fits(self.tables(), terminal);
        }
        let (mut forks, graph) = self.prospect();
        taker(&mut forks, graph, terminal).is_some()
    }

    /// Takes a token or the end of input, unless it is refused, in which case nothing changes.
    pub fn take(
        &mut self,
        terminal: Terminal,
        token: Option<Held<Token, G::Position>>,
    ) -> Result<(), StopOf<G>> {
        if self.open_graph().is_some() {
            return self.branch(terminal, token);
        }
        if !self.fits(terminal) {
            return Err(Stop::Blocked(Blocked::Refused));
        }
        self.look_at(token.as_ref().and_then(Shifted::span));
        loop {
            match self.tables().action(self.stack.top.state, terminal) {
                Action::Reduce(production) => self.reduce(production)?,
                Action::Shift(next) => {
                    self.shift(next, terminal, token)?;
                    return self.reduce_eagerly();
                }
                Action::Accept => return Ok(()),
                Action::Error => return self.branch(terminal, token),
            }
        }
    }

    /// Moves the branches over a token. If none is open, they begin at the top of the real stack.
    #[inline(never)]
    pub fn branch(
        &mut self,
        terminal: Terminal,
        token: Option<Held<Token, G::Position>>,
    ) -> Result<(), StopOf<G>> {
        let mut branches = self.branches.take().unwrap_or_else(|| {
            Box::new(Branches {
                graph: Graph::default(),
                round: Round::default(),
                forest: Forest::default(),
                waiting: Vec::new(),
                tasks: Vec::new(),
            })
        });
        let decided = self.advance(&mut branches, terminal, token);
        self.branches = Some(branches);
        for Waiting {
            terminal, token, ..
        } in decided?
        {
            self.take(terminal, token)?;
        }
        Ok(())
    }

    /// Returns the tokens that must be taken again.
    fn advance(
        &mut self,
        branches: &mut Branches<Token, G::Position>,
        terminal: Terminal,
        token: Option<Held<Token, G::Position>>,
    ) -> Result<Vec<Waiting<Token, G::Position>>, StopOf<G>> {
        let tables = self.tables();
        let Branches {
            graph,
            round,
            forest,
            waiting,
            ..
        } = branches;
        let mut forks = self.stack.forks(tables);
        if waiting.is_empty() {
            graph.begin(forks.root);
            forest.clear();
        }
        let size = forest.size();
        round.run(&mut forks, graph, Some(forest), None, terminal);
        let name = || Phrase::of(tables, terminal).name();
        for &(state, branches) in round.turns.iter().filter(|_| T::TRACES) {
            let state = tables.reported_state(state).index();
            self.tracer.report(|| match name() {
                Some(token) if branches > 0 => Step::Split {
                    state,
                    token,
                    branches,
                },
                token => Step::Die { state, token },
            });
        }
        if !graph.commit(round) {
            forest.truncate(size);
            return Err(Stop::Blocked(Blocked::Refused));
        }
        let span = token.as_ref().and_then(Shifted::span);
        waiting.push(Waiting {
            terminal,
            span,
            token,
        });
        if graph.is_one_stack() {
            return self.replay(branches).map(|()| Vec::new());
        }
        let limit = self.stack.limit;
        if self.stack.top.depth + waiting.len() > limit
            || forest.size().readings > limit.saturating_mul(READINGS).min(1 << 28)
        {
            return Err(Stop::Blocked(Blocked::TooDeep));
        }
        let has_split = round.turns.iter().any(|&(_, branches)| branches > 0);
        match (2..=NEAR).contains(&waiting.len()) && has_split {
            true => self.decide(round, waiting),
            false => Ok(Vec::new()),
        }
    }

    /// If only one action of the first choice can read all that is waiting, takes that. Else a list
    /// in which each choice comes before the last is decided would never leave one branch.
    fn decide(
        &mut self,
        round: &mut Round,
        waiting: &mut Vec<Waiting<Token, G::Position>>,
    ) -> Result<Vec<Waiting<Token, G::Position>>, StopOf<G>> {
        let tables = self.tables();
        let mut forks = self.stack.forks(tables);
        let mut graph = Graph::default();
        let mut survivors =
            tables
                .conflict(forks.root.top, waiting[0].terminal)
                .filter(|&action| {
                    graph.begin(forks.root);
                    let mut first = Some(action);
                    waiting.iter().all(|it| {
                        round.run(&mut forks, &graph, None, first.take(), it.terminal);
                        graph.commit(round)
                    })
                });
        let (Some(action), None) = (survivors.next(), survivors.next()) else {
            return Ok(Vec::new());
        };
        drop(survivors);
        let mut rest = core::mem::take(waiting);
        self.look_at(rest[0].span);
        match action {
            Action::Reduce(production) => self.reduce(production)?,
            Action::Shift(next) => {
                let first = rest.remove(0);
                self.shift(next, first.terminal, first.token)?;
            }
            Action::Accept | Action::Error => {}
        }
        Ok(rest)
    }

    /// Gives up every branch but one, for recovery, which needs the real stack. What was to come
    /// might have decided among its readings, so they are no ambiguity.
    pub fn settle(&mut self) -> Result<(), StopOf<G>> {
        let Some(mut branches) = self.branches.take().filter(|it| !it.waiting.is_empty()) else {
            return Ok(());
        };
        branches.graph.favour_recovery(self.tables());
        let known = self.ambiguity.errors.len();
        let replayed = self.replay(&mut branches);
        self.ambiguity.errors.truncate(known);
        replayed
    }
}

#[inline(always)]
fn open_graph<Token, Pos>(branches: &Option<Box<Branches<Token, Pos>>>) -> Option<&Graph> {
    let branches = branches.as_ref()?;
    (!branches.waiting.is_empty()).then_some(&branches.graph)
}
