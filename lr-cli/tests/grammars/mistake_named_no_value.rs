grammar! {
    struct G;
    %token Token { Num(i64) }
    sum -> i64 : x=term y=Num { x + y } ;
    term : Num ;
}
