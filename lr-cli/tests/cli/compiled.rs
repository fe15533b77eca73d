//! Programs that are written here, then compiled by rustc and run.

use crate::random::{Features, grammars, input};
use crate::support::{compile, lr, real};
use lr_core::ast::Algorithm;
use lr_core::table::count_conflicts;

fn run(name: &str, program: &str) {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("rs");
    std::fs::write(&path, program).unwrap();
    trybuild::TestCases::new().pass(path);
}

/// Each value counts itself, so that one that is leaked or dropped twice shows.
const VALUES: &str = r#"
#![allow(warnings)]
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
static ALIVE: AtomicIsize = AtomicIsize::new(0);
#[derive(Debug, PartialEq)]
pub struct X(String);
pub type Y = X;
impl From<&str> for X {
    fn from(text: &str) -> X { ALIVE.fetch_add(1, Relaxed); X(text.into()) }
}
impl Drop for X {
    fn drop(&mut self) { ALIVE.fetch_sub(1, Relaxed); }
}
fn note(log: &mut Vec<String>, action: u32, values: &[&X], span: lr_runtime::Span) -> X {
    log.push(format!("{action}@{}..{}{values:?}", span.start, span.end));
    X::from(&*format!("v{}", log.len()))
}
macro_rules! compare {
    ($plain:ident, $fast:ident, $inputs:expr) => { for text in $inputs {
        let (mut a, mut b) = (Vec::new(), Vec::new());
        let (plain, fast) = ($plain::parse(text.chars(), &mut a), $fast::parse(text.chars(), &mut b));
        assert_eq!(plain, fast, "{} on {text}", stringify!($fast));
        assert!(plain.is_err() || a == b, "{} on {text}", stringify!($fast));
        let (mut a, mut b) = (Vec::new(), Vec::new());
        let recovered = $fast::parser(&mut b).recover(text.chars());
        assert_eq!($plain::parser(&mut a).recover(text.chars()), recovered, "{} on {text}", stringify!($fast));
        assert_eq!(a, b, "{} on {text}", stringify!($fast));
        assert_eq!(plain.as_ref().ok(), recovered.value.as_ref().filter(|_| recovered.errors.is_empty()));
        assert_eq!($fast::parser(&mut b).repair(text.chars()).errors.is_empty(), plain.is_ok());
        drop((plain, fast, recovered));
        assert_eq!(ALIVE.load(Relaxed), 0);
    } };
}
"#;

/// `%trace` turns every optimisation off, so it gives the parser to compare with.
#[test]
fn optimised_parsers_give_the_values_spans_and_action_order_of_plain_ones() {
    let (mut program, mut checks) = (VALUES.to_string(), String::new());
    let samples = grammars(10, Features { precedence: true, error: true, recover: true }).take(30);
    let larger = grammars(11, Features::default())
        .filter(|sample| sample.compiled.grammar.productions.len() > 8)
        .take(30);
    for (number, mut sample) in samples.chain(larger).enumerate() {
        let (shift_reduce, reduce_reduce) =
            count_conflicts(&sample.compiled.built.as_ref().unwrap().conflicts);
        let body = format!("%expect {shift_reduce}; %expect-rr {reduce_reduce};\n{}", sample.body);
        program += &format!("lr_runtime::grammar! {{ struct Plain{number}; %trace; {body} }}\n");
        program += &format!("lr_runtime::grammar! {{ struct Fast{number}; {body} }}\n");
        let text = |_| {
            input(&sample.compiled.grammar, &mut sample.rng)
                .iter()
                .map(|token| b"ABCDU"[token.index()] as char)
                .collect()
        };
        checks += &format!(
            "(|| compare!(Plain{number}, Fast{number}, {:?}))();\n",
            (0..40).map(text).collect::<Vec<String>>()
        );
    }
    run("random_grammars", &format!("{program}fn main() {{\n{checks}}}"));
}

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
    run("imported", &format!("#![allow(deprecated)]\n{}{main}", imported.stdout));
}

#[test]
#[ignore = "needs the shared grammars"]
fn postgres_parses_in_a_debug_build_on_a_small_stack() {
    // Every alternative gets an action that uses its values.
    let grammar = compile(&real("postgres"), Algorithm::Lalr).0.grammar;
    let mut imported = lr("import", real("postgres")).stdout;
    for rule in
        grammar.rules().filter(|&rule| grammar.nonterminals[rule].name.starts_with(char::is_alphabetic))
    {
        imported = imported.replace(
            &format!("\n    {}\n", grammar.nonterminals[rule].name),
            &format!("\n    {} -> Vec<u8>\n", grammar.nonterminals[rule].name),
        );
    }
    let is_alternative = |line: &str| line.starts_with("        : ") || line.starts_with("        | ");
    let line = |line: &str| {
        if is_alternative(line) {
            format!("{line} {{ vec![(@$.end - @$.start) as u8] }}\n")
        } else {
            format!("{line}\n")
        }
    };
    let main = "fn main() {
        use Token::*;
        let parse = || G::parse([SELECT, Star, FROM, IDENT, WHERE, IDENT, Equals, ICONST, Plus, ICONST]).unwrap();
        assert_eq!(std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap(), [10]);
    }";
    run(
        "postgres",
        &format!("#![allow(deprecated)]\n{}{main}", imported.lines().map(line).collect::<String>()),
    );
}
