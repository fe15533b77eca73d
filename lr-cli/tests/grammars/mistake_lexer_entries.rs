grammar! {
    struct G;
    %lexer {
        Name(&str) = "[a-z]+";
        r"[0-9]+",
        Text,
        "(" %push Inner,
    }
    s : Name Text "(" ;
}
