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
use crate::core::session::StoppedRun;
use crate::core::simulator::{Fork, Simulator};
use crate::core::trace::{Step, Tracer};
use alloc::boxed::Box;
use alloc::vec::Vec;
use lr_tables::{Action, State, Terminal};

/// The lookahead of `lr3`. Up to this many tokens after a conflict, the parser checks whether the
/// first conflict is decided, even if later conflicts are still open.
const BOUNDED_LOOKAHEAD: u32 = 3;

/// The strategy for tables that hold conflicts. The `lr` command also uses it for tables that have
/// none, since it cannot choose a type when it runs.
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
    /// parsed on states alone, because a syntax error in it is reported instead of the ambiguity.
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
        (graph.tokens_shifted > 0).then_some(graph)
    }

    /// Returns false once an ambiguity has been found, unless ambiguities are tolerated. From then
    /// on, only the stack of states is kept up to date.
    #[inline]
    pub fn runs_actions(&self) -> bool {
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
            while !session.strategy_data.can_use_driver() {
                let Some(lexeme) = source.next(&mut session.driver()) else {
                    return Ok(());
                };
                let (terminal, span) = (lexeme.terminal, lexeme.span);
                Self::postpone(&mut session.strategy_data, lexeme);
                if let Err(stop) = advance_graph(session) {
                    return Err(session.error(stop, terminal, span));
                }
                session.progress.last_span = span;
            }
            let Err(mut stopped) = session.run(source) else {
                return Ok(());
            };
            if matches!(stopped.stop, Stop::NoAction) && session.tables().has_conflicts() {
                match advance_graph(session) {
                    Ok(()) => continue,
                    Err(Stop::NoAction) => {}
                    Err(stop) => {
                        let unshifted = None;
                        stopped = StoppedRun { stop, unshifted };
                    }
                }
            }
            return Err(session.error_after_run(stopped));
        }
    }

    #[inline]
    fn push_token<Token: Shiftable<G>, K: Shiftable<G> + Into<Option<Token>>>(
        session: &mut Session<'_, G, Token, impl Tracer>,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>> {
        if session.strategy_data.can_use_driver() {
            match session.step(lexeme) {
                Err(Stop::NoAction) if !session.strategy_data.waiting.is_empty() => {}
                result => return result,
            }
        } else {
            Self::postpone(&mut session.strategy_data, lexeme);
        }
        advance_graph(session)
    }

    fn finish(session: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>> {
        let tables = session.tables();
        if !tables.has_conflicts() {
            return session.accept();
        }
        if session.strategy_data.can_use_driver() && !session.can_shift(tables.sizes.end()) {
            return Err(Stop::NoAction);
        }
        session.strategy_data.waiting.push(Lexeme {
            terminal: tables.sizes.end(),
            span: session.progress.end(),
            token: None,
        });
        advance_graph(session)?;
        let data = &mut session.strategy_data;
        if !data.runs_actions()
            && let Some(error) = data.ambiguities.pop()
        {
            return Err(Stop::Failed(Box::new(error)));
        }
        Ok(())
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

/// Adds a level to the graph for each waiting token that has none yet, and replays as soon as it
/// can. Only the last of those tokens can be a syntax error, and it is then removed again.
#[inline(never)]
fn advance_graph<G: Merge<Strategy = Glr>, Token: Shiftable<G>>(
    session: &mut Session<'_, G, Token, impl Tracer>,
) -> Result<(), Stop<G>> {
    // These are taken out of the session so that the driver can borrow it.
    let mut tentative = session.strategy_data.tentative.take().unwrap_or_default();
    let mut waiting = core::mem::take(&mut session.strategy_data.waiting);
    let mut result = Ok(());
    while result.is_ok() && (tentative.graph.tokens_shifted as usize) < waiting.len() {
        result = take_next(session, &mut tentative, &mut waiting);
    }
    session.strategy_data.tentative = Some(tentative);
    session.strategy_data.waiting = waiting;
    result
}

#[inline]
fn take_next<G: Merge<Strategy = Glr>, Token: Shiftable<G>, T: Tracer>(
    session: &mut Session<'_, G, Token, T>,
    tentative: &mut Tentative,
    waiting: &mut Vec<Waiting<Token, G::Position>>,
) -> Result<(), Stop<G>> {
    let tables = session.tables();
    let next = &waiting[tentative.graph.tokens_shifted as usize];
    let terminal = next.terminal;
    if tentative.graph.tokens_shifted == 0 && session.strategy_data.runs_actions() {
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
    let (level, depth) = (graph.tokens_shifted, session.stack.top.depth);
    if graph.is_one_stack() && !forest.is_too_large() {
        let head = graph.heads[0];
        let stack = tentative.stack_of(head);
        return replay(session, tentative, waiting, stack, level, Ambiguity::Report);
    }
    // Waiting tokens count against `max_depth`, since they take memory as symbols on the stack do.
    if depth + level as usize > session.stack.limit() || forest.is_too_large() {
        return Err(Stop::TooDeep);
    }
    // In a list where each conflict comes before the last one is resolved, there is never just one
    // stack. Without this, the whole list would wait.
    if level <= BOUNDED_LOOKAHEAD
        && tentative.has_later_conflict
        && let Some(stack) = tentative.agreed_first_level()
    {
        return replay(
            session,
            tentative,
            waiting,
            Some(stack),
            1,
            Ambiguity::Report,
        );
    }
    Ok(())
}

fn trace_splits<G: Actions, Token>(
    session: &mut Session<'_, G, Token, impl Tracer>,
    level: &Level,
    terminal: Terminal,
) {
    for &(state, branches) in &level.splits_and_deaths {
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

#[derive(PartialEq)]
enum Ambiguity {
    Report,
    Ignore,
}

/// Makes a stack of the graph the real one, and discards the graph. `stack` lists its edges from the
/// bottom up. It has taken the first `level` tokens, and any others go on waiting.
fn replay<G: Merge<Strategy = Glr>, Token: Shiftable<G>>(
    session: &mut Session<'_, G, Token, impl Tracer>,
    tentative: &mut Tentative,
    waiting: &mut Vec<Waiting<Token, G::Position>>,
    stack: Option<ChildrenId>,
    level: u32,
    ambiguity: Ambiguity,
) -> Result<(), Stop<G>> {
    let mut replay = Replay {
        session,
        tentative,
        waiting,
        shifted: 0,
    };
    if replay.session.strategy_data.runs_actions()
        && let Some(error) = replay.resolve(stack)
        && ambiguity == Ambiguity::Report
    {
        replay.session.strategy_data.ambiguities.push(error);
    }
    let result = if replay.tentative.forest.is_too_large() {
        Err(Stop::TooDeep)
    } else if replay.session.strategy_data.runs_actions() {
        replay.run(stack)
    } else {
        replay.copy_states(stack)
    };
    let shifted = replay.shifted;
    tentative.graph.tokens_shifted = 0;
    if result.is_err() {
        session.strategy_data.dropped_tokens = waiting.len() - shifted;
        waiting.clear();
        return result;
    }
    waiting.drain(..level as usize);
    match session.strategy_data.runs_actions() {
        true => session.driver().reduce_by_default::<false>(),
        false => Ok(()),
    }
}

/// Gives up every stack but one, and makes that the real one. If that stack has several
/// derivations, no ambiguity is reported, because later tokens might have decided among them.
pub fn commit<G: Merge<Strategy = Glr>, Token: Shiftable<G>>(
    session: &mut Session<'_, G, Token, impl Tracer>,
) -> Result<(), Stop<G>> {
    let (tables, data) = (session.tables(), &mut session.strategy_data);
    let head = data.graph().and_then(|it| it.best_head_for_error(tables));
    let (Some(head), Some(mut tentative)) = (head, data.tentative.take()) else {
        return Ok(());
    };
    let mut waiting = core::mem::take(&mut data.waiting);
    let stack = tentative.stack_of(head);
    let level = tentative.graph.tokens_shifted;
    let result = replay(
        session,
        &mut tentative,
        &mut waiting,
        stack,
        level,
        Ambiguity::Ignore,
    );
    session.strategy_data.tentative = Some(tentative);
    result
}
