//! GLR on inputs that are long enough for it to take shortcuts, against the parser that keeps every
//! stack apart.

use crate::families::Family;
use crate::stacks::explore;
use lr_cli::interpreter::{Event, Observer, load, observed_parser, parser, tables};
use lr_generator::ast::Algorithm;
use lr_generator::encode::Options;
use lr_runtime::ErrorKind;
use lr_tables::{Nonterminal, Terminal};
use lr_testing::random::{Features, grammars};
use lr_testing::{compile, read};

/// Actions that compute the number of derivations, if every rule has a `%merge`.
#[derive(Default)]
struct DerivationCounter {
    stack: Vec<usize>,
    shared: Vec<usize>,
}

impl Observer for DerivationCounter {
    fn observe(&mut self, event: Event) {
        let stack = &mut self.stack;
        let mut take = |count: usize| stack.split_off(stack.len() - count).into_iter();
        let value = match event {
            Event::Shift(..) | Event::Placeholder(_) => 1,
            Event::Reduce(_, length) => take(length).product(),
            Event::Merge => take(2).sum(),
            Event::PushShared(number) => self.shared[number],
            Event::Share => return self.shared.extend(stack.last()),
            Event::Discard => return drop(take(1)),
            Event::ClearShared => return self.shared.clear(),
        };
        stack.push(value);
    }
}

fn check(seed: u64, count: usize) {
    let features = Features {
        glr: true,
        ..Features::default()
    };
    // The inputs with no derivation, with one, and with several.
    let mut seen = [0; 3];
    for mut sample in grammars(seed, features) {
        if seen.iter().sum::<usize>() >= count {
            break;
        }
        let (grammar, rng) = (&sample.compiled.grammar, &mut sample.rng);
        let plain = load(sample.compiled.encode(Options::default()).unwrap().unwrap());
        let family = (0..8).find_map(|_| Family::random(grammar, rng));
        let Some(family) = family.filter(|_| plain.has_conflicts()) else {
            continue;
        };
        let mut tokens = family.sentence(rng.usize(20..130));
        if rng.usize(..3) == 0 {
            let at = tokens.len() - rng.usize(..4);
            tokens.insert(at, Terminal(rng.u32(..4)));
        }
        let Some(wanted) = explore(plain, &tokens, 300) else {
            continue;
        };
        seen[wanted.derivations.min(2)] += 1;
        let context = format!(
            "{}\n{family:?}\n{} tokens: {wanted:?}",
            sample.text,
            tokens.len()
        );

        let mut pushed = parser(plain);
        let refused = tokens.iter().position(|&it| {
            let is_accepted = pushed.accepts(&it);
            assert_eq!(pushed.push(it).is_ok(), is_accepted, "{context}");
            !is_accepted
        });
        assert_eq!(
            refused,
            wanted.error_at.filter(|&at| at < tokens.len()),
            "{context}"
        );
        match (parser(plain).parse(&tokens), wanted.derivations) {
            (Ok(()), derivations) => assert_eq!(derivations, 1, "{context}"),
            (Err(error), 0) => assert_eq!(Some(error.span().start), wanted.error_at, "{context}"),
            (Err(error), derivations) => {
                assert!(
                    *error.kind() == ErrorKind::Ambiguous && derivations > 1,
                    "{context}"
                );
            }
        }

        let merge = |rule: Nonterminal| {
            format!(
                "%merge {} |a, b| {{ a }}\n",
                grammar.nonterminals[rule].name
            )
        };
        let merges = String::from_iter(grammar.rules().map(merge));
        let source = sample
            .text
            .replace("%token", &format!("%algorithm glr; {merges} %token"));
        let mut compiled = compile(&source, Algorithm::Glr).0;
        let merging = tables(&read(&source).ast, &mut compiled, &mut Vec::new()).unwrap();
        let mut counter = DerivationCounter::default();
        if observed_parser(merging, &mut counter)
            .parse(&tokens)
            .is_ok()
        {
            assert_eq!(counter.stack, [wanted.derivations], "{context}");
        } else {
            assert_eq!(wanted.derivations, 0, "{context}");
        }
    }
    assert!(seen.iter().all(|&it| it > count / 20), "{seen:?}");
}

#[test]
fn shortcuts_lose_no_derivation_and_add_none() {
    check(1, 150);
}

#[test]
#[ignore = "slow"]
fn shortcuts_lose_no_derivation_of_many_grammars() {
    check(2, 1_000);
}
