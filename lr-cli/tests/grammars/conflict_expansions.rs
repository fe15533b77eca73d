// Thirteen optionals are 8,192 expansions.
grammar! {
    struct G;
    %token Token { Comma ",", A, B, C, D, E, F, G, H, I, J, K, L, M, N }
    s : ("," A)? ("," B)? ("," C)? ("," D)? ("," E)? ("," F)? ("," G)? ("," H)? ("," I)?
        ("," J)? ("," K)? ("," L)? ("," M)? ("," N)? ;
}
