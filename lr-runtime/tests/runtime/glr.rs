//! GLR on random grammars, against an Earley recogniser and a count of derivations.

use crate::driver::{check, layouts};
use lr_cli::interpreter::{parser, token_tree};
use lr_generator::ast::Algorithm;
use lr_generator::grammar::Symbol;
use lr_runtime::{ErrorKind, Step};
use lr_testing::compile;
use lr_testing::naive::{Counter, earley};
use lr_testing::random::{Features, grammars, input};

const GLR: Features = Features {
    precedence: false,
    error: false,
    recover: false,
    rich_actions: false,
    glr: true,
};

sampled!(
    no_derivation_is_a_syntax_error_one_is_that_tree_and_more_are_ambiguous,
    400
);
fn no_derivation_is_a_syntax_error_one_is_that_tree_and_more_are_ambiguous(sample_count: usize) {
    let mut seen = [0; 3];
    let samples =
        grammars(11, GLR).filter(|it| !it.compiled.built.as_ref().unwrap().counts.is_empty());
    for mut sample in samples.take(sample_count) {
        let grammar = &sample.compiled.grammar;
        let layouts = layouts(&sample.compiled);
        for _ in 0..10 {
            let mut tokens = input(grammar, &mut sample.rng);
            tokens.truncate(9);
            let context = format!("{}\n{tokens:?}", sample.text);
            let mut counter = Counter::new(grammar, &tokens);
            let count = counter.symbol(Symbol::Nonterminal(grammar.starts[0]), 0, tokens.len());
            seen[count.min(2) as usize] += 1;
            if count < 2 {
                check(
                    grammar,
                    &layouts,
                    &tokens,
                    &earley(grammar, &tokens),
                    &sample.text,
                );
            }
            for tables in layouts.into_iter().filter(|_| count > 1) {
                let error = parser(tables).parse(&tokens).unwrap_err();
                assert_eq!(*error.kind(), ErrorKind::Ambiguous, "{context}");
                let named = grammar.rules().find(|&it| {
                    error
                        .to_string()
                        .contains(&format!("`{}`", grammar.nonterminals[it].name))
                });
                let range = error.span().range();
                assert!(
                    counter.symbol(Symbol::Nonterminal(named.unwrap()), range.start, range.end) > 1,
                    "{context}"
                );
            }
            // The steps must make a derivation, and there is only one.
            let mut stack = Vec::new();
            let mut rest = tokens.iter();
            let traced = parser(layouts[0]).trace(|step| match step {
                Step::Shift { .. } => stack.push(Symbol::Terminal(*rest.next().unwrap())),
                Step::Reduce { rule, .. } => {
                    let production = &grammar.productions[rule];
                    assert_eq!(
                        stack.split_off(stack.len() - production.rhs.len()),
                        production.rhs
                    );
                    stack.push(Symbol::Nonterminal(production.lhs));
                }
                _ => {}
            });
            if traced.parse(&tokens).is_ok() {
                assert_eq!(
                    (stack, rest.len()),
                    (vec![Symbol::Nonterminal(grammar.starts[0])], 0)
                );
            }
        }
    }
    assert!(
        seen.iter().all(|&count| count > sample_count * 3 / 4),
        "{seen:?}"
    );
}

sampled!(recovery_ends_and_a_tree_has_every_token, 400);
fn recovery_ends_and_a_tree_has_every_token(sample_count: usize) {
    let features = Features {
        precedence: true,
        error: true,
        recover: true,
        ..GLR
    };
    for (mut sample, algorithm) in grammars(12, features).take(sample_count).zip(
        [Algorithm::Glr, Algorithm::Glr, Algorithm::Lr2]
            .into_iter()
            .cycle(),
    ) {
        let compiled = compile(
            &sample.text.replace("struct G;", "struct G; %tree Kind;"),
            algorithm,
        )
        .0;
        if compiled.loops || compiled.built.is_none() {
            continue;
        }
        for tables in layouts(&compiled) {
            let tokens = input(&compiled.grammar, &mut sample.rng);
            let is_valid = parser(tables).parse(&tokens).is_ok();
            let tree = token_tree(tables, compiled.grammar.tree.as_ref().unwrap(), &tokens);
            let context = format!("{}\n{tokens:?}\n{tree:#?}", sample.text);
            let errors = [
                parser(tables).recover(&tokens).errors,
                parser(tables).repair(&tokens).errors,
                tree.errors().into(),
            ];
            assert_eq!(errors.map(|it| it.is_empty()), [is_valid; 3], "{context}");
            assert!(
                tree.root()
                    .tokens()
                    .flat_map(|it| it.range())
                    .eq(0..tokens.len()),
                "{context}"
            );
        }
    }
}
