grammar! {
    struct G;
    %token Token {
        Word(String),
        "let" = Token::Word("let"),
        Small = Token::Byte(0..=9 | 20),
        Seven = Token::Byte(7),
        Large = Token::Byte(n) if n > 100,
        Last = Token::Byte(9 | 255),
    }
    s : Word "let" Small Seven Large Last ;
}
