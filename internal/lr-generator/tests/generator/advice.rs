//! No fix loses a sentence, and each sentence that is said to be lost is. The sentences are listed
//! from the rules alone, and run on the textbook's driver.

use fastrand::Rng;
use lr_generator::ast::{Ast, Shift};
use lr_generator::explain::{Detail, Findings, report};
use lr_generator::index::Terminal;
use lr_generator::{Compiled, compile};
use lr_testing::random::{Features, grammars};
use lr_testing::{naive, operators, read};

const LENGTH: usize = 9;

fn study(ast: &Ast) -> (Compiled, Findings) {
    let compiled = compile(ast, &mut Vec::new());
    let findings = report(ast, &compiled, Detail::AllCauses, &mut Vec::new());
    (compiled, findings)
}

fn accepts(compiled: &Compiled, sentence: &[Terminal]) -> bool {
    naive::accepts(
        &compiled.grammar,
        &compiled.built.as_ref().unwrap().table,
        sentence,
    )
}

fn shortest_refused(compiled: &Compiled) -> Option<Vec<Terminal>> {
    let sentences = naive::sentences(&compiled.grammar, LENGTH).into_iter();
    sentences
        .filter(|it| !accepts(compiled, it))
        .min_by_key(Vec::len)
}

/// Applies fixes for as long as there are any. Returns whether that left no conflict.
fn check(text: &str) -> bool {
    let mut ast = read(text).ast;
    let (mut compiled, mut findings) = study(&ast);
    for lossy in &findings.losses {
        let chosen = compile(&lossy.edit.apply(&ast), &mut Vec::new());
        let words = lossy.edit.describe(&ast);
        assert_eq!(
            naive::earley(&compiled.grammar, &lossy.sentence),
            Ok(()),
            "{text}{words}"
        );
        assert!(!accepts(&chosen, &lossy.sentence), "{text}{words}");
    }
    let accepting = findings.losses.iter().find(|it| {
        it.edit.levels.is_empty() && it.edit.shifts.is_empty() && it.edit.inline.is_empty()
    });
    if findings.fixes.is_empty() {
        let said = accepting
            .map(|it| it.sentence.len())
            .filter(|&it| it <= LENGTH);
        assert_eq!(
            said,
            shortest_refused(&compiled).map(|it| it.len()),
            "{text}"
        );
    }
    while let Some(fix) = findings.fixes.first() {
        ast = fix.apply(&ast);
        (compiled, findings) = study(&ast);
    }
    let built = compiled.built.as_ref().unwrap();
    // The textbook's driver cannot look further ahead.
    if built.counts.is_empty() && !built.table.has_deferred_conflicts() {
        assert_eq!(shortest_refused(&compiled), None, "{text}");
    }
    built.counts.is_empty()
}

fn has_conflicts(text: &str) -> bool {
    let compiled = compile(&read(text).ast, &mut Vec::new());
    !compiled.built.unwrap().counts.is_empty()
}

#[test]
fn no_fix_of_operators_loses_a_sentence() {
    let mut rng = Rng::with_seed(1);
    let texts = std::iter::repeat_with(|| operators::grammar(&mut rng));
    let texts = texts.filter(|it| has_conflicts(it)).take(200);
    let fixed = texts.filter(|text| check(text)).count();
    assert!(fixed >= 110, "only {fixed} were fixed");
}

#[test]
fn no_fix_of_any_grammar_loses_a_sentence() {
    let texts = grammars(2, Features::default()).map(|sample| sample.text);
    let texts = texts.filter(|it| has_conflicts(it)).take(100);
    let fixed = texts.filter(|text| check(text)).count();
    assert!(fixed >= 20, "only {fixed} were fixed");
}

#[test]
fn a_shift_on_every_alternative_parses_as_the_default_does() {
    let samples = grammars(3, Features::default()).filter(|it| has_conflicts(&it.text));
    for sample in samples.take(100) {
        let mut ast = read(&sample.text).ast;
        let default = compile(&ast, &mut Vec::new());
        for alternative in ast.alternatives_mut() {
            alternative.shift = Some(Shift {
                tokens: Vec::new(),
                loc: alternative.loc,
            });
        }
        let marked = compile(&ast, &mut Vec::new());
        let [default, built] = [&default, &marked].map(|it| it.built.as_ref().unwrap());
        assert_eq!(built.counts.shift_reduce, 0, "{}", sample.text);
        for sentence in naive::sentences(&marked.grammar, 5) {
            let [ours, theirs] =
                [built, default].map(|it| naive::drive(&marked.grammar, &it.table, &sentence));
            assert_eq!(ours, theirs, "{}", sample.text);
        }
    }
}
