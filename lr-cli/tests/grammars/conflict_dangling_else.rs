// The `else` could belong to either `if`.
// lr report --format dot
grammar! {
    struct G;
    %token Token { If "if", Else "else", Go }
    s : "if" s | "if" s "else" s | Go ;
}
