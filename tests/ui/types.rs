use lr_runtime::grammar;

grammar! { struct; %token char { A = 'a' } s : A ; }

grammar! { struct Unclosed<'a, T; %token char { A = 'a' } s : A ; }

grammar! { struct Untyped<const N>; %token char { A = 'a' } s : A ; }

grammar! { struct Unbounded<T> where T; %token char { A = 'a' } s : A ; }

grammar! {
    struct Types;
    %token char { A = 'a' }
    s : pointer tuple keyword ;
    pointer -> *u8 : A { todo!() } ;
    tuple -> (u8 u8) : A { todo!() } ;
    keyword -> Vec<match> : A { todo!() } ;
}

fn main() {}
