// The comment runs to the last `*/` of the text.
grammar! {
    struct G;
    %lexer { %skip r"/\*(?s:.)*\*/", Name "name" = "[a-z]+" }
    s : Name "name" ;
}
