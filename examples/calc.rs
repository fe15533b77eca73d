//! A calculator: `cargo run --example calc -- "2 + 3 * 4"`.

use lr_runtime::grammar;
use std::ops::Range;
use std::process::ExitCode;

enum Token {
    Number(f64),
    Sign(char),
}

grammar! {
    struct Calc;

    %token Token {
        Number(f64) "number",
        "+" = Token::Sign('+'), "-" = Token::Sign('-'), "*" = Token::Sign('*'), "/" = Token::Sign('/'),
        "^" = Token::Sign('^'), "(" = Token::Sign('('), ")" = Token::Sign(')'),
    }
    %error &'static str;
    %left "+" "-";
    %left "*" "/";
    %precedence Negative;
    %right "^";

    expr -> f64
        : expr "+" expr            { $1 + $3 }
        | expr "-" expr            { $1 - $3 }
        | expr "*" expr            { $1 * $3 }
        | expr "/" expr            { if $3 == 0.0 { return Err("division by zero") } $1 / $3 }
        | expr "^" expr            { $1.powf($3) }
        | "-" expr %prec Negative  { -$2 }
        | "(" expr ")"
        | Number
        ;
}

/// Any iterator will do for a lexer. This one gives each token with its range.
fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start();
        let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
        let digits = rest
            .find(|c: char| !c.is_ascii_digit() && c != '.')
            .unwrap_or(rest.len());
        let (token, length) = match rest[..digits].parse() {
            Ok(number) => (Token::Number(number), digits),
            Err(_) => (Token::Sign(first), digits.max(first.len_utf8())),
        };
        end = start + length;
        Some((token, start..end))
    })
}

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match Calc::parse(tokens(&text)) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            let before = text[..error.span().start].chars().count();
            eprintln!("{text}\n{}^ {error}", " ".repeat(before));
            ExitCode::FAILURE
        }
    }
}
