// lr fix
grammar! {
    struct G;
    %lexer { Number = "[0-9]+" }
    e : e "+" e | Number ;
}
