//! From the grammar as written to plain BNF: names are resolved, and lists, groups, parameters,
//! inlined rules and mid-rule actions are written out. Nothing after this stage knows of them.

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
    /// The grammar is the one that was written, so its automaton means something.
    pub whole: bool,
    /// A parser for it could reduce for ever.
    pub loops: bool,
}

/// Past so many `expansions` of an alternative, its optionals and groups become helpers.
pub fn lower(ast: &Ast, expansions: usize, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut lowering = Lowering::new(ast, expansions, diagnostics);
    lowering.terminals();
    lowering.declare_kinds();
    lowering.rules();
    lowering.fallbacks();
    lowering.supplies();
    lowering.merges();
    let Lowering {
        mut grammar,
        semantics,
        names,
        halted,
        ..
    } = lowering;
    grammar.resyncs = ast.resyncs;
    let whole = names.sound
        && !halted
        && !ast.incomplete
        && checks::drop_useless(&mut grammar, ast, diagnostics);
    let loops = whole && checks::loops(&grammar, ast, diagnostics);
    checks::lookahead_features(&grammar, ast, diagnostics);
    Lowered {
        grammar,
        semantics,
        whole,
        loops,
    }
}
