// The default action keeps only the first value.
grammar! {
    struct G;
    %token Token { Num(u8) }
    s -> u8 : Num Num ;
}
