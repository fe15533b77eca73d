//! From text to a checksum. An argument keeps only the rows that have it.

mod handwritten;
mod peers;

use logos::Logos;
use lr_benches::{row, texts, timed};
use std::hint::black_box;

const ROUNDS: usize = 15;

macro_rules! languages {
    ($($name:ident)*) => {$(
        #[allow(warnings, clippy::all, reason = "the peers' generated code")]
        mod $name {
            use lr_benches::values::sum::*;
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_text.rs"));
        }
    )*};
}
languages!(json ladder lua);

type Parse = fn(&str) -> Option<u64>;

/// Each column has the ways to use one tool, and the fastest counts.
fn race(title: &str, text: &str, columns: [&[Parse]; 7]) {
    let checksum = columns[0][0](text).expect("the text is valid");
    let mut times = [f64::INFINITY; 7];
    for _ in 0..ROUNDS {
        for (least, ways) in times.iter_mut().zip(columns) {
            for parse in ways {
                let (value, seconds) = timed(|| parse(black_box(text)));
                assert_eq!(value, Some(checksum), "the checksums of {title} differ");
                *least = least.min(seconds * 1e9 / text.len() as f64);
            }
        }
    }
    let mut cells = vec![title.to_string(), format!("**{:.2}**", times[0])];
    cells.extend(times[1..].iter().map(|time| match time.is_finite() {
        true => format!("{time:.2} ({:.2}×)", time / times[0]),
        false => String::new(),
    }));
    row(&cells, false);
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    row(
        &[
            "ns a byte",
            "lr",
            "lr, `repair`",
            "logos, then lr",
            "with no generator",
            "peg",
            "LALRPOP",
            "pest",
        ],
        true,
    );
    macro_rules! own {
        ($language:ident) => {
            &[|text| $language::own::Lr::parse(text).ok()]
        };
    }
    macro_rules! repair {
        ($language:ident) => {
            &[|text| $language::own::Lr::parser().repair(text).value]
        };
    }
    macro_rules! logos {
        ($language:ident) => {
            &[|text| $language::Lr::parse($language::Token::lexer(text)).ok()]
        };
    }
    // Its lexer is built when its parser is, which a program need do only once.
    macro_rules! lalrpop {
        ($language:ident $($kind:ident)*) => {
            &[$(|text| {
                thread_local!(static PARSER: $language::$kind::Parser = $language::$kind::Parser::new());
                PARSER.with(|parser| parser.parse(text).ok())
            }),*]
        };
    }
    if "JSON".contains(&filter) {
        let peg: &[Parse] = &[|text| peers::json::value(text).ok()];
        race(
            "JSON",
            &texts::json(),
            [
                own!(json),
                repair!(json),
                logos!(json),
                &[handwritten::json],
                peg,
                lalrpop!(json tables ascent),
                &[peers::pest_json],
            ],
        );
    }
    if "Statements".contains(&filter) {
        let peg: &[Parse] = &[|text| peers::statements::program(text).ok()];
        race(
            "Statements",
            &texts::statements(),
            [
                own!(ladder),
                repair!(ladder),
                logos!(ladder),
                &[handwritten::statements],
                peg,
                lalrpop!(ladder tables ascent),
                &[],
            ],
        );
    }
    if "Lua".contains(&filter) {
        let text = texts::lua(|text| lua::own::Lr::parse(text).is_ok());
        race(
            "Lua",
            &text,
            [own!(lua), repair!(lua), logos!(lua), &[], &[], &[], &[]],
        );
    }
}
