// The token has no level to give.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A %prec B ;
}
