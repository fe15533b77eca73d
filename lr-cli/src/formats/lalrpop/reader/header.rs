//! Reads the `grammar` declaration of a LALRPOP file, which gives the parser's generics and
//! parameters.

use super::cursor::TokenCursor;
use super::tree::LalrpopFile;
use crate::formats::import::context::Parameter;
use crate::formats::import::rust_tokens::{RustTokenKind, list_items, one_line};
use crate::source::unit::ReadResult;

impl TokenCursor<'_> {
    /// Reads `grammar<'a, T>(name: Type) where T: Bound;`, in which all but the keyword and the
    /// semicolon are optional.
    pub(super) fn header(&mut self, file: &mut LalrpopFile) -> ReadResult<()> {
        let start = self.offset();
        self.expect("grammar")?;
        file.keyword = self.since(start);
        if self.eat("<") {
            let generics = self.types(&[">"])?;
            file.generics = list_items(&self.text[generics]);
            self.expect(">")?;
        }
        if self.eat("(") {
            self.list(")", |cursor| {
                let name = cursor
                    .take(RustTokenKind::Word, "a parameter's name")?
                    .into();
                cursor.expect(":")?;
                let ty = one_line(&cursor.text[cursor.types(&[","])?]);
                file.parameters.push(Parameter { name, ty });
                Ok(())
            })?;
        }
        if self.eat("where") && !self.sees(";") {
            file.bounds = list_items(&self.text[self.types(&[";"])?]);
        }
        self.expect(";")
    }
}
