// Recovery decides on one token.
grammar! {
    struct G;
    %token Token { A, B, C }
    %algorithm lr2;
    s : A | error B ;
}
