use crate::lexer::Lexer;
use crate::solidity::SourceUnitParser;
use lalrpop_util::ParseError;
use std::time::{Duration, Instant};

fn place<T, E>(error: &ParseError<usize, T, E>) -> Option<usize> {
    match error {
        ParseError::InvalidToken { location } | ParseError::UnrecognizedEof { location, .. } => {
            Some(*location)
        }
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
            Some(token.0)
        }
        ParseError::User { .. } => None,
    }
}

/// It has the places of the errors that were recovered from.
pub fn tree(text: &str) -> Result<String, Option<usize>> {
    let (mut comments, mut lexical, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut lexer = Lexer::new(text, 0, &mut comments, &mut lexical);
    let tree = SourceUnitParser::new().parse(text, 0, &mut errors, &mut lexer);
    let places: Vec<_> = errors.iter().map(|it| place(&it.error)).collect();
    tree.map(|tree| format!("{tree:?} {places:?}"))
        .map_err(|error| place(&error))
}

pub fn whole(text: &str) -> Duration {
    let start = Instant::now();
    let _tree = std::hint::black_box(crate::parse(text, 0));
    start.elapsed()
}

pub fn ready(text: &str) -> Duration {
    let (mut comments, mut lexical) = (Vec::new(), Vec::new());
    let tokens: Vec<_> = Lexer::new(text, 0, &mut comments, &mut lexical).collect();
    let start = Instant::now();
    let tree = SourceUnitParser::new().parse(text, 0, &mut Vec::new(), tokens);
    let _tree = std::hint::black_box(tree);
    start.elapsed()
}
