use crate::lexer::LexicalError;
use crate::text_size::TextSize;
use crate::{Tok, ast, imported};
use lalrpop_util::ParseError;
use lr_runtime::ErrorKind;

pub struct TopParser;

impl TopParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse(
        &self,
        tokens: impl IntoIterator<Item = Result<(TextSize, Tok, TextSize), LexicalError>>,
    ) -> Result<ast::Mod, ParseError<TextSize, Tok, LexicalError>> {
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
