#![deny(warnings)]

use lr_runtime::grammar;

grammar! {
    struct Warnings;
    %token char { Digit(u32) = c @ '0'..='9' => c as u32, "+" = '+', "*" = '*' }
    %left "*";
    %expect-rr 1;

    s -> u32 : Digit Digit | first | second ;
    first -> u32 : "+" { 1 } ;
    second -> u32 : "+" { 2 } ;
    unused : "*" ;
}

fn main() {
    let _ = Warnings::parse("+".chars());
}
