// The level settles nothing.
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    %left "+";
    s : Num "+" Num ;
}
