//! Checks that the advice on conflicts is good: after `lr fix`, the parser accepts the intended
//! sentences and groups their operators in the usual way.

use fancy_regex::Regex;
use lr_generator::Compiled;
use lr_generator::grammar::Symbol;
use lr_generator::index::Terminal;
use lr_testing::{assert_has, lr, naive, read, shared};
use std::ops::Range;

/// Parses the words with the naive reference driver. If it accepts them, this returns the range of
/// words that each nonterminal in the tree covers.
fn phrases(text: &str, words: &[&str]) -> Option<Vec<Range<usize>>> {
    let Compiled { grammar, built, .. } = lr_generator::compile(&read(text).ast, &mut Vec::new());
    let terminal = |word: &&str| grammar.terminals.iter().position(|it| it.label == *word);
    let input: Vec<_> = words
        .iter()
        .map(|it| Terminal::new(terminal(it).unwrap()))
        .collect();
    let (verdict, mut reduced) = naive::drive(&grammar, &built.unwrap().table, &input);
    verdict.ok()?;
    // Read backwards, the reductions form a rightmost derivation.
    let mut pending = vec![(Some(Symbol::Nonterminal(grammar.starts[0])), 0)];
    let mut at = input.len();
    let mut phrases = Vec::new();
    while let Some(next) = pending.pop() {
        match next {
            (Some(Symbol::Terminal(_)), _) => at -= 1,
            (Some(Symbol::Nonterminal(_)), _) => {
                let rhs = &grammar.productions[reduced.pop().unwrap()].rhs;
                pending.push((None, at));
                pending.extend(rhs.iter().map(|&it| (Some(it), 0)));
            }
            (None, end) => phrases.push(at..end),
        }
    }
    Some(phrases)
}

/// Asserts that the sentence is accepted, and that one nonterminal covers exactly the words between
/// `⟦` and `⟧`.
#[track_caller]
fn assert_groups(text: &str, sentence: &str) {
    let mut words: Vec<_> = sentence.split(' ').collect();
    let [open, close] = ["⟦", "⟧"].map(|mark| {
        let at = words.iter().position(|it| *it == mark)?;
        words.remove(at);
        Some(at)
    });
    let phrases = phrases(text, &words).unwrap_or_else(|| panic!("{sentence} is refused: {text}"));
    if let Some((open, close)) = open.zip(close) {
        assert!(phrases.contains(&(open..close)), "not {sentence}: {text}");
    }
}

/// Runs `lr fix` on the rules, declaring each quoted word as a token, and checks each sentence
/// against the result.
#[track_caller]
fn check(rules: &str, sentences: &[&str]) {
    let mut tokens: Vec<_> = rules.split('"').skip(1).step_by(2).collect();
    tokens.sort();
    tokens.dedup();
    let entries = tokens
        .iter()
        .zip(1..)
        .map(|(it, n)| format!(", {it:?} = {n}"));
    let entries: String = entries.collect();
    let fixed = lr(
        "fix",
        format!("grammar! {{ struct G; %token u8 {{ N = 0{entries} }} {rules} }}"),
    );
    assert_eq!(fixed.status, 0, "{}", fixed.stderr);
    assert_eq!(lr("check", &fixed.stdout).stderr, "");
    for sentence in sentences {
        assert_groups(&fixed.stdout, sentence);
    }
}

#[test]
fn operators_get_their_usual_places() {
    check(
        r#"e : e "=" e | e "?" e ":" e | e "or" e | "not" e | e "<" e | e "+" e | e "*" e | "-" e
             | e "-" e | e "**" e | e "!" | e "(" e ")" | e "[" e "]" | e "." N | "return" e | N ;"#,
        &[
            "N = ⟦ N = N ⟧",
            "N = ⟦ N ? N : N ⟧",
            "N ? N : ⟦ N ? N : N ⟧",
            "⟦ N or N ⟧ ? N : N",
            "⟦ not N ⟧ or N",
            "not ⟦ N < N ⟧",
            "⟦ N - N ⟧ + N",
            "N + ⟦ N * N ⟧",
            "⟦ - N ⟧ * N",
            "- ⟦ N ** N ⟧",
            "N ** ⟦ N ** N ⟧",
            "N ** ⟦ N ! ⟧",
            "- ⟦ N ( N ) ⟧",
            "- ⟦ N [ N ] ⟧",
            "- ⟦ N . N ⟧",
            "return ⟦ N = N ⟧",
        ],
    );
    check(
        r#"e : e e | e "+" e | "fun" N "->" e | "(" e ")" | N ;"#,
        &["⟦ N N ⟧ N", "N + ⟦ N N ⟧", "fun N -> ⟦ N + N ⟧"],
    );
}

