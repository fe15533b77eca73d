// Reading goes on after a missing `;`.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A t
    t : B ;
}
