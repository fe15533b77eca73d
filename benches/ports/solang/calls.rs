use crate::imported::{self, Context};
use crate::lexer::{LexicalError, Token};
use crate::pt::SourceUnit;
use lalrpop_util::{ErrorRecovery, ParseError};
use lr_runtime::ErrorKind;

pub struct SourceUnitParser;

impl SourceUnitParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        _: &'input str,
        file_no: usize,
        parser_errors: &mut Vec<ErrorRecovery<usize, Token<'input>, LexicalError>>,
        tokens: impl IntoIterator<Item = (usize, Token<'input>, usize)>,
    ) -> Result<SourceUnit, ParseError<usize, Token<'input>, LexicalError>> {
        let context = &mut Context {
            file_no,
            parser_errors,
            tokens: &[],
        };
        let mut recovered = imported::SourceUnitParser::parser(context).recover(tokens);
        recovered.value.take().ok_or_else(|| {
            let error = recovered.errors.pop().expect("it gave up at an error");
            match error.kind() {
                ErrorKind::Action(error) => error.clone(),
                _ => imported::parse_error(&error, &[]),
            }
        })
    }
}
