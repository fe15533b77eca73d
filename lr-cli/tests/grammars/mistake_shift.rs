grammar! {
    struct G;
    %token Token { A, B }
    s : A %shift s | B %shift Missing | B B %shift A %shift B ;
}
