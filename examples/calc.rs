//! A calculator: `cargo run --example calc -- "2 + 3 * 4"`.

use lr_runtime::grammar;
use std::process::ExitCode;

grammar! {
    struct Calc;

    %lexer {
        %skip r"\s+",
        Number(f64) "a number" = r"[0-9]+(\.[0-9]+)?",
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

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match Calc::parse(&text) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.diagnostic(&text).render("arguments", &text));
            ExitCode::FAILURE
        }
    }
}
