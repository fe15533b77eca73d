use crate::{Mode, lexer};
use std::time::{Duration, Instant};

pub fn tree(text: &str) -> Result<String, usize> {
    let tree = crate::parse(text, Mode::Module, "");
    tree.map(|tree| format!("{tree:?}"))
        .map_err(|error| error.offset.to_usize())
}

pub fn whole(text: &str) -> Duration {
    let start = Instant::now();
    let _tree = std::hint::black_box(crate::parse(text, Mode::Module, ""));
    start.elapsed()
}

pub fn ready(text: &str) -> Duration {
    let tokens: Vec<_> = lexer::lex(text, Mode::Module).collect();
    let start = Instant::now();
    let _tree = std::hint::black_box(crate::parse_tokens(tokens, Mode::Module, ""));
    start.elapsed()
}
