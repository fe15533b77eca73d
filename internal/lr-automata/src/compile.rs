//! Takes a grammar from its AST to its parse table, and from there to the encoded tables.
//!
//! [`compile_rules`] lowers the AST and builds the table. The caller then reports the conflicts,
//! and finally asks for [`Compiled::tables`] if it wants to generate or run a parser.

use crate::built::Built;
use crate::encode;
use crate::table::ConflictCounts;
use lr_grammar::ast::{Algorithm, Ast};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::limits::{self, Budget, TooLarge};
use lr_grammar::lower;
use lr_grammar::semantics::Semantics;

/// The results of all the stages that a grammar passed.
pub struct Compiled {
    pub grammar: Grammar,
    pub semantics: Semantics,
    pub algorithm: Algorithm,
    /// The limit on the expansions of one alternative that the grammar was lowered with.
    pub expansions: usize,
    /// The automaton and the table. They are missing if the grammar is too large, or if its errors
    /// leave it unclear which grammar was meant.
    pub built: Option<Built>,
    /// Whether a parser for this grammar could reduce for ever without reading a token. If so, an
    /// error has been reported.
    pub loops: bool,
    /// The lexer. It is missing if the grammar has no `%lexer`, or if that has errors.
    pub lexer: Option<encode::Lexer>,
}

/// Lowers a grammar and builds its parse table, but not its lexer.
pub fn compile_rules(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Compiled {
    compile_rules_on_budget(ast, &mut Budget::unlimited(), diagnostics)
}

/// Does what [`compile_rules`] does, but gives up on the table when `budget` runs out, as
/// [`Built::within`] describes.
pub fn compile_rules_on_budget(
    ast: &Ast,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Compiled {
    let mut own = Vec::new();
    let mut compiled = lower_and_build(ast, limits::EXPANSIONS, budget, &mut own);
    // When an alternative has too many expansions, lowering moves its optionals and groups into
    // helper rules. That keeps the table small but can cause conflicts. If there are unexpected
    // conflicts, try a higher limit, and keep the result if it has fewer.
    if let Some(built) = &compiled.built
        && !compiled.grammar.overflows.is_empty()
        && !built.counts.is_empty()
        && built.counts != ConflictCounts::expected(ast)
    {
        let mut others = Vec::new();
        let longer = lower_and_build(ast, limits::INLINE_EXPANSIONS, budget, &mut others);
        if (longer.built.as_ref()).is_some_and(|it| it.counts.total() < built.counts.total()) {
            compiled = longer;
            own = others;
        }
    }
    diagnostics.append(&mut own);
    compiled
}

/// Lowers a grammar with the given limit on the expansions of an alternative, and builds its table.
fn lower_and_build(
    ast: &Ast,
    expansions: usize,
    budget: &mut Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Compiled {
    let lower::Lowered {
        grammar,
        semantics,
        is_valid,
        loops,
    } = lower::lower(ast, expansions, diagnostics);
    let algorithm = ast.algorithm.map_or(Algorithm::Lalr, |(chosen, _)| chosen);
    // The LR(k) test simulates the parser, so it cannot be used if the parser may loop.
    let tried = if loops {
        algorithm.min(Algorithm::Lr1)
    } else {
        algorithm
    };
    let built = match is_valid.then(|| build(ast, &grammar, tried, budget)) {
        Some(Ok(built)) => Some(built),
        Some(Err(error)) => {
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

/// Builds the table, or returns an error that names the exceeded limit and says what may help.
fn build(
    ast: &Ast,
    grammar: &Grammar,
    algorithm: Algorithm,
    budget: &mut Budget,
) -> Result<Built, Diagnostic> {
    let few_steps = limits::ambiguous_split_steps(grammar.written_alternatives());
    if matches!(algorithm, Algorithm::Ielr | Algorithm::Lr2 | Algorithm::Lr3)
        && few_steps < budget.0.min(limits::SPLIT_STEPS)
        && ConflictCounts::expected(ast).is_empty()
        && let Ok(lalr) = Built::new(grammar, Algorithm::Lalr)
        && let conflicts = lalr.counts.total()
        && conflicts > limits::AMBIGUOUS_CONFLICTS
    {
        return Built::with_split_limit(grammar, algorithm, few_steps, budget).map_err(|limit| {
            limit.diagnostic(ast).help(format!(
                "it has {conflicts} conflicts under `%algorithm lalr;`, which will explain them"
            ))
        });
    }
    Built::within(grammar, algorithm, budget).map_err(|limit| {
        let error = limit.diagnostic(ast);
        if algorithm == Algorithm::Lr1 && Built::within(grammar, Algorithm::Ielr, budget).is_ok() {
            error.help("`%algorithm ielr;` parses the same, with far fewer states")
        } else {
            error
        }
    })
}

impl Compiled {
    /// Encodes the tables of the generated parser, which is the last check that a grammar must
    /// pass. Returns `None` if `diagnostics` already has an error, or if encoding adds one.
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

    /// Reports the errors that [`Self::tables`] would report. It saves the time of encoding if the
    /// table is so small that encoding cannot fail.
    pub fn check_tables(&self, ast: &Ast, diagnostics: &mut Vec<Diagnostic>) {
        let is_sure_to_fit = |Built { table, .. }: &Built| {
            let has_conflicts = self.algorithm == Algorithm::Glr || table.has_deferred_conflicts();
            !has_conflicts && encode::is_sure_to_fit(&self.grammar, table)
        };
        if !self.built.as_ref().is_some_and(is_sure_to_fit) {
            self.tables(ast, diagnostics);
        }
    }

    /// Encodes the tables. Returns `None` if there is no table, or if a parser could loop on it.
    pub fn encode(&self, options: encode::Options) -> Option<Result<encode::Encoded, TooLarge>> {
        let built = self.built.as_ref().filter(|_| !self.loops)?;
        if self.algorithm == Algorithm::Glr && built.has_too_many_conflicts() {
            return Some(Err(TooLarge(format!(
                "it has more than {} conflicts",
                limits::CONFLICTS
            ))));
        }
        let glr_table =
            (self.algorithm == Algorithm::Glr).then(|| built.table.with_all_conflicts_deferred());
        let table = glr_table.as_ref().unwrap_or(&built.table);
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
