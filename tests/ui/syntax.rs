use lr_runtime::grammar;

enum Token { Digit(u32), Plus, Minus }

grammar! {
    struct Syntax;
    %token Token { Digit(u32), Plus "+" Minus, Pair(u8, u8), Bare = Token::Plus => 1 }
    %left "+"
    %algoritm lalr;
    %expect many;

    sum -> u32 : sum "+" term { $1 + $3 } | term
    term -> u32 : Digit | '(' sum ')' | (Digit { 1 }) | %empty Digit ;
    other = Digit ;
}

grammar! {
    %token char { A = 'a' }
    s : A ;
}

grammar! {
    use std::fmt;
    struct Typos;
    %tokens Token { Digit(u32) }
    %context Vec<u32>;
    %start summ;
    sum -> u32 : type=Digit ;
}

fn main() {
    let _: u32 = Typos::parse([Token::Digit(1)], &mut Vec::new()).unwrap();
    let _: u32 = Syntax::parse([Token::Digit(1)]).unwrap();
}
