//! Header.

use super::cursor::Cursor;
use super::tree::File;
use crate::formats::import::context::Parameter;
use crate::formats::import::pieces::{Kind, list_items, one_line};
use crate::source::unit::ReadResult;

impl Cursor<'_> {
    /// `grammar<'a, T>(name: Type) where T: Bound;`
    pub(super) fn header(&mut self, file: &mut File) -> ReadResult<()> {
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
                let name = cursor.take(Kind::Word, "a parameter's name")?.into();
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
