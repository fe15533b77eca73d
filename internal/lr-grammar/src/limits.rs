//! The limits on the size of a grammar, and on the work that is spent on it.
//!
//! Work is counted in steps against a [`Budget`], and never in time, so the result is the same on
//! every machine. Each constant is a maximum unless it says otherwise. `docs/limits.md` states them
//! for users.

use crate::ast::{Algorithm, Ast};
use crate::diagnostic::Diagnostic;

/// The nesting depth of groups, rule arguments and the suffixes `?`, `*` and `+`.
pub const NESTING: usize = 32;
/// The nesting depth of brackets in Rust code.
pub const CODE_NESTING: usize = 128;
/// The number of Rust tokens in one type or in the struct's header. syn parses these recursively,
/// so a longer one could overflow the stack.
pub const TYPE_TOKENS: usize = 256;
/// The length of the name of a symbol or a type, after its parameters have been substituted.
pub const NAME_LENGTH: usize = 4_000;
/// The number of productions that `?`, `*` and groups may expand one alternative into. Any further
/// optionals and groups become helper nonterminals. If those cause conflicts, the grammar is
/// lowered again with [`INLINE_EXPANSIONS`] as this limit.
pub const EXPANSIONS: usize = 64;
/// The total number of expansions of one alternative, or of one `%inline` rule.
pub const INLINE_EXPANSIONS: usize = 4_096;
/// The number of symbols in one production.
pub const ALTERNATIVE_LENGTH: usize = 1_000;
/// The number of distinct options that `#[cfg]` attributes test. Each costs the compiler one more
/// level of macro expansion.
pub const CFG_OPTIONS: usize = 64;
/// The number of node kinds in a `%tree`, and also the number of its fields.
pub const TREE_NAMES: usize = 16_000;
/// The number of `%message` directives. Each pair of them is compared.
pub const MESSAGES: usize = 2_000;
pub const TOKENS: usize = 4_000;
pub const RULES: usize = 10_000;
/// The number of productions, after expansion.
pub const PRODUCTIONS: usize = 20_000;
/// The total number of symbols and action calls that expansion may produce.
pub const EXPANDED_SIZE: usize = 2_000_000;
pub const STATES: usize = 30_000;
/// The total number of items in the closures of all states.
pub const STATE_ITEMS: usize = 4_000_000;
/// The total size in bits of the lookahead sets. Each goto and each reduction of each state has a
/// set, with one bit for each terminal.
pub const LOOKAHEAD_BITS: usize = 500_000_000;
/// The steps that IELR may take to find the states that it must split, and to split them.
pub const SPLIT_STEPS: usize = 5_000_000;
/// A grammar with more unexpected LALR(1) conflicts than this gets only [`ambiguous_split_steps`].
pub const AMBIGUOUS_CONFLICTS: usize = 100;
/// The steps that `lr2` and `lr3` may take to prove that more lookahead resolves the conflicts.
pub const LOOKAHEAD_STEPS: usize = 3_000_000;
/// The nesting depth of groups and repetitions in a lexer pattern.
pub const PATTERN_NESTING: usize = 64;
/// The total number of entries in all `%lexer` blocks.
pub const LEXER_ENTRIES: usize = 8_000;
/// The total number of characters, alternations and repetitions in all patterns, after counted
/// repetitions such as `a{3}` have been expanded.
pub const PATTERN_SIZE: usize = 200_000;
/// The number of states in the lexer's DFA.
pub const LEXER_STATES: usize = 20_000;
/// The steps that building the lexer's DFA may take.
pub const LEXER_STEPS: usize = 10_000_000;
/// The steps for building each automaton that is used to check whether a pattern is too greedy,
/// or how two entries overlap.
pub const GREED_STEPS: usize = 300_000;
/// The steps of the search for a unifying counterexample, which proves ambiguity, for one conflict.
pub const PROOF_STEPS: usize = 90_000;
/// The minimum number of steps that each such search gets, even after the shared budget is spent.
pub const LEAST_PROOF_STEPS: usize = 600;
/// The steps of the search for a viable prefix after which a conflict's lookahead can follow.
pub const PREFIX_STEPS: usize = 100_000;
/// The steps of each of the two searches for a `%message` that ties or is never shown.
pub const MESSAGE_STEPS: usize = 500_000;
/// The number of nodes to which a counterexample may be expanded to reveal the conflict's
/// lookahead.
pub const EXAMPLE_NODES: usize = 20_000;
/// The number of symbols of a counterexample that are drawn on each side of the dot.
pub const DRAWN_SYMBOLS: usize = 60;
/// The number of orders of precedence levels that are tried for one fix.
pub const ORDERS: usize = 12;
/// The steps of the search for a sentence that one way of resolving conflicts makes the parser
/// reject.
pub const LOSS_STEPS: usize = 60_000;
/// If a grammar has more conflicts than this, all are counted, but only the first [`EXAMPLES`] are
/// examined.
pub const CONFLICTS: usize = 1_000_000;
/// The number of conflicts that get a counterexample when the user asks for all of them.
pub const EXAMPLES: usize = 2_000;
/// The number of errors about conflicts that the macro reports.
pub const CONFLICT_ERRORS: usize = 10;

