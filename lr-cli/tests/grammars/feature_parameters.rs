// Each use of a rule with parameters is a nonterminal.
// lr report
grammar! {
    struct G;
    %token Token { A, B, C }
    s : twice<A> twice<B> ;
    twice<X> : X X ;
}
