//! [`Glr`], the strategy that hands each token either to the driver or to the graph.

use super::forest::ChildrenId;
use super::graph::Graph;
use super::level::{Level, LevelBuilder};
use super::merge::Merge;
use super::replay::Replay;
use super::tentative::{Tentative, Waiting, lookahead_start};
use crate::core::error::Name;
use crate::core::interface::{
    Actions, ErrorOf, Lexeme, Session, Shiftable, Stop, Strategy, TokenSource,
};
use crate::core::session::Halt;
use crate::core::simulator::{Fork, Simulator};
use crate::core::trace::{Step, Tracer};
use alloc::boxed::Box;
use alloc::vec::Vec;
use lr_tables::{Action, State, Terminal};

/// The lookahead of `lr3`. Up to this many tokens after a conflict, the parser checks whether the
/// conflict has been resolved although later ones have not.
const BOUNDED_LOOKAHEAD: u32 = 3;

/// The strategy for tables that hold conflicts.
pub struct Glr;

/// What [`Glr`] keeps in the session.
pub struct GlrData<G: Actions, Token> {
    /// This is made at the first conflict.
    tentative: Option<Box<Tentative>>,
    /// While there are any of these, the real stack stands still.
    waiting: Vec<Waiting<Token, G::Position>>,
    /// The errors for ambiguities that have not been reported yet.
    pub ambiguities: Vec<ErrorOf<G>>,
    /// Whether to go on with one derivation after an ambiguity. If not, the rest of the input is
    /// parsed on states alone, because a syntax error in it would mean that it has no derivation.
    pub tolerates_ambiguity: bool,
    /// The number of waiting tokens that were dropped unshifted, if the last replay failed.
    pub dropped_tokens: usize,
}

impl<G: Actions, Token> Default for GlrData<G, Token> {
    #[inline]
    fn default() -> Self {
        Self {
            tentative: None,
            waiting: Vec::new(),
            ambiguities: Vec::new(),
            tolerates_ambiguity: false,
            dropped_tokens: 0,
        }
    }
}

impl<G: Actions, Token> GlrData<G, Token> {
    /// The graph, if tokens are waiting.
    #[inline]
    pub fn graph(&self) -> Option<&Graph> {
        let graph = &self.tentative.as_ref()?.graph;
        (graph.level > 0).then_some(graph)
    }

    #[inline]
    fn runs_actions(&self) -> bool {
        self.ambiguities.is_empty() || self.tolerates_ambiguity
    }

    #[inline]
    fn can_use_driver(&self) -> bool {
        self.waiting.is_empty() && self.runs_actions()
    }
}

impl<G: Merge<Strategy = Self>> Strategy<G> for Glr {
    type Data<Token> = GlrData<G, Token>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull<S: TokenSource<G>>(
        session: &mut Session<'_, G, S::Token, impl Tracer>,
        source: &mut S,
    ) -> Result<(), ErrorOf<G>> {
        loop {
            while !session.strategy.can_use_driver() {
                let Some(lexeme) = source.next(&mut session.driver()) else {
                    return Ok(());
                };
                let (terminal, span) = (lexeme.terminal, lexeme.span);
                Self::postpone(&mut session.strategy, lexeme);
                if let Err(stop) = take_waiting(session) {
                    return Err(session.error(stop, terminal, span));
                }
                session.progress.last_span = span;
            }
            let Err(mut halt) = session.run(source) else {
                return Ok(());
            };
            if matches!(halt.stop, Stop::NoAction) && session.tables().has_conflicts() {
                match take_waiting(session) {
                    Ok(()) => continue,
                    Err(Stop::NoAction) => {}
                    Err(stop) => {
                        let unshifted = None;
                        halt = Halt { stop, unshifted };
                    }
                }
            }
            return Err(session.error_after_run(halt));
        }
    }

    #[inline]
    fn push<Token: Shiftable<G>, K: Shiftable<G> + Into<Option<Token>>>(
        session: &mut Session<'_, G, Token, impl Tracer>,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>> {
        if session.strategy.can_use_driver() {
            match session.step(lexeme) {
                Err(Stop::NoAction) if !session.strategy.waiting.is_empty() => {}
                result => return result,
            }
        } else {
            Self::postpone(&mut session.strategy, lexeme);
        }
        take_waiting(session)
    }