/// Copying or reading this many elements of a list counts as one step.
const ELEMENTS_PER_STEP: usize = 8;

/// The budgets that all the conflicts of one grammar share.
///
/// They grow with the number of alternatives that the user wrote, and not with the number of
/// conflicts. A few rules can have hundreds of conflicts, and must still get a quick answer.
pub struct SharedBudgets {
    /// The steps for all searches for unifying counterexamples.
    pub proofs: Budget,
    /// The steps for all searches for sentences that a fix would lose. Once they are spent, fixes
    /// that resolve conflicts can no longer be checked, and so are not offered.
    pub losses: Budget,
    /// The total size, in transitions, of the tables that are built to try out fixes. The first
    /// table is built regardless.
    pub trials: Budget,
    /// The steps that `ielr`, `lr2` or `lr3` may take on one table that is built only to give
    /// advice.
    pub table: Budget,
}

impl SharedBudgets {
    pub fn new(written_alternatives: usize) -> Self {
        let size = written_alternatives.clamp(16, 200);
        Self {
            proofs: Budget((1_000 * size * size).min(30_000_000)),
            losses: Budget((30_000 * size).min(1_500_000)),
            trials: Budget((500 * size * size).min(1_000_000)),
            table: Budget(600 * size * size),
        }
    }
}

/// Returns the steps that IELR may take on a grammar that has a great many conflicts.
///
/// IELR can take exponential time on a very ambiguous grammar, and its author should not wait long
/// to be told of the conflicts.
pub fn ambiguous_split_steps(written_alternatives: usize) -> usize {
    let size = written_alternatives.clamp(16, 200);
    (1_500 * size * size).min(SPLIT_STEPS)
}

/// The error of a construction that exceeded a limit. The text describes the limit.
#[derive(Clone, Debug)]
pub struct TooLarge(pub String);

impl TooLarge {
    pub fn diagnostic(&self, ast: &Ast) -> Diagnostic {
        let (algorithm, loc) = ast.algorithm.unwrap_or((Algorithm::Lalr, ast.name.loc));
        let message = format!(
            "this grammar is too large for {}: {}",
            algorithm.title(),
            self.0
        );
        Diagnostic::error(loc, message)
    }
}

/// The number of steps that a search may still take.
pub struct Budget(pub usize);

impl Budget {
    pub fn unlimited() -> Self {
        Self(usize::MAX)
    }

    /// Runs `work` with a budget of at most `most` of these steps, and deducts those that it uses.
    pub fn lend<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = most.min(self.0);
        let mut part = Self(lent);
        let result = work(&mut part);
        self.0 -= lent - part.0;
        result
    }

    /// Deducts `steps`. If fewer are left, it empties the budget and returns `None`.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        if steps > self.0 {
            self.0 = 0;
            return None;
        }
        self.0 -= steps;
        Some(())
    }

    /// Deducts the cost of copying or reading a list. A search must call this for every list that
    /// can grow, so that the budget bounds its memory and its time.
    #[inline(always)]
    pub fn spend_on_list(&mut self, length: usize) -> Option<()> {
        self.spend(length / ELEMENTS_PER_STEP)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lent_budget_costs_only_what_was_spent() {
        let mut budget = Budget(100);
        assert_eq!(budget.lend(30, |part| part.spend(10)), Some(()));
        assert_eq!(budget.0, 90);
        assert_eq!(budget.lend(30, |part| part.spend(31)), None);
        assert_eq!(budget.0, 60);
    }
}
