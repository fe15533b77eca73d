//! Random grammars on families of deep, long, right-recursive and damaged inputs.

use crate::families::Family;
use crate::measure::{CALLS, Call, Subject};
use crate::stacks::explore;
use fastrand::Rng;
use lr_generator::ast::Algorithm;
use lr_tables::Terminal;
use lr_testing::random::{Features, grammars};

const TOKENS: &str = r#"A(X) = "a" => X, B = "b", C = "c", Unused = "u""#;

/// Replaces the `%token` of a random grammar with a `%lexer`. With modes, each `d` enters or leaves a
/// mode in which `/*` is skipped. Outside that mode, `/*` opens a comment.
fn with_lexer(source: &str, has_modes: bool) -> String {
    let lexer = match has_modes {
        false => format!(r#"%lexer {{ %skip " ", {TOKENS}, D = "d" }}"#),
        true => format!(
            r#"%lexer {{ %skip " ", %skip r"/\*" %push Comment, {TOKENS}, D = "d" %push Inner }}
               %lexer Inner {{ %skip r" |/\*", {TOKENS}, D = "d" %pop }}
               %lexer Comment {{ %skip r"/\*" %push Comment, %skip r"\*/" %pop, %skip r"[^*/]+|\*|/" }}"#
        ),
    };
    let line = source.lines().find(|it| it.starts_with("%token")).unwrap();
    source.replace(line, &format!("%tree Kind; {lexer}"))
}

fn spell(tokens: &[Terminal], has_modes: bool) -> String {
    let (mut text, mut is_inner) = (String::new(), false);
    for token in tokens {
        let letter = ['a', 'b', 'c', 'd', 'u'][token.index()];
        is_inner ^= letter == 'd';
        text.push(letter);
        text += match (has_modes, is_inner) {
            (false, _) => " ",
            (true, false) => "/* */",
            (true, true) => "/*",
        };
    }
    text
}

/// The same mistake, made again and again at even distances.
#[derive(Clone, Copy, Debug)]
struct Damage {
    distance: usize,
    inserted: Option<Terminal>,
}

impl Damage {
    fn apply(self, tokens: &[Terminal]) -> Vec<Terminal> {
        let mut damaged = Vec::new();
        for chunk in tokens.chunks(self.distance) {
            damaged.extend(&chunk[usize::from(self.inserted.is_none())..]);
            damaged.extend(self.inserted);
        }
        damaged
    }
}

/// Whether GLR needs few stacks for some inputs, however long they are. If it does not, then no
/// parser is linear on all such inputs: they are ambiguous, or they are like palindromes.
fn has_bounded_stacks(subject: &Subject, input: impl Fn(usize) -> Vec<Terminal>) -> bool {
    let most = |size| explore(subject.tables, &input(size), 16).map(|it| it.most_stacks);
    most(24).is_some() && most(24) == most(48)
}

/// Whether no few tokens after a prefix of the family lead to many stacks. Recovery may take the
/// parser to any of those, and may shift `error` on the way.
fn stays_bounded_when_damaged(subject: &Subject, family: &Family, rng: &mut Rng) -> bool {
    let grammar = &subject.compiled.grammar;
    let others =
        std::iter::repeat_with(|| Family::random_with_error_tokens(grammar, rng)).take(200);
    let others = Vec::from_iter(others.flatten());
    let has_one_derivation = |it: &Family| {
        explore(subject.tables, &it.sentence(3), 16).is_some_and(|it| it.derivations <= 1)
    };
    (others.iter().chain([family]))
        .all(|it| has_one_derivation(it) && has_bounded_stacks(subject, |size| it.sentence(size)))
}

/// Tries `count` grammars, each on an input of `size` repetitions and on one ten times as long.
///
/// The filters above are only samples. With another seed, about one case in some hundreds is a GLR
/// grammar whose input becomes ambiguous when it is repaired, and so cannot take linear time.
fn check(seed: u64, count: usize, size: usize) {
    let algorithms = [Algorithm::Lalr, Algorithm::Lr2, Algorithm::Glr];
    let mut tried = [[0; 3]; 3];
    let mut failures = Vec::new();
    let mut samples = [false, true].map(|recovers| {
        let features = Features {
            error: recovers,
            recover: recovers,
            glr: true,
            ..Features::default()
        };
        grammars(seed, features)
    });
    let mut rng = Rng::with_seed(seed);
    for number in 0..count {
        let (kind, has_modes, is_damaged) = (number % 3, rng.bool(), rng.bool());
        let (source, subject, family) = loop {
            let source = with_lexer(&samples[rng.usize(..2)].next().unwrap().text, has_modes);
            let Some(subject) = Subject::new(&source, algorithms[kind]) else {
                continue;
            };
            let grammar = &subject.compiled.grammar;
            let Some(family) = (0..8).find_map(|_| Family::random(grammar, &mut rng)) else {
                continue;
            };
            let is_usable = match (algorithms[kind], is_damaged) {
                (Algorithm::Lalr, _) => true,
                _ if !subject.tables.has_conflicts() => false,
                (_, true) => stays_bounded_when_damaged(&subject, &family, &mut rng),
                (_, false) => has_bounded_stacks(&subject, |size| family.sentence(size)),
            };
            // The way in which a conflict is resolved may make the parser refuse the family.
            let sample = spell(&family.sentence(30), has_modes);
            if is_usable && subject.cost(Call::Parse, &sample).errors == 0 {
                break (source, subject, family);
            }
        };
        let damage = is_damaged.then(|| Damage {
            distance: 12 * family.period(),
            inserted: rng.bool().then(|| Terminal(rng.u32(..5))),
        });
        let text = |size| {
            let tokens = family.sentence(size);
            spell(
                &damage.map_or(tokens.clone(), |it| it.apply(&tokens)),
                has_modes,
            )
        };
        for call in CALLS {
            if let Err(growth) = subject.check_growth(call, size, text) {
                let algorithm = algorithms[kind];
                failures.push(format!(
                    "{source}\n{algorithm:?} {family:?} {damage:?}\n{growth}\n"
                ));
            }
        }
        tried[kind][family.recursion() as usize] += 1;
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(
        tried.as_flattened().iter().all(|&it| it >= count / 60),
        "{tried:?}"
    );
}

#[test]
fn a_few_random_grammars_are_linear() {
    check(1, 6, 100);
}

#[test]
#[ignore = "slow"]
fn many_random_grammars_are_linear() {
    check(2, 90, 600);
}
