//! Divides one budget among the searches for all the removed actions of a table.
//!
//! The actions that `rotation` proves harmless are dropped first. The others are searched in rounds
//! of growing width, so that short sentences are found before any one search can use up the budget.

use super::parser::NondeterministicParser;
use super::removed::RemovedAction;
use super::rotation::Rotations;
use super::search::{LossSearch, Outcome};
use lr_automata::automaton::Automaton;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::Terminal;
use lr_grammar::limits::Budget;
use lr_grammar::sort;

/// The search runs in rounds of growing width. The width is how many forms of each class it
/// follows.
const WIDTHS: [usize; 4] = [1, 3, 12, 60];

/// A lost sentence, and the removed action that parsing it would need.
pub struct Loss {
    pub removal: RemovedAction,
    pub sentence: Vec<Terminal>,
}

/// Says how thoroughly to search for lost sentences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SearchEffort {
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
    parsers: [NondeterministicParser; 2],
    mut removals: Vec<RemovedAction>,
    wanted: SearchEffort,
    budget: &mut Budget,
) -> Vec<Loss> {
    let grammar = parsers[1].grammar;
    let mut rotations = Rotations::new(grammar);
    removals.retain(|removal| !rotations.is_harmless(automaton, removal));
    if removals.is_empty() {
        return Vec::new();
    }
    let mut search = LossSearch::new(automaton, parsers);
    let mut found: Vec<Loss> = Vec::new();
    for width in WIDTHS {
        let mut waiting = removals.len();
        removals.retain(|removal| {
            // Most searches need less than an equal share of the budget, so each may take up to
            // four shares.
            let share = budget.0.min(budget.0 / waiting * 4);
            waiting -= 1;
            let mut own = Budget(share);
            let best = found.last().filter(|_| wanted == SearchEffort::Shortest);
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
        if wanted == SearchEffort::Obvious || (wanted == SearchEffort::Several && !found.is_empty())
        {
            break;
        }
    }
    sort::by_key(&mut found, |loss| loss.sentence.len());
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
