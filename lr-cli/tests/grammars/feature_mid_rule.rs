// A mid-rule action is an empty nonterminal.
// lr report
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A { enter() } B ;
}
