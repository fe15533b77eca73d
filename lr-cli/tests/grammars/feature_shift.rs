// lr report
// lr trace if if A else A
grammar! {
    struct G;
    %token Token { A, If "if", Else "else" }
    s : "if" s %shift "else" | "if" s "else" s | A ;
}
