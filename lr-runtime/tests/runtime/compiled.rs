//! Programs that are written here, then compiled by rustc and run.

use lr_generator::encode::Options;
use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::table::ConflictCounts;
use lr_testing::naive::Counter;
use lr_testing::random::{Features, Sample, grammars, input};
use std::process::Command;

fn run(name: &str, program: &str) {
    lr_testing::run_program(env!("CARGO_TARGET_TMPDIR"), name, "", program);
}

/// Enough further tokens and states that the tables must be compressed.
fn padded(body: &str) -> String {
    let tokens: String = (0..190)
        .map(|number| format!("P{number} = '\\u{{{:x}}}', ", 0x100 + number))
        .collect();
    let rule: String = (0..190).map(|number| format!("P{number} ")).collect();
    body.replace("Unused =", &format!("{tokens}Unused ="))
        + &format!("%start r0 padding; padding : {rule};")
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
fn sometimes_fail(log: &[String]) -> Result<(), usize> {
    if log.len() % 31 == 30 { Err(log.len()) } else { Ok(()) }
}
/// Tokens with gaps between them. A `!` is the lexer's error.
fn spread(text: &str) -> impl Iterator<Item = (Result<char, ()>, std::ops::Range<usize>)> {
    text.char_indices().map(|(at, c)| (if c == '!' { Err(()) } else { Ok(c) }, 3 * at + 1..3 * at + 3))
}
macro_rules! compare {
    ($plain:ident, $fast:ident, $inputs:expr) => { for text in $inputs {
        let compare = |text: &str, depth, pushed| {
            let (mut a, mut b) = (Vec::new(), Vec::new());
            let (mut plain, mut fast) = ($plain::parser(&mut a).max_depth(depth), $fast::parser(&mut b).max_depth(depth));
            for (token, range) in spread(text).take(pushed) {
                assert_eq!(plain.push_at(token.unwrap(), range.clone()), fast.push_at(token.unwrap(), range));
            }
            let (plain, fast) = (plain.parse(spread(text).skip(pushed)), fast.parse(spread(text).skip(pushed)));
            assert_eq!(plain, fast, "{} on {text}, to depth {depth}", stringify!($fast));
            assert!(plain.is_err() || a == b, "{} on {text}", stringify!($fast));
            plain
        };
        for number in 0..=text.len() {
            compare(text, number, 0);
            compare(text, 100, number);
            compare(&text[..number], 100, 0);
            compare(&format!("{}!", &text[..number]), 100, 0);
        }
        let plain = compare(text, 1000, 0);
        let (mut a, mut b) = (Vec::new(), Vec::new());
        let recovered = $fast::parser(&mut b).recover(spread(text));
        assert_eq!($plain::parser(&mut a).recover(spread(text)), recovered, "{} on {text}", stringify!($fast));
        assert_eq!(a, b, "{} on {text}", stringify!($fast));
        assert_eq!(plain.as_ref().ok(), recovered.value.as_ref().filter(|_| recovered.errors.is_empty()));
        assert_eq!($fast::parser(&mut Vec::new()).repair(spread(text)).errors.is_empty(), plain.is_ok());
        drop((plain, recovered));
        assert_eq!(ALIVE.load(Relaxed), 0);
    } };
}
"#;

/// `%trace` turns every optimisation off, so it gives the parser to compare with.
#[test]
#[ignore = "compiles 150 grammars"]
fn optimised_parsers_give_the_values_spans_and_action_order_of_plain_ones() {
    let (mut program, mut checks) = (VALUES.to_string(), String::new());
    let all = Features {
        glr: false,
        precedence: true,
        error: true,
        recover: true,
        rich_actions: false,
    };
    let larger = |seed, features| {
        grammars(seed, features).filter(|sample| sample.compiled.grammar.productions.len() > 8)
    };
    let samples = grammars(10, all)
        .take(20)
        .chain(larger(11, Features::default()).take(20));
    let rich = larger(
        12,
        Features {
            rich_actions: true,
            ..Features::default()
        },
    )
    .take(20);
    let has_direct_code = |sample: &Sample| {
        let encoded = sample.compiled.encode(Options::default());
        encoded.unwrap().unwrap().direct.is_some()
    };
    let mut direct = 0;
    let simple = larger(13, Features::default()).filter(has_direct_code);
    for (number, mut sample) in samples.chain(rich).chain(simple.take(15)).enumerate() {
        direct += usize::from(has_direct_code(&sample));
        let ConflictCounts {
            shift_reduce,
            reduce_reduce,
        } = sample.compiled.built.as_ref().unwrap().counts;
        let body = if number % 10 == 9 {
            padded(&sample.body)
        } else {
            sample.body
        };
        let body = format!("%expect {shift_reduce}; %expect-rr {reduce_reduce};\n{body}");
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
            (0..25).map(text).collect::<Vec<String>>()
        );
    }
    assert!(direct >= 15, "only {direct} grammars had direct code");
    run(
        "random_grammars",
        &format!("{program}fn main() {{\n{checks}}}"),
    );
}

