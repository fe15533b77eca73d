//! Reads a LALRPOP file into a [`LalrpopFile`], by recursive descent over its Rust tokens. Types,
//! patterns and actions are kept as text. Reading stops at the first error.

mod cursor;
mod header;
mod rules;
mod terminals;
mod tree;

pub use tree::*;

use crate::source::unit::ReadError;
use cursor::TokenCursor;
use lr_generator::limits;

pub fn read(text: &str) -> Result<LalrpopFile, ReadError> {
    let mut cursor = TokenCursor::new(text)?;
    let mut file = LalrpopFile::default();
    let mut has_header = false;
    while !cursor.is_done() {
        let start = cursor.offset();
        if cursor.eat("#!") {
            cursor.bracketed("[")?;
            file.preamble.push(cursor.verbatim(start));
        } else if cursor.eat("use") {
            cursor.code()?;
            cursor.expect(";")?;
            file.preamble.push(cursor.verbatim(start));
        } else {
            let attributes = cursor.attributes()?;
            if !std::mem::replace(&mut has_header, true) {
                cursor.header(&mut file)?;
                file.comments = cursor.comments(start, None);
            } else if cursor.sees("extern") {
                cursor.extern_block(&mut file)?;
            } else if cursor.sees("match") {
                cursor.match_blocks(&mut file)?;
            } else if file.rules.len() == limits::RULES {
                return cursor.fail(format!("a grammar may have {} rules", limits::RULES));
            } else {
                file.rules.push(cursor.rule(start, attributes)?);
            }
        }
    }
    if !has_header {
        return cursor.fail("this LALRPOP file has no `grammar;`".into());
    }
    file.last_comments = cursor.comments(text.len(), None);
    Ok(file)
}
