// Nothing could be shifted there.
grammar! {
    struct G;
    %token Token { A, B }
    s : A %shift | B A %shift B ;
}
