// It would never finish expanding.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : t ;
    %inline t : A t | B ;
}
