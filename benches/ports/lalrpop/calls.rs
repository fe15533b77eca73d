use super::{ParseError, Top, imported};
use crate::tok::{Error, Tok};
use lr_runtime::ErrorKind;

pub struct TopParser;

impl TopParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        _: &'input str,
        tokens: impl IntoIterator<Item = Result<(usize, Tok<'input>, usize), Error>>,
    ) -> Result<Top, ParseError<'input>> {
        imported::TopParser::parse(tokens).map_err(|error| {
            let location = error.span().start;
            match error.into_kind() {
                ErrorKind::Action(error) => error,
                ErrorKind::Lexer(error) => ParseError::User { error },
                _ => ParseError::InvalidToken { location },
            }
        })
    }
}
