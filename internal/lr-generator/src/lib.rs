//! The build-time half of `lr` in one place, for the macro and the command. Each stage is a crate
//! of its own, so that Cargo compiles them in parallel. This crate re-exports them, and [`compile`]
//! runs them in order.
//!
//! Data flows one way, and each stage is a function from one plain value to the next: [`syntax`] →
//! [`ast`] → [`lower`] → [`grammar`] → [`automaton`] → [`table`] → [`explain`] or [`encode`].
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

pub use lr_automata::{Built, Compiled, automaton, compile_rules, encode, lookahead, table};
pub use lr_explain as explain;
pub use lr_grammar::diagnostic::Diagnostic;
pub use lr_grammar::{ast, bitset, diagnostic, grammar, index, limits, lower, semantics};
#[cfg(feature = "lexer")]
pub use lr_lexer as lexer;
pub use lr_syntax as syntax;

use ast::Ast;

/// Builds the table and the lexer of a grammar. Its conflicts are not reported yet:
/// [`explain::report`] does that.
pub fn compile(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Compiled {
    let compiled = compile_rules(ast, diagnostics);
    let Some(written) = &ast.lexer else {
        return compiled;
    };
    #[cfg(feature = "lexer")]
    let lexer = lexer::build(
        ast,
        written,
        &compiled.grammar,
        compiled.built.as_ref(),
        diagnostics,
    );
    #[cfg(not(feature = "lexer"))]
    let lexer = {
        let message = "`%lexer` needs the feature `lexer` of `lr-runtime`, which is on by default";
        diagnostics.push(Diagnostic::error(written.modes[0].loc, message));
        None
    };
    Compiled { lexer, ..compiled }
}
