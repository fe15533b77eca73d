//! Identifies an edit of a grammar, so that each edit is tried only once however many groups of
//! conflicts suggest it.

use super::fix::Fix;
use lr_grammar::index::Loc;

/// An edit that can be tried. Alternatives and actions are identified by their locations, and rules
/// and lists by their spelling in the grammar.
#[derive(PartialEq, Eq, Hash)]
pub enum Edit {
    Fix(Fix),
    /// Moves these mid-rule actions right by a number of symbols, or else to the end.
    MoveActions(Vec<Loc>, Option<usize>),
    /// Replaces each of the lists `old` by the list `new`.
    ShareList {
        old: Vec<String>,
        new: String,
    },
    /// Replaces the lists at the positions `at` and `at + 1` of an alternative by the list `new`.
    JoinLists {
        loc: Loc,
        at: usize,
        new: String,
    },
    /// Puts a new token between the lists at the positions `at` and `at + 1` of an alternative.
    SeparateLists {
        loc: Loc,
        at: usize,
    },
    DeleteAlternative(Loc),
    /// Merges the second rule of each pair into the first.
    MergeRules(Vec<[String; 2]>),
}
