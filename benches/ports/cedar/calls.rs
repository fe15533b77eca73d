use super::imported::{GrammarParser, Parameters, parse_error};
use crate::parser::err::{RawErrorRecovery, RawParseError};
use crate::parser::{Node, SourceText, cst};
use lr_runtime::ErrorKind;

macro_rules! parsers {
    ($($name:ident $parser:ident $value:ty,)*) => {$(
        pub struct $name;

        impl $name {
            pub fn new() -> Self {
                Self
            }

            pub fn parse<'input>(
                &self,
                errors: &mut Vec<RawErrorRecovery<'input>>,
                src: &SourceText,
                _: bool,
                input: &'input str,
            ) -> Result<Node<Option<$value>>, RawParseError<'input>> {
                let context = &mut Parameters { errors, src, input };
                let recovered = GrammarParser::$parser(context).recover(input);
                // LALRPOP stops at what its lexer cannot read.
                let is_lexical = |it: &&lr_runtime::Error<_, _>| {
                    it.found().is_none() || matches!(it.kind(), ErrorKind::BadToken)
                };
                let last = recovered.errors.last().filter(|_| recovered.value.is_none());
                match recovered.errors.iter().find(is_lexical).or(last) {
                    None => Ok(recovered.value.expect("it gives up only at an error")),
                    Some(error) => Err(match error.kind() {
                        ErrorKind::Action(error) => error.clone(),
                        _ => parse_error(error, input),
                    }),
                }
            }
        }
    )*};
}

parsers! {
    PoliciesParser Policies_parser cst::Policies,
    PolicyParser Policy_parser cst::Policy,
    ExprParser Expr_parser cst::Expr,
    RefParser Ref_parser cst::Ref,
    PrimaryParser Primary_parser cst::Primary,
    NameParser Name_parser cst::Name,
    IdentParser Ident_parser cst::Ident,
}