#[test]
fn a_prefix_that_is_a_rule_takes_all_that_follows() {
    check(
        r#"e : definition e | e "+" e | N ; definition : "def" N ";" ;"#,
        &["def N ; ⟦ N + N ⟧"],
    );
}

#[test]
fn new_levels_go_among_those_that_there_are() {
    check(
        r#"%left "||"; %left "*"; e : e "||" e | e "*" e | e "+" e | e "=" e | N ;"#,
        &["N || ⟦ N + N ⟧", "⟦ N * N ⟧ + N", "N = ⟦ N || N ⟧"],
    );
}

#[test]
fn an_unusual_order_is_taken_where_the_usual_one_loses_a_sentence() {
    check(
        r#"s : "for" e "in" e ":" ; e : N | e "in" e | e "+" e ;"#,
        &["for N + N in N :", "for N in N + N :", "for N in N in N :"],
    );
}

#[test]
#[ignore = "needs the shared cases"]
fn the_shared_cases_hold() {
    let mut count = 0;
    for file in std::fs::read_dir(shared("cases/advice")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let checked = lr("check", &text);
        let fixed = lr("fix", &text);
        for (key, value) in text
            .lines()
            .filter_map(|it| it.strip_prefix("// ")?.split_once(": "))
        {
            match key {
                "fixable" => assert_eq!(fixed.status == 0, value == "yes", "{text}"),
                // A grammar without conflicts gets no advice to check.
                "says" if checked.status != 0 => {
                    let says = Regex::new(value).unwrap().is_match(&checked.stderr);
                    assert!(says.unwrap(), "{text}{}", checked.stderr);
                }
                "accepts" | "groups" if fixed.status != 0 => assert_has(&fixed.stderr, "help: "),
                "accepts" if fixed.stdout.contains("%algorithm lr") => {
                    let traced = lr(&format!("trace {value}"), &fixed.stdout);
                    assert_eq!(traced.status, 0, "{value}: {}", fixed.stdout);
                }
                "accepts" | "groups" => assert_groups(&fixed.stdout, value),
                _ => {}
            }
        }
        count += 1;
    }
    assert!(count >= 17);
}

#[test]
fn what_the_grammar_says_already_still_holds() {
    let rules = r#"e : e "@" e %shift "@" | e "+" e | N ;"#;
    check(rules, &["N @ ⟦ N @ N ⟧"]);
    let rules = r#"%left "+" "-"; e : e "+" e | e "-" e | e "/" e | "-" e | N ;"#;
    check(rules, &["⟦ N / - N ⟧ / N", "⟦ - N ⟧ + N"]);
}

#[test]
fn a_token_is_known_by_its_company_and_by_the_stem_of_its_name() {
    check(r#"e : e "=" e | e "OR" e | N ;"#, &["⟦ N = N ⟧ OR N"]);
    check(
        r#"e : e "OR_OP" e | e "AmpAmp" e | e "EqEq" e | e "T_ADD_OP" e | N ;"#,
        &[
            "N OR_OP ⟦ N AmpAmp N ⟧",
            "N AmpAmp ⟦ N EqEq N ⟧",
            "N EqEq ⟦ N T_ADD_OP N ⟧",
        ],
    );
    check(
        r#"s : e | ":" t ; e : e "+" e | e "->" N | N ; t : t "->" t | N ;"#,
        &[": N -> ⟦ N -> N ⟧", "N + ⟦ N -> N ⟧"],
    );
    check(
        r#"e : "if" e "then" e | "if" e "then" e "else" e | e ";" e | N ;"#,
        &["if N then ⟦ N ; N ⟧", "if N then N else ⟦ N ; N ⟧"],
    );
}

#[test]
fn an_order_that_is_unusual_or_guessed_says_so() {
    let advice = |rules| lr("check", format!("%token N\n%%\n{rules}")).stderr;
    let unusual = advice("s : e | e '*' '*' ; e : e '+' e | e '*' e | N ;");
    assert_has(
        &unusual,
        "this is not the usual order, which would refuse `N ",
    );
    assert_has(
        &advice("e : e '@' e | e '+' e | N ;"),
        "where to put `'@'` is a guess",
    );
    let between = advice(r#"e : e "OR" e | e "AND" e | e "BETWEEN" e "AND" e | N ;"#);
    assert!(!between.contains("to remove"), "{between}");
}

#[test]
fn a_rule_whose_effect_comes_before_another_is_not_inlined() {
    for marker in [
        "enter : { go() } ;",
        "enter -> u8 : { depth.up() } | B { 0 } ;",
    ] {
        let text = format!(
            "grammar! {{ struct G; %token T {{ A, B, C }} %context depth: D;
             s : enter stmt | A C ; stmt : A A ; {marker} }}"
        );
        let fixed = lr("fix", text).stdout;
        assert!(
            fixed.contains("%algorithm lr2;") && !fixed.contains("%inline"),
            "{fixed}"
        );
    }
}
