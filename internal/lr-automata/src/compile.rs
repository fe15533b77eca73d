//! Takes a grammar through the stages, as far as its table.

use crate::built::Built;
use crate::encode;
use crate::table::ConflictCounts;
use lr_grammar::ast::{Algorithm, Ast};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::limits::{self, Budget, TooLarge};
use lr_grammar::lower;
use lr_grammar::semantics::Semantics;

/// A grammar, taken as far as it would go.
pub struct Compiled {
    pub grammar: Grammar,
    pub semantics: Semantics,
    pub algorithm: Algorithm,
    /// The limit that it was lowered with.
    pub expansions: usize,
    /// Missing if the grammar has mistakes that leave it no meaning, or is too large.
    pub built: Option<Built>,
    /// A parser for it could reduce for ever. This has been reported.
    pub loops: bool,
    /// Missing if the grammar has no `%lexer`, or that has mistakes.
    pub lexer: Option<encode::Lexer>,
}

/// The table alone.
pub fn compile_rules(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Compiled {
    compile_rules_on_budget(ast, &mut Budget::unlimited(), diagnostics)
}

/// The table alone, unless it takes more steps than [`Built::within`] may.
pub fn compile_rules_on_budget(
    ast: &Ast,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Compiled {
    let mut own = Vec::new();
    let mut compiled = compile_within(ast, limits::EXPANSIONS, budget, &mut own);
    // Helpers keep the tables small, so more is written out only where they cause conflicts.
    if let Some(built) = &compiled.built
        && !compiled.grammar.overflows.is_empty()
        && !built.counts.is_empty()
        && built.counts != ConflictCounts::expected(ast)
    {
        let mut others = Vec::new();
        let longer = compile_within(ast, limits::INLINE_EXPANSIONS, budget, &mut others);
        if (longer.built.as_ref()).is_some_and(|it| it.counts.total() < built.counts.total()) {
            compiled = longer;
            own = others;
        }
    }
    diagnostics.append(&mut own);
    compiled
}

fn compile_within(
    ast: &Ast,
    expansions: usize,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Compiled {
    let lower::Lowered {
        grammar,
        semantics,
        whole,
        loops,
    } = lower::lower(ast, expansions, diagnostics);
    let algorithm = ast.algorithm.map_or(Algorithm::Lalr, |(chosen, _)| chosen);
    // Looking further ahead means running the parser, which must not loop.
    let tried = if loops {
        algorithm.min(Algorithm::Lr1)
    } else {
        algorithm
    };
    let built = match whole.then(|| Built::within(&grammar, tried, budget)) {
        Some(Ok(built)) => Some(built),
        Some(Err(limit)) => {
            let mut error = limit.diagnostic(ast);
            if tried == Algorithm::Lr1 && Built::within(&grammar, Algorithm::Ielr, budget).is_ok() {
                error = error.help("`%algorithm ielr;` parses the same, with far fewer states");
            }
            diagnostics.push(error);
            None
        }
        None => None,
    };
    Compiled {
        grammar,
        semantics,
        algorithm,
        expansions,
        built,
        loops,
        lexer: None,
    }
}

impl Compiled {
    /// The tables of the generated parser, unless `diagnostics` has an error or gains one here. It
    /// is the last check that a grammar must pass.
    pub fn tables(&self, ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Option<encode::Encoded> {
        if diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        let options = encode::Options {
            for_trace: ast.trace,
            compressed: None,
        };
        let encoded = self.encode(options)?;
        encoded
            .map_err(|limit| diagnostics.push(limit.diagnostic(ast)))
            .ok()
    }

    /// Reports what [`tables`](Self::tables) would, and encodes only if there is a doubt.
    pub fn check_tables(&self, ast: &Ast, diagnostics: &mut Vec<Diagnostic>) {
        let surely_fits = |Built { table, .. }: &Built| {
            let has_conflicts = self.algorithm == Algorithm::Glr || table.has_deferred_conflicts();
            !has_conflicts && encode::surely_fits(&self.grammar, table)
        };
        if !self.built.as_ref().is_some_and(surely_fits) {
            self.tables(ast, diagnostics);
        }
    }

    /// The table's bytes, unless there is no table or no parser could run it.
    pub fn encode(&self, options: encode::Options) -> Option<Result<encode::Encoded, TooLarge>> {
        let built = self.built.as_ref().filter(|_| !self.loops)?;
        if self.algorithm == Algorithm::Glr && built.has_too_many_conflicts() {
            return Some(Err(TooLarge(format!(
                "it has more than {} conflicts",
                limits::CONFLICTS
            ))));
        }
        let generalised =
            (self.algorithm == Algorithm::Glr).then(|| built.table.with_all_conflicts_deferred());
        let table = generalised.as_ref().unwrap_or(&built.table);
        let lookahead = if table.has_deferred_conflicts() {
            self.algorithm.lookahead()
        } else {
            1
        };
        Some(encode::encode(
            &self.grammar,
            &self.semantics,
            table,
            self.lexer.as_ref(),
            lookahead,
            options,
        ))
    }
}