    fn finish(session: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>> {
        let tables = session.tables();
        if !tables.has_conflicts() {
            return session.accept();
        }
        if session.strategy.can_use_driver() && !session.can_shift(tables.sizes.end()) {
            return Err(Stop::NoAction);
        }
        session.strategy.waiting.push(Lexeme {
            terminal: tables.sizes.end(),
            span: session.progress.end(),
            token: None,
        });
        take_waiting(session)?;
        let data = &mut session.strategy;
        match (!data.runs_actions()).then(|| data.ambiguities.pop()) {
            Some(Some(error)) => Err(Stop::Failed(Box::new(error))),
            _ => Ok(()),
        }
    }

    #[inline]
    fn postpone<Token>(
        data: &mut GlrData<G, Token>,
        lexeme: Lexeme<impl Into<Option<Token>>, G::Position>,
    ) {
        data.waiting.push(Lexeme {
            terminal: lexeme.terminal,
            span: lexeme.span,
            token: lexeme.token.into(),
        });
    }

    #[inline]
    fn tentative_top<Token>(data: &GlrData<G, Token>) -> Option<State> {
        let graph = data.graph()?;
        Some(graph.node(*graph.heads.first()?)?.state)
    }

    fn shifting_state<Token>(
        data: &GlrData<G, Token>,
        simulator: &mut Simulator<'_>,
        terminal: Terminal,
    ) -> Option<State> {
        match data.graph() {
            Some(graph) => shifting_state_in(graph, simulator, terminal),
            None => shifting_state_after(simulator.root(), simulator, terminal),
        }
    }
}

fn shifting_state_in(
    graph: &Graph,
    simulator: &mut Simulator,
    terminal: Terminal,
) -> Option<State> {
    let mut level = Level::default();
    LevelBuilder::new(&mut level, simulator, graph, None, terminal).build();
    level.shifting_state
}

/// The state that would shift or accept a terminal on a fork, by any way through the conflicts.
pub fn shifting_state_after(
    fork: Fork,
    simulator: &mut Simulator,
    terminal: Terminal,
) -> Option<State> {
    let at_conflict = match simulator.shifting_fork(fork, terminal) {
        Ok(shifting) => return Some(shifting.top),
        Err(stopped) => stopped,
    };
    let first_action = simulator.tables.conflict(at_conflict.top, terminal).next();
    if let Action::Shift(_) = first_action? {
        return Some(at_conflict.top);
    }
    let mut graph = Graph::default();
    graph.reset(simulator.join(at_conflict));
    shifting_state_in(&graph, simulator, terminal)
}

/// Takes the waiting tokens that the graph has not shifted yet. Only the last of them can be a
/// syntax error, and it is then removed again.
#[inline(never)]
fn take_waiting<G: Merge<Strategy = Glr>, Token: Shiftable<G>>(
    session: &mut Session<'_, G, Token, impl Tracer>,
) -> Result<(), Stop<G>> {
    // These are taken out of the session so that the driver can borrow it.
    let mut tentative = session.strategy.tentative.take().unwrap_or_default();
    let mut waiting = core::mem::take(&mut session.strategy.waiting);
    let mut result = Ok(());
    while result.is_ok() && (tentative.graph.level as usize) < waiting.len() {
        result = take_next(session, &mut tentative, &mut waiting);
    }
    session.strategy.tentative = Some(tentative);
    session.strategy.waiting = waiting;
    result
}

#[inline]
fn take_next<G: Merge<Strategy = Glr>, Token: Shiftable<G>, T: Tracer>(
    session: &mut Session<'_, G, Token, T>,
    tentative: &mut Tentative,
    waiting: &mut Vec<Waiting<Token, G::Position>>,
) -> Result<(), Stop<G>> {
    let tables = session.tables();
    let next = &waiting[tentative.graph.level as usize];
    let terminal = next.terminal;
    if tentative.graph.level == 0 && session.strategy.runs_actions() {
        // The graph begins at the first conflict, so the reductions before that are made for real.
        session
            .values
            .set_lookahead(lookahead_start(tables, Some(next)));
        if session.driver().reduce_for(terminal)? == Action::Accept {
            waiting.clear();
            return Ok(());
        }
    }
    let is_shifted = tentative.add_level(&mut session.simulator().0, terminal);
    if T::TRACES {
        trace_splits(session, &tentative.level, terminal);
    }
    if !is_shifted {
        waiting.pop();
        return Err(Stop::NoAction);
    }
    let Tentative { graph, forest, .. } = tentative;
    let (level, depth) = (graph.level, session.stack.top.depth);
    if graph.is_one_stack() && !forest.is_too_large() {
        let head = graph.heads[0];
        let stack = tentative.stack_of(head);
        return replay(session, tentative, waiting, stack, level, true);
    }
    if depth + level as usize > session.stack.limit() || forest.is_too_large() {
        return Err(Stop::TooDeep);
    }
    // In a list where each conflict comes before the last one is resolved, there is never just one
    // stack. Without this, the whole list would wait.
    if level <= BOUNDED_LOOKAHEAD
        && tentative.has_later_conflict
        && let Some(stack) = tentative.agreed_first_level()
    {
        return replay(session, tentative, waiting, Some(stack), 1, true);
    }
    Ok(())
}

fn trace_splits<G: Actions, Token>(
    session: &mut Session<'_, G, Token, impl Tracer>,
    level: &Level,
    terminal: Terminal,
) {
    for &(state, branches) in &level.splits {
        session.trace(|tables| {
            let state = tables.reported_state(state).index();
            match Name::of(tables, terminal).as_str() {
                Some(token) if branches > 0 => Step::Split {
                    state,
                    token,
                    branches,
                },
                token => Step::Die { state, token },
            }
        });
    }
}

/// Makes a stack of the graph the real one, and discards the graph. That stack has taken the first
/// `level` tokens, and any others go on waiting.
fn replay<G: Merge<Strategy = Glr>, Token: Shiftable<G>>(
    session: &mut Session<'_, G, Token, impl Tracer>,
    tentative: &mut Tentative,
    waiting: &mut Vec<Waiting<Token, G::Position>>,
    stack: Option<ChildrenId>,
    level: u32,
    reports_ambiguity: bool,
) -> Result<(), Stop<G>> {
    let mut replay = Replay {
        session,
        tentative,
        waiting,
        shifted: 0,
    };
    if replay.session.strategy.runs_actions()
        && let Some(error) = replay.resolve(stack)
        && reports_ambiguity
    {
        replay.session.strategy.ambiguities.push(error);
    }
    let result = if replay.tentative.forest.is_too_large() {
        Err(Stop::TooDeep)
    } else if replay.session.strategy.runs_actions() {
        replay.run(stack)
    } else {
        replay.copy_states(stack)
    };
    let shifted = replay.shifted;
    tentative.graph.level = 0;
    if result.is_err() {
        session.strategy.dropped_tokens = waiting.len() - shifted;
        waiting.clear();
        return result;
    }
    waiting.drain(..level as usize);
    match session.strategy.runs_actions() {
        true => session.driver().reduce_by_default::<false>(),
        false => Ok(()),
    }
}

/// Gives up every stack but one, and makes that the real one. The tokens that would have come next
/// might have decided among its derivations, so those do not count as an ambiguity.
pub fn commit<G: Merge<Strategy = Glr>, Token: Shiftable<G>>(
    session: &mut Session<'_, G, Token, impl Tracer>,
) -> Result<(), Stop<G>> {
    let (tables, data) = (session.tables(), &mut session.strategy);
    let head = data.graph().and_then(|it| it.best_head_for_error(tables));
    let (Some(head), Some(mut tentative)) = (head, data.tentative.take()) else {
        return Ok(());
    };
    let mut waiting = core::mem::take(&mut data.waiting);
    let stack = tentative.stack_of(head);
    let level = tentative.graph.level;
    let result = replay(session, &mut tentative, &mut waiting, stack, level, false);
    session.strategy.tentative = Some(tentative);
    result
}
