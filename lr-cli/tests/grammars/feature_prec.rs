// A sign takes a level of its own.
// lr report
grammar! {
    struct G;
    %token Token { Num, Minus "-" }
    %left "-";
    %precedence Sign;
    e : e "-" e | "-" e %prec Sign | Num ;
}
