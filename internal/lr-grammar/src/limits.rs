//! Every limit on a grammar's size. `docs/limits.md` states them for users.

use crate::ast::{Algorithm, Ast};
use crate::diagnostic::Diagnostic;

/// Groups, arguments and suffixes within one another.
pub const NESTING: usize = 32;
/// Brackets within one another in Rust code.
pub const CODE_NESTING: usize = 128;
/// Tokens in one type or header, which are checked by recursion.
pub const TYPE_TOKENS: usize = 256;
/// Characters in a symbol's or a type's name once parameters are filled in.
pub const NAME_LENGTH: usize = 4_000;
/// Expansions of `?`, `*` and groups in one alternative. Further ones become helper rules,
/// unless that leaves conflicts which [`INLINE_EXPANSIONS`] would not.
pub const EXPANSIONS: usize = 64;
/// Expansions of one alternative, or of one `%inline` rule, in all.
pub const INLINE_EXPANSIONS: usize = 4_096;
/// Symbols in one alternative, after expansion.
pub const ALTERNATIVE_LENGTH: usize = 1_000;
/// Options that `#[cfg]` tests. Each is one more level of macros for the compiler.
pub const CFG_OPTIONS: usize = 64;
/// Kinds, and fields, of a tree.
pub const TREE_NAMES: usize = 16_000;
pub const TOKENS: usize = 4_000;
pub const RULES: usize = 10_000;
/// Alternatives, after expansion.
pub const PRODUCTIONS: usize = 20_000;
/// Symbols and actions that expansion may write out.
pub const EXPANDED_SIZE: usize = 2_000_000;
pub const STATES: usize = 30_000;
/// Items in the closures of all states together.
pub const STATE_ITEMS: usize = 4_000_000;
/// The gotos and reductions of all states, times the terminals: each has a set of lookaheads.
pub const LOOKAHEAD_BITS: usize = 500_000_000;
/// Steps to find which states IELR must split, and to split them.
pub const SPLIT_STEPS: usize = 5_000_000;
/// Steps to prove that two or three tokens decide a grammar's conflicts.
pub const LOOKAHEAD_STEPS: usize = 3_000_000;
/// Groups and repetitions within one another in a pattern.
pub const PATTERN_NESTING: usize = 64;
/// Entries of all `%lexer` blocks.
pub const LEXER_ENTRIES: usize = 8_000;
/// Characters, choices and repetitions in all patterns, once counts are written out.
pub const PATTERN_SIZE: usize = 200_000;
/// States of the lexer's DFA.
pub const LEXER_STATES: usize = 20_000;
/// Steps to build it.
pub const LEXER_STEPS: usize = 10_000_000;
/// Steps to build each of the automata that show whether a pattern is too greedy.
pub const GREED_STEPS: usize = 300_000;
/// Steps to look for one conflict's proof of ambiguity.
pub const PROOF_STEPS: usize = 90_000;
/// The steps that each proof still gets once those for all proofs have run out.
pub const LEAST_PROOF_STEPS: usize = 600;
/// Steps to look for a prefix after which a conflict's token can follow.
pub const PREFIX_STEPS: usize = 100_000;
/// Nodes that an example may grow to, so that it shows the conflict's token.
pub const EXAMPLE_NODES: usize = 20_000;
/// Symbols of an example that are drawn on each side of the dot.
pub const DRAWN_SYMBOLS: usize = 60;
/// Orders of levels that are tried for one fix.
pub const ORDERS: usize = 12;
/// Steps to look for a sentence that one choice loses.
pub const LOSS_STEPS: usize = 60_000;
/// With more conflicts than this, all are counted but only the first [`EXAMPLES`] are looked at.
pub const CONFLICTS: usize = 1_000_000;
/// Conflicts that get an example each, when all are asked for.
pub const EXAMPLES: usize = 2_000;
/// Errors about conflicts that the compiler shows.
pub const CONFLICT_ERRORS: usize = 10;

/// Elements of a list that count as one step to copy or to read.
const ELEMENTS_PER_STEP: usize = 8;

/// The budgets that all the conflicts of one grammar share. They grow with the grammar as it is
/// written, because a few rules can have hundreds of conflicts and must still be answered at once.
pub struct SharedBudgets {
    /// Steps for all proofs of ambiguity.
    pub proofs: Budget,
    /// Steps for all searches for a lost sentence. After them, no more fixes that resolve a
    /// conflict are offered.
    pub losses: Budget,
    /// Transitions that the tables of all tried edits may have, once the first has been built.
    pub trials: Budget,
    /// Steps of `ielr`, `lr2` and `lr3` for one table that is built only to give advice.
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

/// A construction went past a limit. The text says which.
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

/// Steps that a search may still take. Counting steps rather than time keeps output the same
/// everywhere.
pub struct Budget(pub usize);

impl Budget {
    pub fn unlimited() -> Self {
        Self(usize::MAX)
    }

    /// Runs `work` with at most `most` of these steps, and pays for those that it takes.
    pub fn lend<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = most.min(self.0);
        let mut part = Self(lent);
        let result = work(&mut part);
        self.0 -= lent - part.0;
        result
    }

    /// Returns `None` once the budget has run out.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        if steps > self.0 {
            self.0 = 0;
            return None;
        }
        self.0 -= steps;
        Some(())
    }

    /// Pays for copying or reading a list. Every list that can grow during a search must be paid
    /// for, so that the budget bounds the memory and the time as well as the steps.
    #[inline(always)]
    pub fn spend_on_list(&mut self, length: usize) -> Option<()> {
        self.spend(length / ELEMENTS_PER_STEP)
    }
}