/// Every lint that this rustc knows. The unstable ones count as unknown.
fn lints() -> String {
    let help = Command::new("rustc").args(["-W", "help"]).output().unwrap();
    let help = String::from_utf8(help.stdout).unwrap();
    let rows = help.lines().map(|line| line.split_whitespace().collect());
    let is_lint = |row: &Vec<_>| matches!(row[..], [_, "allow" | "warn" | "deny", ..]);
    let names = rows.filter(is_lint).map(|row| row[0].replace('-', "_"));
    let names: Vec<_> = names.filter(|name| name != "unknown_lints").collect();
    assert!(names.len() > 150, "{help}");
    names.join(", ")
}

#[test]
fn the_output_compiles_with_every_lint_forbidden() {
    let program = r#"
        /// Has direct code.
        pub mod list {
            lr_runtime::grammar! {
                /// A list.
                #[derive(Clone, Copy, Debug)]
                pub struct List;
                %token u8 { "(" = 0, ")" = 1, Byte(u8) = byte }
                list -> usize : "(" item* ")" { $2.len() } ;
                item : Byte {} | list {} ;
            }
        }
        /// Has all else.
        pub mod sum {
            lr_runtime::grammar! {
                /// A sum.
                #[derive(Clone, Copy, Debug)]
                pub struct Sum<'a, E: From<u8> + Default>;
                %token &'a str { "+" = "+", "stop" = word if word.len() == 4, Word(&'a str) = word }
                %left "+";
                %context count: usize;
                %error E;
                %fallback Word "stop";
                %recover sum { 0 }
                %insert Word { "" }
                %start sum all;
                all : sum { *count += 1; } "stop" {} | error { return Err(E::from(1)) } ;
                sum -> usize : left=sum "+" sum { $$ = left + $3 + @2.end; } | Word { $1.len() } ;
            }
        }
        fn main() {
            assert_eq!(list::List::parse([0, 7, 0, 1, 1]), Ok(2));
            assert_eq!(sum::Sum::<'_, u8>::parse(["a", "+", "bc"], &mut 0), Ok(5));
        }
    "#;
    let head = "//! A program.\n#![allow(unknown_lints)]";
    run(
        "lints",
        &format!("{head}\n#![forbid({})]{program}", lints()),
    );
}

/// The same rules, whose values are a number of derivations and a number of tokens.
fn counting(grammar: &Grammar) -> String {
    let mut text = "%algorithm glr; %token u32 { A(V) = 0 => (1, 1), B(V) = 1 => (1, 1), \
        C(V) = 2 => (1, 1), D(V) = 3 => (1, 1) }"
        .to_string();
    for rule in grammar.rules() {
        let name = &grammar.nonterminals[rule].name;
        let alternatives = grammar.productions_of[rule].iter().map(|&production| {
            let rhs = &grammar.productions[production].rhs;
            let values: String = (1..=rhs.len())
                .map(|at| format!("(${at}, @{at}), "))
                .collect();
            let symbols: Vec<_> = rhs.iter().map(|&it| grammar.written(it)).collect();
            format!("{} {{ product(&[{values}], @$) }}", symbols.join(" "))
        });
        let alternatives = Vec::from_iter(alternatives).join(" | ");
        text += &format!(
            "{name} -> V : {alternatives} ; %merge {name} |a, b| {{ (a.0.wrapping_add(b.0), b.1) }}\n"
        );
    }
    text
}

#[test]
#[ignore = "compiles 40 grammars"]
fn merging_counts_the_derivations_exactly() {
    let mut program = "#![allow(warnings)]
        type V = (u64, usize);
        fn product(parts: &[(V, lr_runtime::Span)], whole: lr_runtime::Span) -> V {
            let mut value = (1u64, 0);
            for (part, span) in parts {
                assert_eq!(span.range(), whole.start + value.1..whole.start + value.1 + part.1);
                value = (value.0.wrapping_mul(part.0), value.1 + part.1);
            }
            assert_eq!(whole.range().len(), value.1);
            value
        }\n"
    .to_string();
    let mut calls = String::new();
    let mut ambiguous = 0;
    let features = Features {
        glr: true,
        ..Features::default()
    };
    let samples =
        grammars(21, features).filter(|it| it.compiled.built.as_ref().unwrap().counts.total() > 1);
    for (number, mut sample) in samples.take(40).enumerate() {
        let grammar = &sample.compiled.grammar;
        program += &format!(
            "lr_runtime::grammar! {{ struct G{number}; {} }}\n",
            counting(grammar)
        );
        for _ in 0..15 {
            let mut tokens = input(grammar, &mut sample.rng);
            tokens.truncate(12);
            let count = Counter::new(grammar, &tokens).symbol(
                Symbol::Nonterminal(grammar.starts[0]),
                0,
                tokens.len(),
            );
            ambiguous += usize::from(count > 1);
            let tokens: Vec<_> = tokens.iter().map(|it| it.0).collect();
            calls += &format!(
                "assert_eq!(G{number}::parse::<u32>(vec!{tokens:?}).map_or(0, |it| it.0), {count}, \"G{number} {tokens:?}\");\n"
            );
        }
    }
    assert!(ambiguous > 50, "{ambiguous}");
    run("merged", &format!("{program}fn main() {{ {calls} }}"));
}
