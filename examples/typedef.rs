//! A logos lexer with feedback from the parser. In C, `a * b;` declares a pointer if `a` names a
//! type, and otherwise multiplies, so the lexer has to see what the parser has read. Try
//! `cargo run --example typedef -- "a * b; typedef int a; a * b;"`.

use logos::Logos;
use lr_runtime::grammar;
use std::collections::HashSet;
use std::error::Error;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'src> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'src str),
    Type(&'src str),
    #[token("typedef")]
    Typedef,
    #[token("*")]
    Star,
    #[token(";")]
    Semicolon,
}

grammar! {
    struct Statements<'src>;

    %token Token<'src> { Name(&'src str) "name", Type(&'src str) "type", Typedef "typedef", Star "*", Semicolon ";" }
    %context types: HashSet<&'src str>;

    program -> Vec<String> : statement* ;

    // Nothing can follow a `;` within its statement, so the action runs before `push` returns.
    statement -> String
        : "typedef" Type Name ";"  { types.insert($3); format!("{} is now a type, the same as {}", $3, $2) }
        | Type "*"* Name ";"       { format!("{} is declared as {}{}", $3, "a pointer to ".repeat($2.len()), $1) }
        | Name "*" Name ";"        { format!("{} is multiplied by {}", $1, $3) }
        ;
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args()
        .nth(1)
        .unwrap_or("a * b; typedef int a; a * b;".into());
    let mut types = HashSet::from(["int", "char"]);
    let mut parser = Statements::parser(&mut types);
    for (token, range) in Token::lexer(&text).spanned() {
        let token = match token.map_err(|()| format!("no token at byte {}", range.start))? {
            Token::Name(name) if parser.context().contains(name) => Token::Type(name),
            other => other,
        };
        parser
            .push_at(token, range)
            .map_err(|error| error.to_string())?;
    }
    parser
        .finish()
        .map_err(|error| error.to_string())?
        .iter()
        .for_each(|line| println!("{line}"));
    Ok(())
}
