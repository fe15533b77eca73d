//! The automata, against the textbook's answers and literal constructions.

use lr_cli::commands::classify::Classes;
use lr_generator::Built;
use lr_generator::ast::Algorithm;
use lr_generator::index::State;
use lr_testing::naive::{Canonical, drive};
use lr_testing::random::{Features, grammars, input};
use lr_testing::{compile, read, textbook, textbook_grammar, yacc};

use std::collections::{BTreeMap, BTreeSet};

#[test]
fn textbook_classes_and_state_counts() {
    assert_eq!(textbook().len(), 28);
    for row in textbook() {
        let text = yacc(row[10]);
        let classes = Classes::of(&read(&text).ast, &mut Vec::new()).json();
        assert_eq!(classes["ll1"], row[1] == "yes", "{}", row[0]);
        let columns = [2, 3, 4, 5, 5, 6, 7];
        for (algorithm, column) in Algorithm::ALL.into_iter().zip(columns) {
            let built = compile(&text, algorithm).0.built.unwrap();
            assert_eq!(
                built.counts.is_empty(),
                row[column] == "yes",
                "{} {algorithm:?}",
                row[0]
            );
            if algorithm != Algorithm::Ielr {
                assert_eq!(
                    classes[algorithm.keyword()],
                    row[column] == "yes",
                    "{} {algorithm:?}",
                    row[0]
                );
            }
        }
        assert_eq!(
            [&classes["states"]["lalr"], &classes["states"]["lr1"]].map(ToString::to_string),
            [row[8], row[9]],
            "{}",
            row[0]
        );
    }
}

#[test]
fn the_textbook_expression_tables() {
    let built = |algorithm| {
        compile(&textbook_grammar("expressions"), algorithm)
            .0
            .built
            .unwrap()
    };
    assert_eq!(built(Algorithm::Slr).table.resolved.states.len(), 12);
    let counts = built(Algorithm::Lr0).counts;
    assert_eq!((counts.shift_reduce, counts.reduce_reduce), (2, 0));
}

#[test]
fn lalr_is_the_merge_of_the_canonical_states() {
    for sample in grammars(1, Features::default()).take(400) {
        let (grammar, text) = (&sample.compiled.grammar, &sample.text);
        let naive = Canonical::new(grammar, 1);
        for algorithm in [Algorithm::Lalr, Algorithm::Lr1] {
            let ours = Built::new(grammar, algorithm).unwrap().automaton;
            // Map each canonical state to ours by following the same transitions. States are
            // numbered breadth first, so the source of each transition is already mapped.
            let mut image = BTreeMap::from([(0, State(0))]);
            for (&(from, symbol), &to) in &naive.transitions {
                let next = ours.states[image[&from]].next(symbol).unwrap();
                assert_eq!(*image.entry(to).or_insert(next), next, "{text}");
            }
            let mut merged = vec![BTreeSet::new(); ours.states.len()];
            for (number, state) in naive.states.iter().enumerate() {
                let complete = state
                    .iter()
                    .filter(|item| item.1 == grammar.productions[item.0].rhs.len());
                merged[image[&number]].extend(complete.map(|item| (item.0, item.2[0])));
            }
            for (state, merged) in ours.states.iter().zip(merged) {
                let ours = state.reductions.iter().flat_map(|(production, set)| {
                    set.terminals().map(|token| (production.index(), token))
                });
                assert_eq!(ours.collect::<BTreeSet<_>>(), merged, "{text}");
            }
            let cores: BTreeSet<BTreeSet<_>> = naive
                .states
                .iter()
                .map(|state| state.iter().map(|item| (item.0, item.1)).collect())
                .collect();
            assert_eq!(
                ours.states.len(),
                if algorithm == Algorithm::Lalr {
                    cores.len()
                } else {
                    naive.states.len()
                },
                "{text}"
            );
        }
    }
}

#[test]
fn ielr_acts_as_canonical_lr1_does_under_precedence() {
    compare_ielr_with_canonical_lr1(500);
}

#[test]
#[ignore = "slow"]
fn ielr_acts_as_canonical_lr1_does_on_many_grammars() {
    compare_ielr_with_canonical_lr1(1_500);
}

fn compare_ielr_with_canonical_lr1(count: usize) {
    let mut split = 0;
    for mut sample in grammars(
        2,
        Features {
            precedence: true,
            ..Features::default()
        },
    )
    .take(count)
    {
        let (grammar, text) = (&sample.compiled.grammar, &sample.text);
        let [ielr, lr1] = [Algorithm::Ielr, Algorithm::Lr1]
            .map(|algorithm| Built::new(grammar, algorithm).unwrap());
        split += usize::from(
            ielr.automaton.states.len()
                > sample
                    .compiled
                    .built
                    .as_ref()
                    .unwrap()
                    .automaton
                    .states
                    .len(),
        );
        // As in Bison, a state that precedence makes unreachable still adds its conflicts to the
        // state that IELR merges it with.
        let cut_off = lr1.table.origins.len() < lr1.automaton.states.len() && lr1.counts.is_empty();
        assert!(
            cut_off || ielr.counts.is_empty() == lr1.counts.is_empty(),
            "{text}"
        );
        for _ in 0..12 {
            let tokens = input(grammar, &mut sample.rng);
            let (ours, canonical) = (
                drive(grammar, &ielr.table, &tokens),
                drive(grammar, &lr1.table, &tokens),
            );
            assert_eq!(ours.0, canonical.0, "{text}\n{tokens:?}");
            assert!(
                ours.0.is_err() || ours.1 == canonical.1,
                "{text}\n{tokens:?}"
            );
        }
    }
    assert!(split > count / 75, "only {split} grammars needed a split");
}

#[test]
fn more_lookahead_agrees_with_the_literal_construction() {
    assert!(compare_with_literal_lr_k(150)[2] > 2);
}

#[test]
#[ignore = "slow"]
fn more_lookahead_agrees_with_the_literal_construction_on_many_grammars() {
    let needed = compare_with_literal_lr_k(500);
    assert!(needed[2] > 10 && needed[3] > 0, "{needed:?}");
}

/// Returns, for each `k`, how many of the grammars need exactly `k` tokens of lookahead.
fn compare_with_literal_lr_k(count: usize) -> [usize; 4] {
    let mut needed = [0; 4];
    let conflicted = grammars(3, Features::default())
        .filter(|sample| !sample.compiled.built.as_ref().unwrap().counts.is_empty());
    for sample in conflicted
        .filter(|sample| sample.compiled.grammar.items.len() < 24)
        .take(count)
    {
        let grammar = &sample.compiled.grammar;
        for (k, algorithm) in [
            (1, Algorithm::Ielr),
            (2, Algorithm::Lr2),
            (3, Algorithm::Lr3),
        ] {
            let fits = !Canonical::new(grammar, k).has_conflict;
            assert_eq!(
                Built::new(grammar, algorithm).unwrap().counts.is_empty(),
                fits,
                "LR({k}) {}",
                sample.text
            );
            if fits {
                needed[k] += 1;
                break;
            }
        }
    }
    needed
}
