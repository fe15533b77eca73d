//! Every example is checked against the grammar, and every fix is pasted in.

use lr_generator::Compiled;
use lr_generator::ast::Algorithm;
use lr_generator::explain::{Derivation, Explainer, Tree};
use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::index::{Production, State};
use lr_testing::random::{Features, grammars};
use lr_testing::{REAL_GRAMMARS, assert_has, compile, lr, real, textbook, textbook_grammar, yacc};

/// A derivation as its symbol, its leaves and its shape, and the nodes that end at each number of
/// leaves.
#[derive(Default)]
struct Walk {
    leaves: Vec<Symbol>,
    shape: String,
    ends: Vec<(usize, Production)>,
}

impl Walk {
    fn node(&mut self, grammar: &Grammar, derivation: &Derivation, node: usize) -> Symbol {
        match &derivation.nodes[node] {
            Tree::Leaf(symbol) => {
                self.leaves.push(*symbol);
                self.shape += ".";
                *symbol
            }
            Tree::Node(production, children) => {
                self.shape += &format!("({production}");
                let symbols: Vec<_> = children
                    .iter()
                    .map(|&child| self.node(grammar, derivation, child))
                    .collect();
                assert_eq!(symbols, grammar.productions[*production].rhs);
                self.shape += ")";
                self.ends.push((self.leaves.len(), *production));
                Symbol::Nonterminal(grammar.productions[*production].lhs)
            }
        }
    }
}

/// Checks the example of each conflict, and returns how many prove an ambiguity.
fn check(compiled: &Compiled, text: &str) -> usize {
    check_every(1, compiled, text)
}

fn check_every(step: usize, compiled: &Compiled, text: &str) -> usize {
    let (grammar, built) = (&compiled.grammar, compiled.built.as_ref().unwrap());
    let explainer = Explainer::new(grammar, built);
    let mut ambiguous = 0;
    for conflict in built.table.conflicts().step_by(step) {
        let example = explainer.example(&conflict);
        let walks = example.derivations.each_ref().map(|derivation| {
            let mut walk = Walk::default();
            (walk.node(grammar, derivation, derivation.root), walk)
        });
        let leads_there = |from: State, prefix: &[Symbol]| {
            prefix.iter().try_fold(from, |state, &symbol| {
                built.automaton.states[state].next(symbol)
            }) == Some(built.table.origins[conflict.state])
        };
        assert!(leads_there(State(0), &example.prefix), "{text}");
        for ((derivation, (root, walk)), reduced) in example
            .derivations
            .iter()
            .zip(&walks)
            .zip([Some(conflict.reduce), conflict.second_reduce])
        {
            assert_eq!(walk.leaves, derivation.form(), "{text}");
            assert!(derivation.draw(grammar)[0].contains('•'));
            let next = Some(Symbol::Terminal(conflict.terminal))
                .filter(|_| conflict.terminal != grammar.end());
            assert!(
                compiled.algorithm < Algorithm::Lalr
                    || walk.leaves.get(derivation.dot).copied() == next,
                "{text}\n{conflict:?}"
            );
            assert!(
                reduced.is_none_or(|production| walk.ends.contains(&(derivation.dot, production))),
                "{text}\n{conflict:?}"
            );
            let mut origins = built
                .automaton
                .ids()
                .filter(|&state| built.automaton.states[state].next(*root).is_some());
            assert!(
                origins.any(|from| leads_there(from, &walk.leaves[..derivation.dot])),
                "{text}\n{conflict:?}"
            );
        }
        let ([(root, a), (other_root, b)], dots) = (
            &walks,
            example
                .derivations
                .each_ref()
                .map(|derivation| derivation.dot),
        );
        if example.ambiguous {
            assert!(
                root == other_root
                    && a.leaves == b.leaves
                    && a.shape != b.shape
                    && dots[0] == dots[1],
                "{text}\n{conflict:?}"
            );
            ambiguous += 1;
        } else if conflict.second_reduce.is_none() || compiled.algorithm == Algorithm::Lr1 {
            assert_eq!(
                a.leaves[..dots[0]],
                b.leaves[..dots[1]],
                "{text}\n{conflict:?}"
            );
        }
    }
    ambiguous
}

#[test]
fn textbook_ambiguities_are_all_proved_and_no_others() {
    for row in textbook() {
        let compiled = compile(&yacc(row[10]), Algorithm::Lalr).0;
        let ambiguous =
            ["ambiguous_sums", "dangling_else", "call_or_index", "mutual"].contains(&row[0]);
        let wanted = if ambiguous {
            compiled.built.as_ref().unwrap().counts.total()
        } else {
            0
        };
        assert_eq!(check(&compiled, row[0]), wanted, "{}", row[0]);
    }
}

