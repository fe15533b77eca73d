// No amount of lookahead helps, though there is no ambiguity.
// lr classify
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A s A | A ;
}
