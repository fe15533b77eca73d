//! Generates seeded random grammars, and random input for a grammar.

use crate::grammars::compile;
use fastrand::Rng;
use lr_generator::Compiled;
use lr_generator::ast::Algorithm;
use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::index::Terminal;

/// The tokens that every grammar from [`grammars`] declares. No rule uses the last.
pub const TOKENS: [&str; 5] = ["A", "B", "C", "D", "Unused"];

/// The optional features that the grammars from [`grammars`] may use.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// Precedence declarations.
    pub precedence: bool,
    /// The `error` token in rules.
    pub error: bool,
    /// `%recover` and `%insert`.
    pub recover: bool,
    /// Mid-rule actions, the spans of single symbols, actions that fail, and a second token that
    /// has a value.
    pub rich_actions: bool,
    /// Whether the grammars are compiled for `glr`, which allows left recursion that is hidden
    /// behind an empty rule.
    pub glr: bool,
}

/// Returns the declarations and rules of a random `grammar!` over [`TOKENS`].
///
/// The token `A` and most rules have values, of the types `X` and `Y`. The actions call a function
/// `note` with the context, which is called `log`. A test that compiles the grammar must define
/// these.
fn body(rng: &mut Rng, features: Features) -> String {
    let types: Vec<_> = (0..rng.usize(1..=5))
        .map(|_| ["X", "X", "X", "Y", ""][rng.usize(..5)])
        .collect();
    let mut text = "%context log: Vec<String>;\n".to_string();
    let rich = features.rich_actions;
    let b = if rich {
        "B(X) = 'B' => X::from(\"B\")"
    } else {
        "B = 'B'"
    };
    text += &format!(
        "%token char {{ A(X) = 'A' => X::from(\"A\"), {b}, C = 'C', D = 'D', Unused = 'U' }}\n"
    );
    text += if rich { "%error usize;\n" } else { "" };
    let mut order = TOKENS[..4].to_vec();
    rng.shuffle(&mut order);
    for level in order[..if features.precedence {
        rng.usize(1..=4)
    } else {
        0
    }]
        .chunks(rng.usize(1..=2))
    {
        text += &format!(
            "%{} {};\n",
            ["left", "right", "nonassoc", "precedence"][rng.usize(..4)],
            level.join(" ")
        );
    }
    let mut actions = 0;
    for (rule, ty) in types.iter().enumerate() {
        if features.recover && rng.u8(..3) == 0 {
            text += &format!(
                "%recover r{rule} {{ note(log, 99, &[], @$){} }}\n",
                if ty.is_empty() { ";" } else { "" }
            );
        }
        let mut alternatives = Vec::new();
        for _ in 0..rng.usize(1..=3) {
            let symbol =
                |rng: &mut Rng| match (rng.usize(..10), rng.usize(..types.len()), rng.usize(..4)) {
                    (0, ..) if features.error => ("error".to_string(), ""),
                    (9, _, 0 | 1) if rich => ("{ note(log, 98, &[], @$); }".to_string(), ""),
                    (..5, _, token) => (
                        TOKENS[token].to_string(),
                        if token <= rich.into() { "X" } else { "" },
                    ),
                    (_, rule, _) => (format!("r{rule}"), types[rule]),
                };
            let symbols: Vec<_> = (0..[0, 1, 1, 1, 2, 2, 3, 3, 4][rng.usize(..9)])
                .map(|_| symbol(rng))
                .collect();
            let valued: Vec<_> = (1..)
                .zip(&symbols)
                .filter(|(_, symbol)| !symbol.1.is_empty())
                .collect();
            let mut alternative = symbols
                .iter()
                .map(|symbol| format!("{} ", symbol.0))
                .collect::<String>();
            let ends_in_action = alternative.ends_with("} ");
            if (valued.is_empty() && !ty.is_empty()) || ends_in_action || rng.u8(..3) == 0 {
                actions += 1;
                let values: String = valued.iter().map(|(at, _)| format!("&${at}, ")).collect();
                let mut first = String::new();
                if rich && !symbols.is_empty() {
                    first = format!(
                        "note(log, 97, &[], @{}); sometimes_fail(log)?;",
                        rng.usize(1..=symbols.len())
                    );
                }
                alternative += &format!(
                    "{{ {first} note(log, {actions}, &[{values}], @$){} }}",
                    if ty.is_empty() { ";" } else { "" }
                );
            }
            alternatives.push(alternative);
        }
        text += &format!(
            "r{rule} {} : {} ;\n",
            if ty.is_empty() {
                String::new()
            } else {
                format!("-> {ty}")
            },
            alternatives.join(" | ")
        );
    }
    text + "%insert A { X::from(\"a\") }\n"
        .repeat(features.recover.into())
        .as_str()
}

/// A random grammar.
pub struct Sample {
    /// The declarations and rules, without the `struct` line.
    pub body: String,
    /// A Rust file that contains the grammar.
    pub text: String,
    pub compiled: Compiled,
    /// A generator for the inputs to this grammar. Using it does not change the grammars that
    /// follow.
    pub rng: Rng,
}

