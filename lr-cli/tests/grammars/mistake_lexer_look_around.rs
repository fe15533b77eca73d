// Anchors and trailing context in places where a lexer cannot have them.
grammar! {
    struct G;
    %lexer {
        Behind = r"(?<=a)b",
        Twice = r"c(?!d)(?!e)",
        Choice = r"f|g(?=h)",
        Start = r"(?m)i\n^j",
        End = r"(k$)+",
        Lazy = r"l.*?(?=m)",
        Empty = r"(?m)^$",
        Never = r"n(?!o*)",
    }
    s : Behind Twice Choice Start End Lazy Empty Never ;
}
