//! Lowers a grammar as it was written to plain BNF.
//!
//! First `names` and `uses` resolve and check the names. Then, for each rule, `resolve` turns
//! expressions into terms, and `alternative` and `expand` turn those into productions. That removes
//! lists, groups, parameters, inlined rules and mid-rule actions, so later stages know nothing of
//! them. Finally `checks` looks for useless and cyclic rules.

mod alternative;
mod bounds;
mod checks;
mod declarations;
mod expand;
mod fragment;
mod groups;
mod kinds;
mod lowering;
mod names;
mod resolve;
mod rules;
mod term;
mod types;
mod uses;

use crate::ast::Ast;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::semantics::Semantics;
pub use kinds::upper_camel_case;
use lowering::Lowering;

pub struct Lowered {
    pub grammar: Grammar,
    pub semantics: Semantics,
    /// Whether `grammar` is a faithful translation of what the user wrote. If not, an error has
    /// been reported, and no automaton should be built.
    pub is_valid: bool,
    /// Whether a parser for the grammar could reduce forever. This has been reported.
    pub loops: bool,
}

/// Lowers `ast`, and adds its errors and warnings to `diagnostics`. Once an alternative has
/// `expansions` expansions, its further optionals and groups become helper nonterminals.
pub fn lower(ast: &Ast, expansions: usize, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut lowering = Lowering::new(ast, expansions, diagnostics);
    lowering.terminals();
    lowering.declare_kinds();
    lowering.rules();
    lowering.fallbacks();
    lowering.placeholders();
    lowering.merges();
    let Lowering {
        mut grammar,
        semantics,
        names,
        halted,
        ..
    } = lowering;
    grammar.resyncs = ast.resyncs;
    let is_valid = names.sound
        && !halted
        && !ast.incomplete
        && checks::drop_useless(&mut grammar, ast, diagnostics);
    let loops = is_valid && checks::loops(&grammar, ast, diagnostics);
    checks::lookahead_features(&grammar, ast, diagnostics);
    Lowered {
        grammar,
        semantics,
        is_valid,
        loops,
    }
}
