// Two rules have one body.
// lr check --no-examples
grammar! {
    struct G;
    %token Token { A, B, C }
    s : x | y ;
    x : A ;
    y : A ;
}
