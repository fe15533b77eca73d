//! What direct code gains where a grammar gets it. Each is raced with a twin that has one more
//! start symbol, which needs a token to choose a reduction, and so has none.

use fastrand::Rng;
use lr_benches::{inputs, json, row, timed};
use std::hint::black_box;

const TOKENS: usize = 1_000_000;

/// Prints the row of a grammar whose start symbol is `all`, and that has `Comma` and `Open`.
macro_rules! race {
    ($title:literal, $tokens:expr, $($grammar:tt)*) => {{
        lr_runtime::grammar! { struct Direct; $($grammar)* }
        lr_runtime::grammar! {
            struct Tables;
            %start all other;
            $($grammar)*
            other : commas Open {} ;
            commas : Comma {} | Comma Comma {} ;
        }
        let tokens = $tokens;
        let mut least = [f64::MAX; 2];
        for _ in 0..20 {
            let direct = timed(|| Direct::parse(black_box(&tokens)).unwrap());
            let tables = timed(|| Tables::parse(black_box(&tokens)).unwrap());
            assert_eq!(direct.0, tables.0);
            least = [least[0].min(direct.1), least[1].min(tables.1)];
        }
        let [direct, tables] = least.map(|seconds| seconds * 1e9 / tokens.len() as f64);
        let tables = format!("{tables:.1} ({:.2}×)", tables / direct);
        row(&[$title.into(), format!("{direct:.1}"), tables], false);
    }};
}

#[derive(Clone, Copy)]
enum Lisp {
    Open,
    Close,
    Comma,
    Atom(u32),
}

fn lisp() -> Vec<Lisp> {
    let mut rng = Rng::with_seed(1);
    let mut tokens = vec![Lisp::Open];
    let mut depth = 1;
    while depth > 0 {
        match rng.u32(..10) {
            pick if tokens.len() > TOKENS || pick < 3 && depth > 1 => {
                tokens.push(Lisp::Close);
                depth -= 1;
            }
            3 | 4 => {
                tokens.push(Lisp::Open);
                depth += 1;
            }
            5 => tokens.extend([Lisp::Comma, Lisp::Atom(0)]),
            pick => tokens.push(Lisp::Atom(pick)),
        }
    }
    tokens
}

fn main() {
    row(&["ns a token", "direct code", "tables"], true);
    let token = |(kind, value)| json::Token::new(kind, value);
    race! {
        "JSON",
        Vec::from_iter(inputs::json(TOKENS).into_iter().map(token)),
        %token json::Token {
            Open = json::Token::OpenBracket, CloseBracket, OpenBrace, CloseBrace, Comma, Colon,
            Text(u32), Number(u32), True, False, Null,
        }
        all -> u32 : Text | Number | True { 1 } | False { 2 } | Null { 3 }
            | Open CloseBracket { 4 } | Open values CloseBracket { $2 }
            | OpenBrace CloseBrace { 5 } | OpenBrace members CloseBrace { $2 } ;
        values -> u32 : all | values Comma all { $1.wrapping_add($3) } ;
        members -> u32 : member | members Comma member { $1.wrapping_add($3) } ;
        member -> u32 : Text Colon all { $1 ^ $3 } ;
    }
    race! {
        "S-expressions",
        lisp(),
        %token Lisp { Open, Close, Comma, Atom(u32) }
        all -> u32 : Atom | Comma all { !$2 } | Open items Close { $2 } ;
        items -> u32 : { 0 } | items all { $1.wrapping_add($2) } ;
    }
}
