// A rule derives itself.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : t | A ;
    t : s ;
}
