// Nothing enters `Quoted`.
grammar! {
    struct G;
    %lexer { "\"" }
    %lexer Quoted { Letters = "[a-z]+", "\"" %pop }
    s : "\"" Letters "\"" ;
}