/// Returns an endless sequence of random grammars. They have no errors, but may have conflicts.
pub fn grammars(seed: u64, features: Features) -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(seed);
    let attempts = std::iter::repeat_with(move || {
        let body = body(&mut rng, features);
        let text = format!("grammar! {{ struct G;\n{body}}}");
        let (compiled, diagnostics) = compile(
            &text,
            if features.glr {
                Algorithm::Glr
            } else {
                Algorithm::Lalr
            },
        );
        let usable =
            !diagnostics.iter().any(|one| one.is_error()) && compiled.grammar.productions.len() > 3;
        usable.then(|| Sample {
            body,
            text,
            compiled,
            rng: rng.fork(),
        })
    });
    attempts.flatten()
}

/// Returns a random sentence of the grammar, in which up to two tokens may have been inserted or
/// deleted.
pub fn input(grammar: &Grammar, rng: &mut Rng) -> Vec<Terminal> {
    input_within(14, grammar, rng)
}

/// Does what [`input`] does, with sentences that are long enough to reach the rarely used rules of
/// a real grammar.
pub fn long_input(grammar: &Grammar, rng: &mut Rng) -> Vec<Terminal> {
    input_within(120, grammar, rng)
}

/// Derives a sentence with fewer than `random_steps` productions chosen at random, and finishes it
/// with productions that are sure to end.
fn input_within(random_steps: i32, grammar: &Grammar, rng: &mut Rng) -> Vec<Terminal> {
    let shortest = grammar.derivations(true);
    let mut tokens = Vec::new();
    let mut pending = vec![Symbol::Nonterminal(grammar.starts[0])];
    let mut fuel = rng.i32(0..random_steps);
    let any = |rng: &mut Rng| Terminal(rng.u32(..grammar.end().0));
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(token) => tokens.push(if token < grammar.end() {
                token
            } else {
                any(rng)
            }),
            Symbol::Nonterminal(lhs) => {
                fuel -= 1;
                let production = if fuel > 0 {
                    rng.choice(&grammar.productions_of[lhs]).copied()
                } else {
                    shortest[lhs]
                };
                pending.extend(grammar.productions[production.unwrap()].rhs.iter().rev());
            }
        }
    }
    for _ in 0..rng.usize(..4).saturating_sub(1) {
        let at = rng.usize(..=tokens.len());
        if at < tokens.len() && rng.bool() {
            tokens.remove(at);
        } else {
            tokens.insert(at, any(rng));
        }
    }
    tokens
}

/// The keywords of `%algorithm`.
pub const ALGORITHMS: [&str; 8] = ["lr0", "slr", "lalr", "ielr", "lr1", "lr2", "lr3", "glr"];

/// Returns a Rust file with a grammar of at most four rules, which has optionals, lists, groups and
/// empty alternatives, and no actions. Most such grammars have conflicts, and some have other
/// errors.
///
/// Consecutive seeds take the [`ALGORITHMS`] in turn.
pub fn small_grammar(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let rules = rng.usize(1..=4);
    let tokens = &[r#""a""#, r#""b""#, r#""c""#, r#""+""#, r#""*""#][..rng.usize(2..=5)];
    let percent_compound = [0, 10, 20, 35][rng.usize(..4)];
    let token = |rng: &mut Rng| tokens[rng.usize(..tokens.len())].to_string();
    let symbol = |rng: &mut Rng| match rng.u8(..5) {
        0..3 => token(rng),
        _ => format!("r{}", rng.usize(..rules)),
    };
    let element = |rng: &mut Rng| {
        let first = symbol(rng);
        if rng.u8(..100) >= percent_compound {
            return first;
        }
        match rng.u8(..9) {
            0..3 => format!("{first}?"),
            3..5 => format!("{first}*"),
            5 => format!("{first}+"),
            6 => {
                let list = ["separated", "separated1", "trailing"][rng.usize(..3)];
                format!("{list}<{first}, {}>", token(rng))
            }
            _ => {
                let suffix = ["", "?", "*", "+"][rng.usize(..4)];
                format!("({first} {} | {}){suffix}", symbol(rng), symbol(rng))
            }
        }
    };

    let algorithm = ALGORITHMS[seed as usize % ALGORITHMS.len()];
    let mut text = format!("grammar! {{\nstruct G;\n%algorithm {algorithm};\n%lexer {{}}\n");
    if rng.u8(..5) == 0 {
        let associativity = ["left", "right", "nonassoc"][rng.usize(..3)];
        text += &format!("%{associativity} {};\n", token(rng));
    }
    for rule in 0..rules {
        let mut alternatives = Vec::new();
        for _ in 0..rng.usize(1..=3) {
            let length = [0, 1, 1, 2, 2, 3, 3, 4, 5][rng.usize(..9)];
            alternatives.push(Vec::from_iter((0..length).map(|_| element(rng))));
        }
        // These make every rule reachable, and most of them productive.
        if rule + 1 < rules {
            let at = rng.usize(..=alternatives[0].len());
            alternatives[0].insert(at, format!("r{}", rule + 1));
        }
        if rng.u8(..5) < 3 {
            alternatives.push(vec![token(rng)]);
        }
        let alternatives = Vec::from_iter(alternatives.iter().map(|it| it.join(" ")));
        text += &format!("r{rule} : {} ;\n", alternatives.join(" | "));
    }
    text + "}\n"
}
