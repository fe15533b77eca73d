// One cell has a shift and two reductions.
// lr report
grammar! {
    struct G;
    %token Token { A, B, C }
    s : x B | y B | A B ;
    x : A ;
    y : A ;
}
