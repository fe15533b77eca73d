// A chain of comparisons is an error.
// lr report
grammar! {
    struct G;
    %token Token { Num, Less "<" }
    %nonassoc "<";
    e : e "<" e | Num ;
}
