use lr_runtime::grammar;

grammar! {
    struct Loops;
    %token char { "x" = 'x', "a" = 'a' }
    s : e | "x" "x" l | "a" "a" h ;
    e : "x" | e ;
    l : o | o l ;
    h : o h "x" | "x" ;
    o : "a" | %empty ;
}

grammar! {
    struct Endless;
    %token char { "x" = 'x' }
    s : "x" | forever ;
    forever : "x" forever ;
}

grammar! {
    struct Expansions;
    %token char { "x" = 'x', "." = '.' }
    s : a<"x"> | inlined ;
    a<X> : "x" X | a<("." X)> ;
    %inline inlined : "." | "." inlined ;
}

grammar! {
    struct WrongExpect;
    %token char { "x" = 'x' }
    %expect 2;
    %expect-rr 1;
    s : s s | "x" ;
}

fn main() {
    let _ = Endless::parser().trace(|_| ());
}
