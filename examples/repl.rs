//! A prompt that asks for more while an expression is unfinished: `cargo run --example repl`.

use lr_runtime::{Error, Parser, grammar};
use std::io::{self, Write};

grammar! {
    struct Line;

    %token char { Digit(u8) "digit" = c @ '0'..='9' => c as u8 - b'0', "+" = '+', "*" = '*', "(" = '(', ")" = ')' }
    %left "+";
    %left "*";

    line -> Option<f64> : expr? ;
    expr -> f64
        : expr "+" expr  { $1 + $3 }
        | expr "*" expr  { $1 * $3 }
        | "(" expr ")"
        | Digit+         { $1.into_iter().fold(0.0, |number, digit| number * 10.0 + f64::from(digit)) }
        ;
}

/// Gives a line to the parser. Returns the parser if it needs another.
fn feed(
    mut parser: Parser<'static, Line>,
    line: &str,
) -> Result<Option<Parser<'static, Line>>, Error> {
    line.chars()
        .filter(|c| !c.is_whitespace())
        .try_for_each(|c| parser.push(c))?;
    if !parser.expected().contains(&"end of input") {
        return Ok(Some(parser));
    }
    parser.finish()?.inspect(|value| println!("{value}"));
    Ok(None)
}

fn main() -> io::Result<()> {
    let mut unfinished = None;
    let mut lines = io::stdin().lines();
    loop {
        print!("{} ", if unfinished.is_some() { "..." } else { ">" });
        io::stdout().flush()?;
        let Some(line) = lines.next().transpose()? else {
            return Ok(());
        };
        unfinished = feed(unfinished.unwrap_or_else(Line::parser), &line).unwrap_or_else(|error| {
            println!("error: {error}");
            None
        });
    }
}
