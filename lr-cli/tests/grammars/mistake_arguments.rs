// Too many arguments, and too few.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : one<A, B> one ;
    one<X> : X ;
}
