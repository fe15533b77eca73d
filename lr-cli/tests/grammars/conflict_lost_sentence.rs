// To shift the newline is to expect an `else`.
// lr fix
grammar! {
    struct G;
    %token Token { Newline, Call, If "if", Else "else" }
    lines : stmt | lines Newline stmt ;
    stmt : "if" stmt | "if" stmt Newline "else" stmt | Call ;
}
