use crate::eval_exception::EvalException;
use crate::lexer::Token;
use crate::syntax::ast::AstStmt;
use crate::syntax::imported;
use crate::syntax::state::ParserState;
use lalrpop_util::ParseError;
use lr_runtime::ErrorKind;

pub(crate) struct StarlarkParser;

impl StarlarkParser {
    pub(crate) fn new() -> Self {
        Self
    }

    pub(crate) fn parse(
        &self,
        state: &mut ParserState,
        tokens: impl IntoIterator<Item = Result<(usize, Token, usize), EvalException>>,
    ) -> Result<AstStmt, ParseError<usize, Token, EvalException>> {
        imported::StarlarkParser::parse(tokens, state).map_err(|error| {
            let location = error.span().start;
            match error.into_kind() {
                ErrorKind::Action(error) => error,
                ErrorKind::Lexer(error) => ParseError::User { error },
                _ => ParseError::InvalidToken { location },
            }
        })
    }
}
