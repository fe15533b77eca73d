// A slip, and an alias that no token has.
grammar! {
    struct G;
    %token Token { Number }
    s : Numbre "+" ;
}
