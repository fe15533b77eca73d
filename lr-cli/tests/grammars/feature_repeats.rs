// Optionals are written out, and lists become helpers.
// lr report
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A? B* C+ ;
}
