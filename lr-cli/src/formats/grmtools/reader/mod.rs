//! Reads the `.y` file of a grmtools grammar, by recursive descent directly on its text. Reading
//! stops at the first error. The `.l` file has a syntax of its own, which [`lexer`] reads.

mod cursor;
mod declarations;
mod file;
pub mod lexer;
mod rules;

pub use file::GrmtoolsFile;

use crate::source::unit::ReadError;
use cursor::TextCursor;
use declarations::GrmtoolsReader;
use lr_generator::ast::{Algorithm, Dialect, Name};
use std::collections::HashSet;

pub fn read(text: &str, name: &str) -> Result<GrmtoolsFile, ReadError> {
    let mut reader = GrmtoolsReader {
        cursor: TextCursor::new(text),
        file: GrmtoolsFile::default(),
        tokens: HashSet::new(),
        declared: HashSet::new(),
    };
    while !reader.cursor.sees("%%")? {
        reader.declaration()?;
    }
    let start = reader.cursor.at;
    reader.cursor.eat("%%")?;
    let loc = reader.since(start);
    while !(reader.cursor.sees("%%")? || reader.cursor.rest().is_empty()) {
        reader.rule()?;
    }
    let mut file = reader.file;
    file.epilogue = reader.cursor.rest().trim_start_matches('%').into();
    file.unit.ast.name = Name {
        text: name.into(),
        loc,
    };
    file.unit.ast.dialect = Dialect::Yacc;
    // grmtools builds LR(1) tables and shrinks them by Pager's method. IELR is the closest
    // algorithm that lr has.
    file.unit.ast.algorithm = Some((Algorithm::Ielr, loc));
    Ok(file)
}
