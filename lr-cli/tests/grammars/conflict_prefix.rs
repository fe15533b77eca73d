// One token is a sign and an operator.
grammar! {
    struct G;
    %token Token { Num, Minus "-" }
    e : e "-" e | "-" e | Num ;
}
