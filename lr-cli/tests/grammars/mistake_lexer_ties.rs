// Two patterns tie, and a third loses to a literal on its only text.
grammar! {
    struct G;
    %lexer {
        Name = r"[a-z]+",
        Hex = r"[0-9a-f][0-9a-f]+",
        Plus = r"\+",
    }
    s : Name Hex Plus "+" ;
}