#[test]
fn examples_for_random_grammars() {
    let samples = grammars(
        12,
        Features {
            precedence: true,
            ..Features::default()
        },
    );
    let samples = samples
        .filter(|sample| (1..4).contains(&sample.compiled.built.as_ref().unwrap().counts.total()));
    let algorithms = [
        Algorithm::Lalr,
        Algorithm::Lalr,
        Algorithm::Slr,
        Algorithm::Lr1,
    ];
    let proved: usize = samples
        .take(60)
        .zip(algorithms.iter().cycle())
        .map(|(sample, &algorithm)| check(&compile(&sample.text, algorithm).0, &sample.text))
        .sum();
    assert!(proved > 40, "{proved}");
}

#[test]
#[ignore = "needs the shared grammars"]
fn examples_for_real_grammars() {
    for name in REAL_GRAMMARS {
        let mut compiled = compile(&real(name), Algorithm::Lalr).0;
        let proved = check(&compiled, name);
        assert!(name != "awk" || proved >= 100, "{proved}");
        for info in &mut compiled.grammar.terminals {
            info.level = None;
        }
        let built = compiled
            .built
            .insert(lr_generator::Built::new(&compiled.grammar, Algorithm::Lalr).unwrap());
        let all = built.counts.total();
        let step = if name == "jq" { 1 } else { all / 100 + 1 };
        let proved = check_every(step, &compiled, name);
        assert!(
            !["jsonpath", "jq"].contains(&name) || (proved == all && [39, 559].contains(&all)),
            "{name}: {proved} of {all}"
        );
    }
}

#[test]
fn merged_states_are_blamed_and_ielr_is_offered() {
    for name in ["brackets", "lr1_not_lalr"] {
        let output = lr("check", textbook_grammar(name));
        assert_has(&output.stderr, "LALR merged two states");
        assert_has(&output.stderr, "`%define lr.type ielr`");
    }
    assert_has(
        &lr("check", textbook_grammar("rules_without_semicolons")).stderr,
        "`%algorithm lr2;`",
    );
    assert_has(
        &lr(
            "check",
            "%%\nS : A 'x' 'y' 'p' | B 'x' 'y' 'q' ; A : 'a' | A 'a' ; B : 'a' | 'a' B ;",
        )
        .stderr,
        "`%algorithm lr3;`",
    );
    assert_has(
        &lr("check --algorithm slr", textbook_grammar("lvalues")).stderr,
        "`%define lr.type lalr`",
    );
    for name in ["unbounded_lookahead", "odd_middle", "even_palindrome"] {
        let stderr = lr("check", textbook_grammar(name)).stderr;
        assert!(
            !stderr.contains("ambiguous")
                && !stderr.contains("%algorithm")
                && !stderr.contains("%left"),
            "{stderr}"
        );
        assert_has(&stderr, "%expect");
    }
}

#[test]
fn ten_operators_are_one_error_whose_levels_can_be_pasted() {
    let operators = "+ - * / % & | < > ^"
        .split(' ')
        .map(|sign| format!("e '{sign}' e | "))
        .collect::<String>();
    let rules = format!("%%\ne : {operators} 'n' ;");
    let stderr = lr("check", &rules).stderr;
    assert_eq!(stderr.matches("error:").count(), 1, "{stderr}");
    assert_has(&stderr, "100 conflicts have this cause");
    let levels: String = stderr
        .lines()
        .filter(|line| line.trim_start().starts_with('%'))
        .collect();
    assert_eq!(lr("check", levels + "\n" + &rules).status, 0);
}

#[test]
fn ten_errors_at_most_and_the_rest_counted() {
    let rules: String = (0..30)
        .map(|n| format!("s : t{n} a{n} | t{n} b{n} ; a{n} : x ; b{n} : x ; "))
        .collect();
    let text = yacc(rules.trim_end_matches("; "));
    let stderr = lr("check", &text).stderr;
    assert_eq!(stderr.matches("error:").count(), 10);
    assert_has(&stderr, "21 more conflicts");
    assert_eq!(
        lr("check --all", &text).stderr.matches("error:").count(),
        30
    );
}

#[test]
fn a_token_is_found_behind_an_empty_rule_that_could_also_begin_with_it() {
    let rules = "r0 : | r3 B C | A ; r1 : r0 C B | A A B B ; r3 : A | r1 r3 r0 B | r1 r1 B";
    assert!(check(&compile(&yacc(rules), Algorithm::Lalr).0, rules) > 0);
}
