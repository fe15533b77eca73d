// Precedence by a rule for each level.
// lr report
// lr classify
grammar! {
    struct G;
    %token Token { Num, Plus "+", Star "*" }
    sum : sum "+" product | product ;
    product : product "*" Num | Num ;
}
