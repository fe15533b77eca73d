//! Grammars that provoke lints with automatic fixes. The program prints the same after the fixes.

use lr_runtime::grammar;
use Token::*;

#[derive(Clone, Debug)]
pub enum Token {
    Number(i64),
    Word(String),
    Pair((i64, u8)),
    Small(u8),
    Mark(char),
}

macro_rules! named {
    ($name:ident) => {
        $name
    };
}

macro_rules! doubled {
    ($value:expr) => {
        2 * $value
    };
}

grammar! {
    /// Gives a line for each use_of a value, as in some::path.
    #[allow()]
    #[derive(PartialEq)]
    pub struct Values;
    %token Token {
        Number(i64),
        Word(String),
        Pair((i64, u8)),
        Small(u8) = Token::Small(n) if (n > 0) == true => (n as u8),
        "a" = Token::Mark('a'), "b" = Mark('b'), "c" = Mark('c'), "d" = Mark('d'), "e" = Mark('e'),
        "f" = Mark('f'), "g" = Mark('g'), "h" = Mark('h'), "i" = Mark('i'), "j" = Mark('j'),
        "k" = Mark('k'), "l" = Mark('l'), "m" = Mark('m'), "n" = Mark('n'), "o" = Mark('o'),
        "p" = Mark('p'), "q" = Mark('q'), "r" = Mark('r'), "s" = Mark('s'), "t" = Mark('t'),
    }
    %context total: i64;
    %error String;
    %insert Number { i64::from(41_i64) }
    %recover number { (5 as i64) }
    lines -> Vec<String> : line* ;
    line -> String
        : number { format!("{}", $1) }
        | "a" Word { format!("{} {:?}", $2.to_string(), @2.clone()) }
        | "b" Word Word { if $2.len() == 0 { $3.clone() } else { String::from($2) + &$3.as_str() } }
        | "c" word=Word { format!("{}{}", $2, usize::from(@word.end)) }
        ;
    number -> i64
        : "d" Number { 10 * i64::from($2) }
        | "e" Number { let same = ($2); same * 1 + ($2 as i64) }
        | "f" Number Small { $$ = $2.clone(); $$ = $$ + $3 as i64; $$ = i64::from($$) * 2 }
        | "g" Pair { i64::from($2.0) + $2.1 as i64 + $2.0.clone() }
        | "h" Number { (usize::from(@2.start) + usize::from(@$.end) + @0.clone().start) as i64 }
        | "i" value=Number forgotten=Number { i64::from($2) + i64::from(value) }
        | "j" Number Number { if !($2 == $3) && ($2 >= 1 && $2 <= 9) { $2 - -$3 } else { -1 * $3 } }
        | "k" Number { *total = *total + i64::from(*$2); } Number { *total + *&$4 }
        | "l" (Number Small { i64::from($1) + $2 as i64 })+ { $2.iter().map(|it| it.clone()).fold(0, |a, b| a + b) }
        | "m" widened<Number> widened<Small> { $2 + $3 }
        | "n" converted<Number> { $2 }
        | "o" Number { named!($2) + doubled!(i64::from($2)) + doubled!(i64::abs(($2))) }
        | "p" Number { let $2 = ($2 + 1); match Some(i64::from($2)) { Some($2) => $2, None => 0 } }
        | "q" Number Number { let old = $2; $2 = $3; $3 = old; $2 * 10 + $3 }
        | "r" Number { assert!($2 != 0, "{}", $2); vec![i64::from($2), 1].iter().sum() }
        | "s" Number { if $2 < 0 { return Err(format!("{}", $2)); } $$ = ($2); }
        | "t" Number { Some($2).map(|it| it + $2).unwrap_or(i64::from($2)) }
        ;
    widened<X> -> i64 : X { i64::from($1) + $1 as i64 } ;
    converted<X> -> X : X { X::from($1) + $1 as X + 3 as X } ;
}

grammar! {
    struct Text<'text>;
    %algorithm glr;
    %lexer {
        %skip " ",
        Number(i64) = "[0-9]+",
        Length(usize) = text @ "[a-z]+" => usize::from(text.len()),
        Unread(u8) = text @ "#" => (7),
        Name(&'text str) = "[A-Z]+",
    }
    %merge sum |first, second| { i64::from(first).max(second.clone()) }
    sum -> i64
        : sum "-" sum { i64::from($1) - $3 }
        | Number { return ($1); }
        | Length Unread { $1 as i64 + $2 as i64 }
        | Name { $1.chars().into_iter().count() as i64 }
        ;
}

fn main() {
    let text = "aW bWW cW d7 e7 f7S gP h7 i78 j78 k78 l7S8S m7S n7 o7 p7 q78 r7 s7 t7";
    let tokens = text.chars().filter(|it| *it != ' ').map(|it| match it {
        'W' => Word("word".into()),
        'P' => Pair((30, 4)),
        'S' => Small(5),
        _ => it.to_digit(10).map_or(Mark(it), |digit| Number(digit.into())),
    });
    println!("{:?}", Values::parse(tokens, &mut 100).unwrap());
    println!("{:?}", Text::parse("90 - abc # - XY - 4").unwrap());
}
