// A group is written out in place.
// lr report
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A (B | C A) ;
}
