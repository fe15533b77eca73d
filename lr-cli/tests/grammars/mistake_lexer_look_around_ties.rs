// Entries tie where their anchors and trailing contexts all hold. `Call` and `Plain` never do.
grammar! {
    struct G;
    %lexer {
        Call = r"[a-z]+(?=\()",
        Plain = r"[a-z]+(?![(])",
        Unit = r"[0-9]+(?=px|em)",
        Exponent = r"[0-9]+(?=e)",
        Label = r"(?m)^[A-Z]+",
        Word = r"[A-Z]+",
        Bullet = r"(?m)^-",
    }
    s : Call Plain Unit Exponent Label Word Bullet "-" ;
}
