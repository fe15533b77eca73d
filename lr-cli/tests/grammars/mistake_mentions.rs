// The action mentions what is not there.
grammar! {
    struct G;
    %token Token { Num(u8), Semi ";" }
    s -> u8 : Num ";" { $0 + $2 + $3 + @last.end } ;
}
