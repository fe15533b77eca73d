// Its DFA would have a thousand million states.
grammar! {
    struct G;
    %lexer { Late = r"[ab]*a[ab]{30}" }
    s : Late ;
}
