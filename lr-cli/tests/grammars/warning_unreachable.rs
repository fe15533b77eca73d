// Nothing uses the second rule.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A ;
    t : B ;
}
