// A list with a separator that may also end it.
// lr report
grammar! {
    struct G;
    %token Token { Num, Comma "," }
    s : trailing<Num, ","> ;
}
