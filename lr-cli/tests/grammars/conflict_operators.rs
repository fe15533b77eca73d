// No precedence at all.
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    e : e "+" e | e "*" e | Num ;
}
