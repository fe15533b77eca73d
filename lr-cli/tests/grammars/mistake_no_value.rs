// The default action has nothing to give.
grammar! {
    struct G;
    %token Token { A, B, C }
    s -> u8 : A ;
}
