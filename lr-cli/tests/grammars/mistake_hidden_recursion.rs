// Left recursion behind an empty rule.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : gap s A | B ;
    gap : ;
}
