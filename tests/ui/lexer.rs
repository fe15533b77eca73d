use lr_runtime::grammar;

struct Point;

fn wrong(_: &str) -> usize {
    0
}

grammar! {
    struct Values;
    %lexer {
        Place(Point) = "[0-9]+",
        Length(u8) = t @ "[a-z]+" => t.len(),
        %skip "#" %scan wrong,
    }
    s : Place Length ;
}

grammar! {
    struct Tie;
    %lexer { Name = "[a-z]+", Hex = "[0-9a-f]+" }
    s : Name Hex ;
}

fn main() {
    let _ = Tie::parse("a 1");
}
