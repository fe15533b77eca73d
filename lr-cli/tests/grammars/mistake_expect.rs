// The count is wrong.
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    %expect 2;
    %expect-rr 1;
    e : e "+" e | Num ;
}
