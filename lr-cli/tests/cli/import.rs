//! Imports yacc grammars, then compiles the modules with rustc and runs them.

use crate::support::{lr, run};
use lr_generator::ast::Algorithm;
use lr_testing::{compile, real};

#[test]
fn an_imported_grammar_compiles_and_runs() {
    let imported = lr(
        "import",
        r#"%{ int depth; %}
        %token NUM "number" type Self END 0
        %left '+' '\n'
        %right UMINUS
        %%
        fn.list: %empty | fn.list { depth++; /* } */ } self-item ';' { puts("*/ /*"); }
        self-item: NUM | type Self | self-item '+' self-item { $$ = $1 + $3; }
            | '-' self-item %prec UMINUS | "if" self-item | error
        never: never NUM"#,
    );
    assert_eq!(imported.status, 0, "{}", imported.stderr);
    let main = r#"fn main() {
        use Token::*;
        assert!(G::parse([NUM, Plus, Minus, NUM, Semicolon, type_, Self_, Semicolon, If, NUM, Semicolon]).is_ok());
        assert_eq!(G::parse([NUM, NUM]).unwrap_err().expected(), ["+", ";"]);
    }"#;
    run(
        "imported",
        &format!("#![allow(deprecated)]\n{}{main}", imported.stdout),
    );
}

#[test]
#[ignore = "needs the shared grammars"]
fn postgres_parses_in_a_debug_build_on_a_small_stack() {
    // Every alternative gets an action that uses its values.
    let grammar = compile(&real("postgres"), Algorithm::Lalr).0.grammar;
    let mut imported = lr("import", real("postgres")).stdout;
    for rule in grammar.rules().filter(|&rule| {
        grammar.nonterminals[rule]
            .name
            .starts_with(char::is_alphabetic)
    }) {
        imported = imported.replace(
            &format!("\n    {}\n", grammar.nonterminals[rule].name),
            &format!("\n    {} -> Vec<u8>\n", grammar.nonterminals[rule].name),
        );
    }
    let action = " { vec![(@$.end - @$.start) as u8] }";
    for sign in ['|', ';'] {
        let line = format!("\n        {sign}");
        imported = imported.replace(&line, &format!("{action}{line}"));
    }
    let main = "fn main() {
        use Token::*;
        let parse = || G::parse([SELECT, Star, FROM, IDENT, WHERE, IDENT, Equals, ICONST, Plus, ICONST]).unwrap();
        assert_eq!(std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap(), [10]);
    }";
    run(
        "postgres",
        &format!("#![allow(deprecated)]\n{imported}{main}"),
    );
}
