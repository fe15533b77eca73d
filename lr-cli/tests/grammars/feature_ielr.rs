// IELR splits the state that LALR merges.
// lr classify
grammar! {
    struct G;
    %token Token { A, B, C, D, E }
    %algorithm ielr;
    s : A x C | A y D | B y C | B x D ;
    x : E ;
    y : E ;
}
