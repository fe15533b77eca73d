//! Texts to parse: seeded random JSON and statements, and real Lua files.

use crate::inputs::{self, Raw};
use crate::{json, ladder};
use fastrand::Rng;

fn word(rng: &mut Rng, longest: usize) -> String {
    (0..rng.usize(1..=longest))
        .map(|_| rng.lowercase())
        .collect()
}

fn spell(tokens: &[Raw], names: &[&str], mut spelling: impl FnMut(&str, u32) -> String) -> String {
    tokens
        .iter()
        .map(|&(kind, value)| spelling(names[kind as usize], value))
        .collect()
}

pub fn json() -> String {
    let mut rng = Rng::with_seed(3);
    spell(
        &inputs::json(1_000_000),
        json::NAMES,
        |name, value| match name {
            "Text" if value % 50 == 0 => format!("\"{}\\n é\"", word(&mut rng, 40)),
            "Text" => format!("\"{}\"", word(&mut rng, 16)),
            "Number" if value % 4 == 0 => format!("{}.{value}", rng.i32(-999..999)),
            "Number" => value.to_string(),
            "OpenBrace" => "{\n  ".into(),
            "CloseBrace" => "\n}".into(),
            "OpenBracket" => "[".into(),
            "CloseBracket" => "]".into(),
            "Colon" => ": ".into(),
            "Comma" => ", ".into(),
            word => word.to_lowercase(),
        },
    )
}

pub fn statements() -> String {
    const OPERATORS: &str = "Assign = Or || And && Pipe | Ampersand & Equal == NotEqual != Less < Greater > \
        ShiftLeft << ShiftRight >> Plus + Minus - Star * Slash / Not !";
    let operators: Vec<_> = OPERATORS.split_whitespace().collect();
    let mut rng = Rng::with_seed(4);
    spell(
        &inputs::ladder(1_000_000),
        ladder::NAMES,
        |name, value| match name {
            "Name" => word(&mut rng, 10),
            "Number" => value.to_string(),
            "Semicolon" => ";\n".into(),
            "Open" => "(".into(),
            "Close" => ")".into(),
            _ => format!(
                " {} ",
                operators
                    .chunks(2)
                    .find(|it| it[0] == name)
                    .expect("an operator")[1]
            ),
        },
    )
}

/// All the files that `is_valid` takes, each in a `do` block.
pub fn lua(is_valid: impl Fn(&str) -> bool) -> String {
    let blocks = inputs::lua_texts().map(|text| format!("do\n{text}\nend\n"));
    let valid: Vec<_> = blocks.filter(|text| is_valid(text)).collect();
    assert!(
        valid.len() > 500,
        "install the Debian packages nmap-common and lua-penlight"
    );
    valid.concat()
}
