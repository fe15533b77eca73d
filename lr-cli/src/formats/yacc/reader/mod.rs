//! Reads a yacc or Bison file into the generator's syntax tree.
//!
//! [`lexer`] splits the file into tokens, and a recursive-descent parser reads them, skipping to
//! the next declaration or rule after an error. C types and code are not interpreted, but the
//! locations of actions are kept for `lr import`.

mod cursor;
mod declarations;
mod lexer;
mod rules;
mod sections;
mod tokens;

use crate::source::unit::{ReadError, Unit};
use cursor::YaccReader;
use lexer::TokenKind;
use lr_generator::ast::{Algorithm, Dialect, Name};

pub fn read(text: &str, name: &str) -> Unit {
    let (tokens, error) = lexer::lex(text);
    let mut reader = YaccReader {
        text,
        tokens,
        nonterminals: Vec::new(),
        glr: None,
        at: 0,
        unit: Unit::default(),
        mentions: Vec::new(),
    };
    let section = reader
        .tokens
        .iter()
        .find(|token| token.kind == TokenKind::Section)
        .map(|token| token.range.clone());
    let loc = reader.unit.loc(section.clone().unwrap_or(0..0));
    reader.unit.ast.name = Name {
        text: name.into(),
        loc,
    };
    reader.unit.ast.dialect = Dialect::Yacc;
    match (error, section) {
        // After a lexical error the rest of the file is missing. Parsing the part before it would
        // only report symbols as undefined that are defined later.
        (Some(ReadError(range, message)), _) => {
            let loc = reader.unit.loc(range);
            reader.fail(loc, message);
        }
        (None, None) => reader.fail(loc, "this yacc file has no `%%`, and so no rules".into()),
        (None, Some(_)) => reader.sections(),
    }
    reader.declare_tokens();
    reader.declare_nonterminals();
    if let Some(loc) = reader.glr {
        reader.unit.ast.algorithm = Some((Algorithm::Glr, loc));
    }
    reader.unit
}
