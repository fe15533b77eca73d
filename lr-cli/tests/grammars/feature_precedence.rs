// Levels settle every conflict.
// lr report
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    %left "+";
    %right "*";
    e : e "+" e | e "*" e | Num ;
}
