//! What is said of a conflict when no fix works.

use super::cause::{Cause, Group};
use crate::grammar::Grammar;
use crate::table::ConflictCounts;

/// The known rewrite in words, and how to accept the conflict.
pub fn advice(grammar: &Grammar, counts: ConflictCounts, group: &Group, ambiguous: bool) -> String {
    let rewrite = match group.cause {
        Cause::MidRule(_) => {
            "move the action after the token that tells the alternatives apart, \
             or make it a rule that both use"
        }
        Cause::Operators(_) if ambiguous => {
            "give the operators and these alternatives `%left` or `%right` levels, \
             or a rule for each level"
        }
        Cause::SameBody(..) => {
            "use one rule for both, and tell them apart in a later rule or in an action"
        }
        _ if ambiguous => "rewrite the rules so that only one of the two readings is possible",
        Cause::Empty(_) => {
            "write the alternatives out with and without the empty part, \
             so that nothing is decided early"
        }
        _ => {
            "factor the common part out into one rule, \
             so that the choice comes after the token that decides it"
        }
    };
    let first = &group.conflicts[0];
    let line = format!(
        "{} {};",
        first.kind().declaration(),
        counts.of(first.kind())
    );
    let default = match first.rival {
        None => "shift".into(),
        Some(_) => {
            let earlier = grammar.show_production(first.reduce);
            format!("reduce by the earlier rule, `{earlier}`")
        }
    };
    format!(
        "help: {rewrite}\n\
         help: or accept it with `{line}`: as in yacc, the parser will then always {default}"
    )
}
