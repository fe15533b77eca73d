use crate::codemap::CodeMap;
use crate::lexer::{Lexer, Token};
use crate::syntax::grammar::StarlarkParser;
use crate::syntax::state::ParserState;
use crate::syntax::{AstModule, Dialect};
use std::time::{Duration, Instant};

const DIALECT: &Dialect = &Dialect::AllOptionsInternal;

/// The crate reports an early end at the end of the text, and the port after the last token.
pub fn tree(text: &str) -> Result<String, Option<u32>> {
    match AstModule::parse("", text.into(), DIALECT) {
        Ok(module) => Ok(format!("{:?}", module.statement)),
        Err(error) => {
            let last = text.trim_end().len() as u32;
            Err(error.span().map(|it| it.span.begin().get().min(last)))
        }
    }
}

pub fn whole(text: &str) -> Duration {
    let text = text.into();
    let start = Instant::now();
    let _tree = std::hint::black_box(AstModule::parse("", text, DIALECT));
    start.elapsed()
}

pub fn ready(text: &str) -> Duration {
    let codemap = &CodeMap::new(String::new(), text.into());
    let lexer = Lexer::new(codemap.source(), DIALECT, codemap.clone());
    let tokens: Vec<_> = lexer
        .filter(|it| !matches!(it, Ok((_, Token::Comment(_), _))))
        .collect();
    let state = &mut ParserState {
        codemap,
        dialect: DIALECT,
        errors: &mut Vec::new(),
    };
    let start = Instant::now();
    let _tree = std::hint::black_box(StarlarkParser::new().parse(state, tokens));
    start.elapsed()
}
