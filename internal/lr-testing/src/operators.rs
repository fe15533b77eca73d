//! Generates seeded random expression grammars for testing advice about precedence.
//!
//! They declare no precedence, and may use one token in several roles: as an infix, prefix or
//! postfix operator, or as a keyword of a statement.

use fastrand::Rng;

const TOKENS: [&str; 9] = ["+", "-", "*", "=", "in", "?", ":", "(", "!"];

/// Returns a Rust file that contains one random expression grammar.
pub fn grammar(rng: &mut Rng) -> String {
    let mut tokens = TOKENS.to_vec();
    rng.shuffle(&mut tokens);
    tokens.truncate(rng.usize(3..=5));
    // Picks `count` of the forms, and replaces each `t` in them by a random token.
    let mut alternatives = |forms: &[&str], count| {
        let mut all = Vec::new();
        for _ in 0..count {
            let words = rng.choice(forms).expect("there are forms").split(' ');
            let words = words.map(|word| match word {
                "t" => format!("{:?}", tokens[rng.usize(..tokens.len())]),
                _ => word.into(),
            });
            let alternative = Vec::from_iter(words).join(" ");
            if !all.contains(&alternative) {
                all.push(alternative);
            }
        }
        all.join(" | ")
    };
    let statements = alternatives(
        &[
            "e",
            "e",
            "For e t e",
            "For e t e End",
            "e t e End",
            "For e t",
        ],
        2,
    );
    let operators = [
        "e t e",
        "e t e",
        "e t e",
        "e t e",
        "t e",
        "t e",
        "e t",
        "e t e t e",
        "e t e End",
        "e t N",
        "For N t e",
    ];
    let first = alternatives(&operators, 2);
    let second = alternatives(&operators[..9], 2);
    let mut all: Vec<_> = first.split(" | ").chain(second.split(" | ")).collect();
    all.sort();
    all.dedup();
    let entries: String = tokens
        .iter()
        .zip(0..)
        .map(|(it, number)| format!(", {it:?} = {number}"))
        .collect();
    format!(
        "grammar! {{\n    struct G;\n    %token u8 {{ N = 10, For = 11, End = 12{entries} }}\n    \
         s : {statements} ;\n    e : {} | N ;\n}}\n",
        all.join(" | ")
    )
}
