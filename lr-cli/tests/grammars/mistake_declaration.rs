// One is misspelt, and one is from yacc.
grammar! {
    struct G;
    %token Token { A, B, C }
    %strat s;
    %type s;
    s : A ;
}
