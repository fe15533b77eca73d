//! The real driver on every layout of the tables, against the textbook's driver and an Earley
//! recogniser.

use lr_cli::interpreter::{load, parser};
use lr_generator::Compiled;
use lr_generator::ast::Algorithm;
use lr_generator::encode::Options;
use lr_generator::grammar::Grammar;
use lr_generator::index::{State, Terminal};
use lr_runtime::{Edit, Error, ErrorKind, Step};
use lr_tables::{Action, Tables};
use lr_testing::naive::{Verdict, drive, earley};
use lr_testing::random::{Features, grammars, input};
use lr_testing::{REAL_GRAMMARS, compile, real};

/// Plain, optimised, and compressed.
pub fn layouts(compiled: &Compiled) -> [&'static Tables; 3] {
    let options =
        [(true, false), (false, false), (false, true)].map(|(plain, compressed)| Options {
            for_trace: plain,
            compressed: Some(compressed),
        });
    options.map(|options| load(compiled.encode(options).unwrap().unwrap()))
}

pub fn verdict(grammar: &Grammar, result: Result<(), Error>) -> Verdict {
    let token = |name: &&str| {
        Terminal::new(
            grammar
                .terminals
                .iter()
                .position(|token| token.label == *name)
                .unwrap(),
        )
    };
    result.map_err(|error| {
        (
            error.span().start,
            error.expected().iter().map(token).collect(),
        )
    })
}

