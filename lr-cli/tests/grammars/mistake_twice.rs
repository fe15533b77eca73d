// A token and a rule are each declared twice.
grammar! {
    struct G;
    %token Token { A, A }
    s : A ;
    s -> u8 : A A { 2 } ;
}
