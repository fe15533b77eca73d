use lr_runtime::grammar;

fn wrong(_: &str) -> usize {
    0
}

grammar! {
    struct Values;
    %lexer {
        Length(u8) = t @ "[a-z]+" => t.len(),
        %skip "#" %scan wrong,
    }
    s : Length ;
}

grammar! {
    struct Tie;
    %lexer { Name = "[a-z]+", Hex = "[0-9a-f]+" }
    s : Name Hex ;
}

fn main() {
    let _ = Tie::parse("a 1");
}
