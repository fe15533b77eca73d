// LALR(1), but not SLR(1).
grammar! {
    struct G;
    %token Token { Name, Eq "=", Star "*" }
    %algorithm slr;
    s : place "=" value | value ;
    place : "*" value | Name ;
    value : place ;
}
