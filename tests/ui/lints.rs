#![deny(warnings)]

use lr_runtime::grammar;

grammar! {
    struct Lints;
    %token char { Digit(u32) = c @ '0'..='9' => c as u32 }
    s -> u32 : forgotten=Digit Digit { let mut same = $2; let spare = 1; same } ;
}

fn main() {
    let _ = Lints::parse("12".chars());
}
