//! `%message` on random grammars, against its definition.
//!
//! The oracle knows nothing of automata or of lowering. It takes the rules as they were written,
//! with their groups and lists, and finds every leftmost derivation that has read exactly the tokens
//! before the error and stands at a message.

use crate::driver::layouts;
use fastrand::Rng;
use lr_cli::interpreter::parser;
use lr_generator::ast::Algorithm;
use lr_generator::explain::{self, Detail};
use lr_generator::index::Terminal;
use lr_runtime::ErrorKind;
use lr_testing::random::input;
use lr_testing::{compile, read};
use std::collections::{BTreeSet, HashMap};

const TOKENS: [&str; 5] = ["A", "B", "C", "D", "%end"];

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Token(usize),
    Rule(usize),
    /// A message with its number, and the token after `on`.
    Message(usize, Option<usize>),
}

/// Random rules. Each group, optional, list and mid-rule action is a plain rule here, after those
/// that have names.
struct Rules {
    alternatives: Vec<Vec<Vec<Part>>>,
    message_count: usize,
    named_count: usize,
}

impl Rules {
    /// Returns the rules and their text.
    fn random(rng: &mut Rng) -> (Self, String) {
        let named_count = rng.usize(1..=4);
        let mut rules = Self {
            alternatives: vec![Vec::new(); named_count],
            message_count: 0,
            named_count,
        };
        let mut text = String::from("grammar! { struct G; %token T { A, B, C, D }\n");
        for rule in 0..named_count {
            let written;
            (rules.alternatives[rule], written) = rules.choices(rng, 0);
            let inline = if rule > 0 && rng.u8(..5) == 0 {
                "%inline"
            } else {
                ""
            };
            text += &format!("{inline} r{rule} : {written} ;\n");
        }
        (rules, text + "}")
    }

    fn choices(&mut self, rng: &mut Rng, depth: usize) -> (Vec<Vec<Part>>, String) {
        let (mut choices, mut texts) = (Vec::new(), Vec::new());
        for _ in 0..rng.usize(1..=3 - depth) {
            let length = rng.usize(depth..=5 - 2 * depth);
            let (parts, words): (Vec<_>, Vec<_>) =
                (0..length).map(|_| self.part(rng, depth)).unzip();
            choices.push(parts);
            texts.push(words.join(" "));
        }
        (choices, texts.join(" | "))
    }

    fn part(&mut self, rng: &mut Rng, depth: usize) -> (Part, String) {
        match rng.u8(..20) {
            0..5 => {
                let (number, on) = (
                    self.message_count,
                    (rng.u8(..3) == 0).then(|| rng.usize(..5)),
                );
                self.message_count += 1;
                let tokens = on.map_or(String::new(), |it| format!(" on {}", TOKENS[it]));
                (
                    Part::Message(number, on),
                    format!("%message(\"m{number}\"{tokens})"),
                )
            }
            5..10 => {
                let rule = rng.usize(..self.named_count);
                (Part::Rule(rule), format!("r{rule}"))
            }
            10 if depth == 0 => (self.helper(vec![vec![]]), "{}".into()),
            11 | 12 if depth == 0 => {
                let (choices, text) = self.choices(rng, 1);
                let group = self.helper(choices);
                let own = Part::Rule(self.alternatives.len());
                let (suffix, alternatives) = match rng.u8(..4) {
                    0 => ("?", vec![vec![], vec![group]]),
                    1 => ("*", vec![vec![], vec![own, group]]),
                    2 => ("+", vec![vec![group], vec![own, group]]),
                    _ => ("", vec![vec![group]]),
                };
                (self.helper(alternatives), format!("({text}){suffix}"))
            }
            _ => {
                let token = rng.usize(..4);
                (Part::Token(token), TOKENS[token].into())
            }
        }
    }

    fn helper(&mut self, alternatives: Vec<Vec<Part>>) -> Part {
        self.alternatives.push(alternatives);
        Part::Rule(self.alternatives.len() - 1)
    }

    /// Returns Earley's items after the last token, by iterating his rules to a fixed point.
    fn items_after(&self, tokens: &[Terminal]) -> Vec<Item> {
        let mut items = BTreeSet::new();
        let predictions = |rule: usize, at| {
            let numbers = 0..self.alternatives[rule].len();
            numbers.map(move |alternative| Item {
                rule,
                alternative,
                dot: 0,
                start: at,
                end: at,
            })
        };
        items.extend(predictions(0, 0));
        loop {
            let mut found = Vec::new();
            for &item in &items {
                let advanced = |end| Item {
                    dot: item.dot + 1,
                    end,
                    ..item
                };
                match self.next(item) {
                    Some(Part::Message(..)) => found.push(advanced(item.end)),
                    Some(Part::Token(token))
                        if tokens.get(item.end) == Some(&Terminal::new(token)) =>
                    {
                        found.push(advanced(item.end + 1));
                    }
                    Some(Part::Rule(rule)) => {
                        found.extend(predictions(rule, item.end));
                        let begun = items
                            .iter()
                            .filter(|it| (it.rule, it.start) == (rule, item.end));
                        found.extend(
                            begun
                                .filter(|&&it| self.next(it).is_none())
                                .map(|it| advanced(it.end)),
                        );
                    }
                    _ => {}
                }
            }
            let count = items.len();
            items.extend(found);
            if items.len() == count {
                return items
                    .into_iter()
                    .filter(|it| it.end == tokens.len())
                    .collect();
            }
        }
    }

    fn next(&self, item: Item) -> Option<Part> {
        self.alternatives[item.rule][item.alternative]
            .get(item.dot)
            .copied()
    }

