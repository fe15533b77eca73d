// Each start symbol has its own start state.
// lr report
grammar! {
    struct G;
    %token Token { A, B, C }
    %start one two;
    one : A ;
    two : one B ;
}
