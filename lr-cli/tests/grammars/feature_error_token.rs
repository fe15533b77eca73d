// The `error` token has a column only where a rule uses it.
// lr report
grammar! {
    struct G;
    %token Token { Num, Semi ";" }
    s : Num ";" | error ";" ;
}