/// Checks `parse`, `parse_keeping_token` and `push` on each layout.
pub fn check(
    grammar: &Grammar,
    layouts: &[&'static Tables],
    tokens: &[Terminal],
    wanted: &Verdict,
    text: &str,
) {
    for &tables in layouts {
        assert_eq!(
            verdict(grammar, parser(tables).parse(tokens)),
            *wanted,
            "{text}\n{tokens:?}"
        );
        let kept = parser(tables).parse_keeping_token(tokens);
        if let Err((error, token)) = &kept {
            let offending = tokens
                .get(error.span().start)
                .filter(|_| error.kind() == &ErrorKind::Syntax);
            assert_eq!(token.as_ref(), offending, "{text}\n{tokens:?}");
        }
        let kept = kept.map_err(|(error, _)| error);
        assert_eq!(kept, parser(tables).parse(tokens), "{text}\n{tokens:?}");
        let mut pushed = parser(tables);
        let result = tokens.iter().try_for_each(|&token| {
            let expected = pushed.expected();
            // A token that is refused must leave no trace.
            assert!(pushed.push(Terminal(grammar.error().0 + 1)).is_err());
            pushed
                .push(token)
                .inspect_err(|error| assert_eq!(error.expected(), expected))
        });
        assert_eq!(
            verdict(grammar, result.and_then(|()| pushed.finish())),
            *wanted,
            "{text}\n{tokens:?}"
        );
    }
}

sampled!(every_layout_and_algorithm_parses_as_its_table_says, 800);
fn every_layout_and_algorithm_parses_as_its_table_says(sample_count: usize) {
    let samples = grammars(
        4,
        Features {
            precedence: true,
            ..Features::default()
        },
    )
    .take(sample_count);
    for (mut sample, &algorithm) in samples.zip(Algorithm::ALL[..5].iter().cycle()) {
        let compiled = compile(&sample.text, algorithm).0;
        let (grammar, layouts) = (&compiled.grammar, layouts(&compiled));
        for _ in 0..12 {
            let tokens = input(grammar, &mut sample.rng);
            let (wanted, reductions) =
                drive(grammar, &compiled.built.as_ref().unwrap().table, &tokens);
            check(grammar, &layouts, &tokens, &wanted, &sample.text);
            let mut traced = Vec::new();
            let parser = parser(layouts[0]).trace(|step| {
                traced.extend(if let Step::Reduce { rule, .. } = step {
                    Some(rule)
                } else {
                    None
                })
            });
            assert!(
                parser.parse(&tokens).is_err() || traced == reductions,
                "{}\n{tokens:?}",
                sample.text
            );
        }
    }
}

sampled!(
    parsers_agree_with_earley_on_errors_and_expected_lists,
    2_000
);
fn parsers_agree_with_earley_on_errors_and_expected_lists(sample_count: usize) {
    let mut waited = 0;
    for mut sample in grammars(5, Features::default()).take(sample_count) {
        let compiled = compile(&sample.text, Algorithm::Lr3).0;
        let built = compiled.built.as_ref().unwrap();
        let waits = built.table.has_deferred_conflicts();
        if built.counts.is_empty() && (waits || sample.rng.u8(..8) == 0) {
            waited += usize::from(waits);
            let (grammar, layouts) = (&compiled.grammar, layouts(&compiled));
            for _ in 0..20 {
                let tokens = input(grammar, &mut sample.rng);
                check(
                    grammar,
                    &layouts,
                    &tokens,
                    &earley(grammar, &tokens),
                    &sample.text,
                );
            }
        }
    }
    assert!(
        waited > sample_count * 3 / 200,
        "only {waited} grammars needed more lookahead"
    );
}

sampled!(recovery_ends_in_linear_time_and_alike_on_every_layout, 500);
fn recovery_ends_in_linear_time_and_alike_on_every_layout(sample_count: usize) {
    let mut recovered = 0;
    for mut sample in grammars(
        6,
        Features {
            precedence: true,
            error: true,
            recover: true,
            ..Features::default()
        },
    )
    .take(sample_count)
    {
        let (grammar, text, layouts) = (
            &sample.compiled.grammar,
            &sample.text,
            layouts(&sample.compiled),
        );
        for round in 0..8 {
            let noise = (0..round * round)
                .map(|_| Terminal(sample.rng.u32(..4)))
                .collect();
            let tokens = if round % 2 == 0 {
                input(grammar, &mut sample.rng)
            } else {
                noise
            };
            let first = parser(layouts[0]).parse(&tokens).err();
            let mut steps = 0;
            let plain = parser(layouts[0]).trace(|_| steps += 1).recover(&tokens);
            assert!(
                steps <= 100 * (tokens.len() + 1),
                "{steps} steps in {text}\n{tokens:?}"
            );
            assert_eq!(plain.errors.first(), first.as_ref(), "{text}\n{tokens:?}");
            assert!(first.is_some() || plain.value.is_some());
            recovered += usize::from(first.is_some() && plain.value.is_some());
            for tables in layouts {
                assert_eq!(parser(tables).recover(&tokens), plain, "{text}\n{tokens:?}");
            }
            if tokens.len() < 12 {
                let repaired = parser(layouts[1]).repair(&tokens);
                assert_eq!(
                    repaired.errors.first().map(Error::span),
                    first.map(|error| error.span()),
                    "{text}\n{tokens:?}"
                );
            }
        }
    }
    assert!(
        recovered > sample_count * 3 / 5,
        "only {recovered} inputs were recovered from"
    );
}

sampled!(the_edits_of_a_repair_make_the_input_valid, 200);
fn the_edits_of_a_repair_make_the_input_valid(sample_count: usize) {
    let mut repaired = 0;
    for mut sample in grammars(7, Features::default())
        .filter(|sample| sample.compiled.built.as_ref().unwrap().counts.is_empty())
        .take(sample_count)
    {
        let (grammar, [_, tables, _]) = (&sample.compiled.grammar, layouts(&sample.compiled));
        for _ in 0..10 {
            let mut tokens = input(grammar, &mut sample.rng);
            let result = parser(tables).repair(&tokens);
            for edit in result.errors.iter().flat_map(Error::repair).rev() {
                match *edit {
                    Edit::Insert { token, span, .. } => {
                        tokens.insert(
                            span.start,
                            Terminal::new(
                                grammar
                                    .terminals
                                    .iter()
                                    .position(|info| info.label == token)
                                    .unwrap(),
                            ),
                        );
                    }
                    Edit::Delete { span, .. } => _ = tokens.remove(span.start),
                    _ => unreachable!(),
                }
            }
            repaired += usize::from(result.value.is_some() && !result.errors.is_empty());
            assert_eq!(
                earley(grammar, &tokens).is_ok(),
                result.value.is_some(),
                "{}\n{result:?}",
                sample.text
            );
        }
    }
    assert!(
        repaired > sample_count * 3 / 2,
        "only {repaired} inputs were repaired"
    );
}

/// The compressed table may reduce where the dense one has nothing, and must otherwise have the same
/// action.
fn check_compression(compiled: &Compiled) {
    let [dense, compressed] = [false, true].map(|compressed| {
        load(
            compiled
                .encode(Options {
                    for_trace: true,
                    compressed: Some(compressed),
                })
                .unwrap()
                .unwrap(),
        )
    });
    let (grammar, table) = (&compiled.grammar, &compiled.built.as_ref().unwrap().table);
    for stored in State::up_to(table.resolved.states.len()) {
        let state = dense.reported_state(stored);
        for terminal in Terminal::up_to(grammar.terminals.len()) {
            let found = compressed.action(stored, terminal);
            let is_empty = table.action(grammar, state, terminal).is_none();
            assert!(
                found == dense.action(stored, terminal)
                    || (is_empty && matches!(found, Action::Reduce(_))),
                "state {state}, terminal {terminal}"
            );
        }
        for &(lhs, next) in &table.resolved.states[state].gotos {
            assert_eq!(
                compressed.reported_state(compressed.goto(stored, lhs)),
                next
            );
        }
    }
}

#[test]
fn each_compressed_cell_of_random_grammars() {
    grammars(
        8,
        Features {
            precedence: true,
            error: true,
            recover: false,
            ..Features::default()
        },
    )
    .take(300)
    .for_each(|sample| check_compression(&sample.compiled));
}

#[test]
#[ignore = "needs the shared grammars"]
fn each_compressed_cell_of_real_grammars() {
    for name in REAL_GRAMMARS {
        let mut compiled = compile(
            &format!("%token UNUSED_1 UNUSED_2\n{}", real(name)),
            Algorithm::Lalr,
        )
        .0;
        check_compression(&compiled);
        // With no actions, every unit rule is bypassed.
        compiled
            .grammar
            .productions
            .iter_mut()
            .for_each(|production| production.recipe.calls.clear());
        let (grammar, layouts, mut rng) = (
            &compiled.grammar,
            layouts(&compiled),
            fastrand::Rng::with_seed(9),
        );
        for _ in 0..if name == "postgres" { 20 } else { 200 } {
            let tokens = input(grammar, &mut rng);
            check(
                grammar,
                &layouts,
                &tokens,
                &drive(grammar, &compiled.built.as_ref().unwrap().table, &tokens).0,
                name,
            );
        }
    }
}
