//! Finds the sentences that settling a contest loses: the rules derive them, and the parser
//! refuses them.
//!
//! Take a lost sentence, and the derivation of it that agrees with the parser for longest. Where
//! they part, the stack is the same, the derivation takes an action that lost a contest, and no
//! derivation goes on from the winner. So it is enough to look at each contest alone, for input
//! that can follow its loser and not its winner. Whether there is any is undecidable, so the search
//! is bounded. What it finds is certain, since it is run on the parsers themselves.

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

/// How many forms of one kind each round of the search follows.
const WIDTHS: [usize; 4] = [1, 3, 12, 60];

/// An action that a cell no longer has. Its states are the automaton's.
#[derive(Clone)]
pub struct Removal {
    pub state: State,
    pub terminal: Terminal,
    /// The reduction that took part, whether it lost or won.
    pub production: Production,
    pub loser: Action,
    pub winners: Vec<Action>,
}

pub struct Loss {
    pub removal: Removal,
    pub sentence: Vec<Terminal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Only the shortest.
    Shortest,
    /// One for each removal that quickly gives one.
    Several,
    /// As `Several`, from the first round alone. To find none proves little.
    Obvious,
}

/// Sentences that the first parser accepts and the second refuses, the shortest first. The
/// `automaton` is the second's, before it was settled.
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
            // Most take less than their share, so each may take a few.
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

/// A sentence as a message quotes it.
pub fn quote(grammar: &Grammar, sentence: &[Terminal]) -> String {
    let label = |&terminal: &Terminal| grammar.word(terminal);
    match sentence {
        [] => "the empty input".into(),
        _ => format!("`{}`", Vec::from_iter(sentence.iter().map(label)).join(" ")),
    }
}
