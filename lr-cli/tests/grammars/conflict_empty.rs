// An empty rule is decided too early.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : flag A B | A C ;
    flag : | C ;
}
