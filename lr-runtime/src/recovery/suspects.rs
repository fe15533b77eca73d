//! Decides whether a token that is a [suspect](crate::lexer::suspects) is a bad one, by parsing its
//! window on forks of the stack. In case of doubt it is good, so valid text is never rejected.

use super::conflicts::shifts_through_conflicts;
use super::explorer::MOST_STACKS;
use super::strategy::RecoveryStrategy;
use crate::core::interface::{Lexeme, Session};
use crate::core::simulator::{Fork, Simulator};
use crate::core::trace::Tracer;
use crate::lexer::source::TextSource;
use crate::lexer::suspects::Suspect;
use crate::lexer::tokenizer::{Scanned, Tokenizer};
use crate::lexer::value::{Lexical, TextTokenOf};
use alloc::vec::Vec;
use lr_tables::{Action, Terminal};

/// Reads the next token of a source, unless it is a bad one or a part of one. The source has just
/// withheld that token, or has taken it back.
#[cold]
#[inline(never)]
pub fn next_if_good<'src, G: Lexical<'src, Strategy: RecoveryStrategy<G>>>(
    source: &mut TextSource<'_, '_, 'src, G::Text>,
    session: &mut Session<'_, G, TextTokenOf<'src, G>, impl Tracer>,
) -> Option<Lexeme<TextTokenOf<'src, G>, usize>> {
    let (state, withheld) = (source.state(), source.slow_path.withheld());
    let tokenizer = &mut *source.slow_path.tokenizer;
    let token =
        withheld.unwrap_or_else(|| tokenizer.advance(state, &mut |it| session.can_shift(it)));
    if token.bad_token.is_some() || !session.can_shift(token.terminal) {
        return None;
    }
    if let Some(suspect) = tokenizer.suspect(&token) {
        let (mut simulator, data) = session.simulator();
        let can_shift = |simulator: &mut Simulator, fork, terminal| {
            G::Strategy::shifting_state_after(simulator, fork, terminal).is_some()
        };
        if let Some(forks) = G::Strategy::all_forks(data, &mut simulator)
            && has_error_in_window(tokenizer, &suspect, token, simulator, forks, can_shift)
            && tokenizer.convict(&suspect).is_some()
        {
            return None;
        }
        tokenizer.acquit(&suspect);
    }
    Some(source.take(token))
}

fn has_error_in_window(
    tokenizer: &mut Tokenizer,
    suspect: &Suspect,
    mut token: Scanned,
    mut simulator: Simulator,
    mut forks: Vec<Fork>,
    can_shift: fn(&mut Simulator, Fork, Terminal) -> bool,
) -> bool {
    let tables = tokenizer.tables;
    let any_can_shift = |simulator: &mut Simulator, forks: &[Fork], terminal| {
        forks.iter().any(|&it| can_shift(simulator, it, terminal))
    };
    while token.span.start <= suspect.window_end {
        if let Some(bad_token) = token.bad_token {
            let terminal = bad_token.terminal(tables);
            let fits = terminal.is_some_and(|it| any_can_shift(&mut simulator, &forks, it));
            return suspect.is_blamed_for_bad_token(fits);
        }
        if token.terminal == tables.sizes.end() {
            return !any_can_shift(&mut simulator, &forks, token.terminal);
        }
        match shift_on_all(&mut simulator, &forks, token.terminal) {
            None => return false,
            Some(shifted) if shifted.is_empty() => return true,
            Some(shifted) => forks = shifted,
        }
        token = tokenizer.peek(token.next, &mut |it| {
            any_can_shift(&mut simulator, &forks, it)
        });
    }
    false
}

/// Returns every stack that shifting a terminal leads to, or `None` if there are too many ways.
fn shift_on_all(
    simulator: &mut Simulator,
    forks: &[Fork],
    terminal: Terminal,
) -> Option<Vec<Fork>> {
    let mut shifts = Vec::new();
    for &fork in forks {
        match simulator.reduce_for(fork, terminal) {
            (reduced, Action::Shift(next)) => shifts.push((reduced, next)),
            (reduced, _) if simulator.tables.has_conflicts() => {
                let found = shifts_through_conflicts(simulator, reduced, terminal);
                shifts.extend(found.is_complete.then_some(found.forks)?);
            }
            _ => {}
        }
    }
    let shift = |(reduced, next)| {
        let shifted = simulator.push(reduced, next);
        simulator.reduce_by_default(shifted)
    };
    (shifts.len() <= MOST_STACKS).then(|| shifts.into_iter().map(shift).collect())
}
