use lr_runtime::grammar;

enum Token { Number(i64), Text(String), Plus }

grammar! {
    struct Mentions;
    %token Token { Number(i64), Text(String), Plus "+" }
    sum -> i64
        : sum "+" Number { $1 + $4 }
        | "+" Number { $1 + $0 }
        | Text "+" { @missing.start as i64 }
        | "+" "+"
        | "+" Text (Number | Text) { $3 }
        | Number plain
        ;
    plain : Text Text { $$ = 1; } ;
}

grammar! {
    struct Types;
    %token Token { Number(i64), Text(String), Pluss "+" }
    sum -> i64
        : sum "+" Text { add($1, $3) }
        | Text
        | Number { "text" }
        ;
}

grammar! {
    struct WrongField;
    %token Token { Number(u8) }
    s -> u8 : Number ;
}

fn add(a: i64, b: i64) -> i64 {
    a + b
}

fn main() {
    let _ = Types::parse(["not", "tokens"]);
}
