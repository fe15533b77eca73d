//! A grammar of a few rules is checked and fixed with little memory and little work.
//!
//! Work is measured by what is allocated, which is the same on every machine. These tests have a
//! binary of their own, because counting replaces the allocator.

use lr_testing::random::{ALGORITHMS, small_grammar};
use lr_testing::{Output, assert_has, lr};
use std::ops::Range;

/// The most bytes that a command may hold at once.
const PEAK_BYTES: u64 = 100 << 20;
/// The most bytes, and the most blocks, that it may allocate in all.
const TOTAL_BYTES: u64 = 1_500 << 20;
const ALLOCATIONS: u64 = 5_000_000;

fn within_budget(arguments: &str, text: &str) -> Output {
    let mut output = None;
    let used = allocation_counter::measure(|| output = Some(lr(arguments, text)));
    assert!(
        used.bytes_max <= PEAK_BYTES
            && used.bytes_total <= TOTAL_BYTES
            && used.count_total <= ALLOCATIONS,
        "`lr {arguments}` took {used:?} for:\n{text}"
    );
    output.unwrap()
}

fn grammar(algorithm: &str, rules: &str) -> String {
    format!("grammar! {{\nstruct G;\n%algorithm {algorithm};\n%lexer {{}}\n{rules}\n}}\n")
}

fn check_and_fix(seeds: Range<u64>) {
    let total = seeds.clone().count();
    let (mut explained, mut fixed) = (0, 0);
    for text in seeds.map(small_grammar) {
        let messages = within_budget("check", &text).stderr;
        explained += usize::from(messages.contains("the parser cannot choose"));
        // If every cause was shown and none has a fix, `fix` would only do the same again.
        if messages.contains("help: to remove") || messages.contains("not shown") {
            fixed += usize::from(within_budget("fix", &text).stdout != text);
        }
    }
    assert!(
        explained >= total / 4 && fixed >= total / 20,
        "of {total} grammars, {explained} had a conflict explained and {fixed} were fixed"
    );
}

#[test]
fn some_random_grammars() {
    check_and_fix(0..32);
}

#[test]
#[ignore = "slow"]
fn a_thousand_random_grammars() {
    check_and_fix(32..1_032);
}

/// It is a test of its own, so that the two run side by side.
#[test]
#[ignore = "slow"]
fn another_thousand_random_grammars() {
    check_and_fix(1_032..2_032);
}

/// One derivation can take in any number of members while the other waits at the comma.
const TRAILING_COMMA: &str = r#"
    object : "{" members ","? "}" ;
    members : "k" ":" "v" | "k" ":" "v" "," members ;"#;

#[test]
fn a_trailing_comma_after_right_recursion_is_explained() {
    let messages = within_budget("check", &grammar("lalr", TRAILING_COMMA)).stderr;
    assert_has(&messages, r#""{" "k" ":" "v" • "," "}""#);
    assert_has(&messages, r#""{" "k" ":" "v" • "," members "}""#);
    assert_has(&messages, "`%algorithm lr2;`");
    assert!(!messages.contains("ambiguous"), "{messages}");
}

#[test]
fn a_trailing_comma_is_cheap_under_every_algorithm() {
    for algorithm in ALGORITHMS {
        let output = within_budget("check", &grammar(algorithm, TRAILING_COMMA));
        let looks_further = ["lr2", "lr3", "glr"].contains(&algorithm);
        assert_eq!(output.status == 0, looks_further, "{}", output.stderr);
    }
}

/// Inlining a rule, which is tried as a fix, makes IELR's annotations multiply.
#[test]
fn a_trial_table_that_is_too_costly_is_given_up() {
    let rules = r#"
        r0 : r1 r1 r3 r1? ("a" r3 | "b")? | "a" r1 r0 "b" "a" | "a" r1 r0 r1 "a" ;
        r1 : r2 "b" "b" r2 | r0 r2 r2 | "a" ;
        r2 : r3 r0* | "b"* r0 "b"* r0* | r1 "a" | "b" ;
        r3 : r2 "a" "b"? | r3* r2 r3 r1 r3 | "b" ;"#;
    let messages = within_budget("check", &grammar("lr2", rules)).stderr;
    assert_has(&messages, "the grammar is ambiguous");
}

/// IELR's annotations grow exponentially on this grammar.
#[test]
fn splitting_the_states_of_a_very_ambiguous_grammar_is_given_up() {
    let rules = r#"
        r0 : r0 r3? "a"? r1* r1? r1 | r1? "a" r1+ r0 r1 | r0* r3 r0+ r0? "b" r0 | "b" ;
        r1 : r1? r0 "b" r2+ r2 | (r1 r2 | r3)? "a"? r1 (r0 r2 | r2)? r1? "a" r3?
           | r3? ("a" "c" | r0)? (r2 "a" | r2)? | "b" ;
        r2 : r3* r0? r1? r2? r1 r3? r3 | r0 r1* r1+ "c" r2? r3* r2 | "a"? r1 r2 "a"? | "b" ;
        r3 : r2 "c"? (r0 "c" | "b")? "b" r1? r1? r1 r0 | "a" "c"* r2 r1* r1? | "c" ;"#;
    let messages = within_budget("check", &grammar("ielr", rules)).stderr;
    assert_has(
        &messages,
        "splitting its states takes more than 384000 steps",
    );
    assert_has(&messages, "conflicts under `%algorithm lalr;`");
}

#[test]
fn an_exponential_derivation_of_nothing_is_cut_short() {
    let rules: String = (0..4)
        .map(|n| format!("r{n} : {};\n", format!("r{} ", n + 1).repeat(300)))
        .collect();
    let text = grammar("lalr", &format!(r#"s : r0 "x" | "x" "y" ; {rules} r4 : ;"#));
    let messages = within_budget("check --json", &text).stderr;
    assert_has(&messages, "shift/reduce conflict on `x`");
    assert!(messages.len() < 20_000, "{}", messages.len());
}

#[test]
fn a_long_example_is_drawn_only_near_the_dot() {
    let rules: String = (0..500)
        .map(|n| format!("r{n} : \"(\" r{} \")\" ;\n", n + 1))
        .collect();
    let last = r#"r500 : a "," "a" | b "," "b" ; a : "x" ; b : "x" ;"#;
    let messages = within_budget("check", &grammar("lalr", &(rules + last))).stderr;
    assert_has(&messages, r#"… "(" "(""#);
    assert_has(&messages, r#""(" "x" • "," "a" ")""#);
    assert_has(&messages, r#"")" ")" …"#);
    assert!(messages.lines().count() < 200, "{messages}");
}
