//! Finds the sentences that are lost by resolving conflicts. A sentence is lost if the grammar
//! derives it, but the parser rejects it.
//!
//! Consider a lost sentence, and the derivation of it that agrees with the parser for the longest
//! time. At the point where they differ, both have the same stack. The derivation takes an action
//! that was removed when a conflict was resolved, and no derivation continues with the action that
//! won. So it is enough to examine each resolved conflict on its own, and to look for input that
//! can follow the removed action but not the winning one.
//!
//! Whether there is such input is undecidable, so the search has a budget and may miss some. Every
//! sentence that it reports is really lost, because it is checked by running the parsers.

mod lengths;
mod parser;
mod rotation;
mod search;

pub use parser::Parser;

use lr_automata::automaton::Automaton;
use lr_automata::table::Action;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::limits::Budget;
use rotation::Rotations;
use search::{Outcome, Search};

/// The search runs in rounds of growing width. The width is how many forms of each class it
/// follows.
const WIDTHS: [usize; 4] = [1, 3, 12, 60];

/// An action that was removed from a cell of the table when a conflict was resolved. Its states are
/// those of the automaton before resolution.
#[derive(Clone)]
pub struct Removal {
    pub state: State,
    pub terminal: Terminal,
    /// The production whose reduction took part in the conflict, whether it lost or won.
    pub production: Production,
    pub loser: Action,
    pub winners: Vec<Action>,
}

/// A lost sentence, and the removed action that parsing it would need.
pub struct Loss {
    pub removal: Removal,
    pub sentence: Vec<Terminal>,
}

/// Says how thoroughly to search for lost sentences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Keep searching for shorter sentences until the budget is spent.
    Shortest,
    /// Find up to one sentence for each removed action, and stop after the first round that finds
    /// any.
    Several,
    /// Like `Several`, but run only the first round. Finding nothing then proves little.
    Obvious,
}

/// Returns sentences that the first parser accepts and the second rejects, the shortest first.
/// `automaton` is that of the second parser, before its conflicts were resolved.
pub fn losses(
    automaton: &Automaton,
    parsers: [Parser; 2],
    mut removals: Vec<Removal>,
    wanted: Wanted,
    budget: &mut Budget,
) -> Vec<Loss> {
    let grammar = parsers[1].grammar;
    let mut rotations = Rotations::new(grammar);
    removals.retain(|removal| !rotations.cover(automaton, removal));
    if removals.is_empty() {
        return Vec::new();
    }
    let mut search = Search::new(automaton, parsers);
    let mut found: Vec<Loss> = Vec::new();
    for width in WIDTHS {
        let mut waiting = removals.len();
        removals.retain(|removal| {
            // Most searches need less than an equal share of the budget, so each may take up to
            // four shares.
            let share = budget.0.min(budget.0 / waiting * 4);
            waiting -= 1;
            let mut own = Budget(share);
            let best = found.last().filter(|_| wanted == Wanted::Shortest);
            let bound = best.map(|loss| loss.sentence.len());
            let outcome = search.run(removal, width, bound, &mut own);
            budget.0 -= share - own.0;
            let is_open = outcome != Outcome::Complete;
            if let Outcome::Lost(sentence) = outcome {
                let removal = removal.clone();
                found.push(Loss { removal, sentence });
            }
            is_open
        });
        if wanted == Wanted::Obvious || (wanted == Wanted::Several && !found.is_empty()) {
            break;
        }
    }
    found.sort_by_key(|loss| loss.sentence.len());
    found
}

/// Formats a sentence for a message.
pub fn quote(grammar: &Grammar, sentence: &[Terminal]) -> String {
    let label = |&terminal: &Terminal| grammar.word(terminal);
    match sentence {
        [] => "the empty input".into(),
        _ => format!("`{}`", Vec::from_iter(sentence.iter().map(label)).join(" ")),
    }
}
