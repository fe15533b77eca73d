// Nothing marks where the first list ends.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A+ A+ ;
}