    /// Returns the messages that may be shown. There are several if their alternatives begin at the
    /// same token.
    fn best_messages(&self, before: &[Terminal], unexpected: usize) -> BTreeSet<String> {
        let mut applicable = Vec::new();
        for item in self.items_after(before) {
            if let Some(Part::Message(number, on)) = self.next(item)
                && on.is_none_or(|it| it == unexpected)
            {
                applicable.push(((on.is_some(), item.start), format!("m{number}")));
            }
        }
        let best = applicable.iter().map(|it| it.0).max();
        applicable
            .into_iter()
            .filter(|it| Some(it.0) == best)
            .map(|it| it.1)
            .collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    rule: usize,
    alternative: usize,
    dot: usize,
    start: usize,
    end: usize,
}

/// Returns the messages of which a warning says that they can never be shown.
fn never_shown(text: &str, algorithm: Algorithm) -> Vec<String> {
    let mut unit = read(text);
    unit.ast.algorithm = Some((algorithm, unit.ast.name.loc));
    let mut diagnostics = Vec::new();
    let compiled = lr_generator::compile(&unit.ast, &mut diagnostics);
    explain::report(&unit.ast, &compiled, Detail::Count, &mut diagnostics);
    diagnostics.retain(|it| it.message.contains("can never be shown"));
    let messages = compiled.grammar.messages.into_iter();
    let warned = messages.filter(|message| diagnostics.iter().any(|it| it.loc == message.loc));
    warned.map(|it| it.text).collect()
}

sampled!(the_message_is_the_one_that_the_definition_gives, 1_500);
fn the_message_is_the_one_that_the_definition_gives(sample_count: usize) {
    let rng = &mut Rng::with_seed(24);
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let algorithms = [
        Algorithm::Lalr,
        Algorithm::Lr1,
        Algorithm::Lr3,
        Algorithm::Glr,
    ];
    for &algorithm in algorithms.iter().cycle().take(sample_count) {
        let (rules, text, compiled) = loop {
            let (rules, text) = Rules::random(rng);
            let (compiled, diagnostics) = compile(&text, algorithm);
            // Resolving a conflict would take derivations away, which the oracle knows nothing of.
            let keeps_derivations = |built: &lr_generator::Built| {
                algorithm == Algorithm::Glr || built.counts.is_empty()
            };
            if compiled.built.as_ref().is_some_and(keeps_derivations)
                && !diagnostics.iter().any(|it| it.is_error())
                && compiled.grammar.productions.len() > 3
            {
                break (rules, text, compiled);
            }
        };
        let (layouts, never_shown) = (layouts(&compiled), never_shown(&text, algorithm));
        *counts.entry("warnings").or_default() += never_shown.len();
        for _ in 0..10 {
            let mut tokens = input(&compiled.grammar, rng);
            tokens.truncate(7);
            let error = parser(layouts[0]).parse(&tokens).err();
            let Some(error) = error.filter(|it| it.kind() == &ErrorKind::Syntax) else {
                continue;
            };
            let at = if error.at_end() {
                tokens.len()
            } else {
                error.span().start
            };
            let best =
                rules.best_messages(&tokens[..at], tokens.get(at).map_or(4, |it| it.index()));
            let shown = error.to_string();
            let is_right = best.contains(&shown) || (best.is_empty() && !shown.starts_with('m'));
            let case = format!("{algorithm:?} {text}\n{tokens:?} at {at}: {shown}");
            assert!(
                is_right && !never_shown.contains(&shown),
                "{case}, not {best:?}"
            );
            *counts
                .entry(if best.is_empty() { "plain" } else { "custom" })
                .or_default() += 1;
            for tables in layouts {
                let mut pushed = parser(tables);
                let result = tokens.iter().try_for_each(|&token| pushed.push(token));
                let recovered = parser(tables).recover(&tokens).errors.into_iter();
                let errors = [
                    parser(tables).parse(&tokens),
                    result.and_then(|()| pushed.finish()),
                ];
                let errors = errors.map(Result::unwrap_err).into_iter();
                for other in errors.chain(
                    recovered
                        .filter(|it| it.kind() == &ErrorKind::Syntax)
                        .take(1),
                ) {
                    assert_eq!(other.to_string(), shown, "{case}");
                }
            }
        }
    }
    for kind in ["plain", "custom", "warnings"] {
        assert!(counts[kind] > sample_count / 4, "{counts:?}");
    }
}

/// The message is at the bottom of a stack that each error would have to reduce whole.
#[test]
fn many_errors_in_a_right_recursive_list_take_linear_time() {
    let lists = "p : B p | B ; q : B q | B ;";
    for (algorithm, rules) in [
        (Algorithm::Lalr, r#"s : A p %message("deep") C | A q D ;"#),
        (
            Algorithm::Glr,
            r#"s : x p %message("deep") C | y q D ; x : A ; y : A ;"#,
        ),
    ] {
        let text = format!("grammar! {{ struct G; %token T {{ A, B, C, D }} {rules} {lists} }}");
        for tables in layouts(&compile(&text, algorithm).0) {
            let steps = |length| {
                let before = lr_tables::steps_taken();
                let mut parser = parser(tables);
                parser.push(Terminal(0)).unwrap();
                for _ in 0..length {
                    parser.push(Terminal(1)).unwrap();
                    assert_eq!(parser.push(Terminal(0)).unwrap_err().to_string(), "deep");
                }
                lr_tables::steps_taken() - before
            };
            let (short, long) = (steps(300), steps(1_500));
            assert!(long < 7 * short, "{algorithm:?}: {short} and {long}");
        }
    }
}
