// The later rule always loses.
grammar! {
    struct G;
    %token Token { A, B, C }
    %expect-rr 1;
    s : x | y ;
    x : A ;
    y : A ;
}
