// The recursion never ends.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A s ;
}
