// Two tokens of lookahead would do.
grammar! {
    struct G;
    %algorithm glr;
    %token Token { A, B, C }
    s : x B A | y B C ;
    x : A ;
    y : A ;
}
