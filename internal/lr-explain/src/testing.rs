//! Builds the grammars of this crate's unit tests from the syntax of `grammar!`.

use lr_automata::{Compiled, compile_rules};
use lr_grammar::ast::Ast;
use lr_syntax::Configuration;
use proc_macro2::Span;

/// Parses and compiles rules whose tokens are all literals. They may have conflicts, but no errors.
pub fn compile(rules: &str) -> (Ast, Compiled) {
    let tokens = format!("struct G; %lexer {{}} {rules}").parse().unwrap();
    let mut parsed = lr_syntax::parse(tokens, Span::call_site(), Configuration::default());
    let compiled = compile_rules(&parsed.ast, &mut parsed.diagnostics);
    assert_eq!(parsed.diagnostics, []);
    (parsed.ast, compiled)
}
