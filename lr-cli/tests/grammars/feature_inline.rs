// An inlined operator keeps the precedence of its tokens.
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    %left "+";
    %left "*";
    e : e op e | Num ;
    %inline op : "+" | "*" ;
}
