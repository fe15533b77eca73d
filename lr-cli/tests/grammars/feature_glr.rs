// No fixed lookahead finds the middle of a palindrome.
// lr trace A B B A
grammar! {
    struct G;
    %algorithm glr;
    %token Token { A, B }
    s : A s A | B s B | %empty ;
}
