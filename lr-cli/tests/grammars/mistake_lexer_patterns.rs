// Patterns that cannot be read, or that match too little.
grammar! {
    struct G;
    %lexer {
        Open = r"ab[0-9",
        Ahead = r"c(?=d)e",
        Again = r"(e)\1",
        Edge = r"f\b",
        Empty = r"g*",
        Never = r"[^\s\S]",
    }
    s : Open Ahead Again Edge Empty Never ;
}
