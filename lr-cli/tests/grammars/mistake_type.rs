// The type is no Rust.
grammar! {
    struct G;
    %token Token { A, B, C }
    s -> *u8 : A { todo!() } ;
}
