//! Tests the reader and the importer of yacc files, and checks that no reader panics on damaged
//! input.

use crate::support::lr;
use lr_cli::source::{Notation, Source};
use lr_generator::ast::Algorithm;
use lr_generator::explain::{Detail, report};
use lr_generator::index::Production;
use lr_testing::{assert_has, compile};

const EVERYTHING: &str = r#"/* A grammar with all that real files have. Café. */
%{
  #error don't stop at "%}" or /* %} */
%}
%union value { int n; struct { char c; } s; }
%define api.value.type {std::variant<int>}
%define parse.error verbose
%name-prefix="x"
%code requires { const char *s = "}"; char c = '}'; int n = 1'000; auto r = R"x(")})x"; }
%destructor { free($$); } <*> <> NAME
%glr-parser
%token <std::vector<T*>> NAME 300 _("name") END 0 "end of file"
%token <a->b> ARROW "->"
%left '+' PLUS "plus"
%type <n> a.list an-item
%%
a.list[out]: %empty | a.list[in] an-item { $out = $in; // }
  } ;;
%nonassoc LOW;
an-item: 'A' '\101' '\x41' "A" %merge <pick> %dprec 1
  | "name" <n>{ $<n>$ = 1; } {} "->" { $<n>2; }
  | '+' an-item {} %prec LOW
last: NAME ; | error
an-item: last "plus"
%%
int main() { "unbalanced {{{ ' }
"#;

#[test]
fn everything_that_real_files_contain() {
    let (compiled, diagnostics) = compile(EVERYTHING, Algorithm::Lalr);
    assert_eq!(diagnostics, []);
    let grammar = &compiled.grammar;
    let productions: Vec<_> = Production::up_to(grammar.productions.len())
        .map(|id| grammar.show_production(id))
        .collect();
    let wanted = [
        "$accept : a.list",
        "a.list : %empty",
        "a.list : a.list an-item",
        "an-item : 'A' 'A' 'A' \"A\"",
        "{action 1 in an-item} : %empty",
        "{action 2 in an-item} : %empty",
        "an-item : \"name\" {action 1 in an-item} {action 2 in an-item} \"->\"",
        "an-item : '+' an-item",
        "last : \"name\"",
        "last : error",
        "an-item : last \"plus\"",
    ];
    assert_eq!(productions, wanted);
    assert_eq!(grammar.productions[7].level.unwrap().index(), 1);
    assert_eq!(grammar.terminals.len(), 10);
}

#[test]
fn encodings_and_line_endings() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{EVERYTHING}");
    let variants = [
        EVERYTHING.replace('\n', "\r\n").into_bytes(),
        EVERYTHING.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(EVERYTHING, u16::to_le_bytes),
        EVERYTHING.chars().map(|c| c as u8).collect(),
        marked.into_bytes(),
    ];
    variants
        .iter()
        .for_each(|bytes| assert_eq!(Source::new("g.y", bytes).text, EVERYTHING));
}

#[test]
fn mistakes_are_errors_at_their_cause() {
    let cases = [
        ("%token A", "has no `%%`"),
        ("%%", "has no rules"),
        ("%%\ns : 'a' { if (x) { ;", "g:2:9"),
        ("%%\ns : 'ab' ;", "holds one character"),
        ("/* %%\ns : ;", "comment is never closed"),
        ("%token s\n%%\ns : ;", "is both a token and a rule"),
        ("%%\ns : s 'a' ;", "derives no sentence"),
        (
            "%expect 99999999999999999999999\n%%\ns : ;",
            "number that fits",
        ),
    ];
    for (text, wanted) in cases {
        let output = lr("check", text);
        assert_eq!(output.status, 1);
        assert_has(&output.stderr, wanted);
    }
}

#[test]
fn import_says_what_it_cannot_carry_over() {
    let output = lr("import", EVERYTHING);
    ["%union", "only as comments"]
        .into_iter()
        .for_each(|wanted| assert_has(&output.stderr, wanted));
    for wanted in [
        "NAME \"name\"",
        "%algorithm glr;",
        "%dprec 1",
        "%merge an_item",
    ] {
        assert_has(&output.stdout, wanted);
    }
    assert_has(&output.stdout, "\"name\" { /* $<n>$ = 1; */ } {} \"->\"");
    assert_eq!(
        lr("check --json", output.stdout).json()["states"],
        lr("check --json", EVERYTHING).json()["states"]
    );
}

/// The expected numbers of states and conflicts come from Bison 3.8. The imported grammar must have
/// the same.
#[test]
fn the_corners_of_bisons_syntax() {
    let cases = [
        ("%%\ns : 'a' // c:\\\n | 'b' ;", 5, 0),
        ("%%\ns : 'a' { if (x) <% y<<%; } } | 'b' ;", 5, 0),
        ("%%\ns : 'a' { f(`\\`) } | 'b' { f(`/`) } ;", 5, 0),
        ("%%\ns : 'a' { f(R\"x\"); } | 'b' { f(R\"(\"); } ;", 5, 0),
        ("%%\ns : \"A\" | \"\\x41\" ;", 5, 0),
        (
            "%token END 0\n%%\nt : l | l t ; l : 'w' '\\n' | 'w' END ;",
            8,
            0,
        ),
        ("%token END 0\n%left END 'w'\n%%\nl : 'w' | 'w' END ;", 4, 0),
        ("%no-default-prec\n%left '+'\n%%\ne : e '+' e | 'n' ;", 6, 1),
        (
            "%define lr.type {ielr}\n%nterm x\n%start s\n%start s\n%%\ns : 'a' | 'b' x ;",
            4,
            0,
        ),
    ];
    for (text, states, conflicts) in cases {
        let imported = lr("import", text);
        assert_eq!(imported.status, 0, "{text}\n{}", imported.stderr);
        for grammar in [text, &imported.stdout] {
            let built = compile(grammar, Algorithm::Lalr).0.built.unwrap();
            // Bison has one more state, which it enters after shifting the end of input.
            let counts = (built.table.resolved.states.len() + 1, built.counts.total());
            assert_eq!(counts, (states, conflicts), "{grammar}");
        }
    }
}

#[test]
fn an_import_takes_the_same_sentences_or_fails() {
    let takes = |text: &str, tokens: &str| {
        let imported = lr("import", text).stdout;
        lr(&format!("trace {tokens}"), imported).status == 0
    };
    let parts = "%%\ns : a 'p' | b 'p' 'q' ; a : 'y' ; b : 'x' ; a : 'x' ;";
    assert!(takes(parts, "x p q") && !takes(parts, "x p"));
    let end = "%token END 0\n%%\nt : l | l t ; l : 'w' ';' | 'w' END ;";
    assert!(takes(end, "w ; w") && !takes(end, "w w"));
    let glr = "%glr-parser\n%%\ns : a 'i' 'x' | b 'i' 'y' ; a : 'i' ; b : 'i' ;";
    assert!(takes(glr, "i i x") && takes(glr, "i i y"));

    let predicate = lr("import", "%glr-parser\n%%\ns : %?{ new } 'a' 'b' | 'a' ;");
    assert_eq!(predicate.status, 1);
    assert_has(&predicate.stderr, "g:3:5");
    let expecting = lr(
        "check",
        "%expect 1\n%%\ns : 'i' s %expect 0 | 'i' s 'e' s | 'x' ;",
    );
    assert_eq!(expecting.status, 1);
    assert_has(&expecting.stderr, "g:3:11");
}

/// Takes a file through every stage, and returns whether it has an error.
fn run_every_stage(path: &str, bytes: &[u8]) -> bool {
    let source = Source::new(path, bytes);
    if source.notation != Notation::Rust {
        let lexer = Source::new("g.l", crate::grmtools::LEXER.as_bytes());
        let imported = lr_cli::formats::import(
            &source,
            lr_cli::formats::read(&source).remove(0),
            Some(&lexer),
        );
        assert!(imported.has_failed() || imported.text.contains("grammar!"));
    }
    lr_cli::formats::read(&source).iter().any(|unit| {
        let mut diagnostics = unit.diagnostics.clone();
        let compiled = lr_generator::compile(&unit.ast, &mut diagnostics);
        report(&unit.ast, &compiled, Detail::Count, &mut diagnostics);
        assert!(
            compiled.encode(Default::default()).is_some()
                || diagnostics.iter().any(|one| one.is_error())
        );
        assert_eq!(
            lr_cli::output::render::diagnostics(&source, unit, &diagnostics).is_empty(),
            diagnostics.is_empty()
        );
        diagnostics.iter().any(|one| one.is_error())
    })
}

#[test]
fn a_few_truncated_and_mutated_files_never_panic() {
    run_damaged_files(10);
}

#[test]
#[ignore = "slow"]
fn many_truncated_and_mutated_files_never_panic() {
    run_damaged_files(1);
}

/// Damages a file of each format many times over, but only runs one round in every `stride`.
fn run_damaged_files(stride: usize) {
    let mut rng = fastrand::Rng::with_seed(13);
    let lua = include_str!("../../../examples/lua/grammar.rs");
    let files = [
        ("g.y", EVERYTHING, 2_000),
        ("g.rs", lua, 150),
        ("g.lalrpop", crate::lalrpop::VALUES, 150),
        ("grmtools.y", crate::grmtools::GRAMMAR, 300),
    ];
    for (path, text, rounds) in files {
        let mut refused = 0;
        for round in (0..rounds).step_by(stride) {
            let mut bytes = text.as_bytes()[..if round < 1_000 && path == "g.y" {
                round.min(text.len())
            } else {
                text.len()
            }]
                .to_vec();
            for _ in 0..rng.usize(..4).min(bytes.len()) {
                let at = rng.usize(..bytes.len());
                if rng.bool() {
                    _ = bytes.remove(at)
                } else {
                    bytes[at] = *rng.choice(b"%:;|<>$@?*+=,-'\\ 0a\xe9").unwrap()
                }
            }
            refused += usize::from(run_every_stage(path, &bytes));
        }
        let rounds = rounds / stride;
        assert!(
            refused > rounds / 5 && refused < rounds,
            "{refused} of {rounds}"
        );
    }
}
