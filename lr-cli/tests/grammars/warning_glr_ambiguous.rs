// Nothing settles an ambiguity.
grammar! {
    struct G;
    %algorithm glr;
    %token Token { N, Plus "+" }
    sum : sum "+" sum | N ;
}
