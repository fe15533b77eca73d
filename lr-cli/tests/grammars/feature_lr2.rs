// A second token decides.
// lr report
// lr classify
grammar! {
    struct G;
    %token Token { A, B, C }
    %algorithm lr2;
    s : x A B | y A C ;
    x : C ;
    y : C ;
}
