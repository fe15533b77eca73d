// LR(1), but not LALR(1).
grammar! {
    struct G;
    %token Token { A, B, C, D, E }
    s : A x C | A y D | B y C | B x D ;
    x : E ;
    y : E ;
}
