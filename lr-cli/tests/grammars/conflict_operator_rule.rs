// A rule hides the operators.
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    e : e op e | Num ;
    op : "+" | "*" ;
}
