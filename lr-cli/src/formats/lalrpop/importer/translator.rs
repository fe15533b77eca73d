//! T.

use super::errors::Errors;
use super::groups::GroupShape;
use super::tokens::Tokens;
use super::types::Types;
use super::usage::Usage;
use crate::formats::import::context::Context;
use crate::formats::lalrpop::reader::LalrpopFile;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// What the passes have found out.
pub struct LalrpopTranslator<'a> {
    pub file: &'a LalrpopFile,
    pub types: Types<'a>,
    pub usage: Usage<'a>,
    pub tokens: Tokens,
    pub errors: Errors,
    pub context: Context,
    /// Those of the groups that have been written so far.
    pub shapes: RefCell<BTreeSet<GroupShape>>,
}

impl LalrpopTranslator<'_> {
    pub fn declarations(&self, starts: &[&str]) -> Vec<String> {
        let position = self.file.location.as_ref();
        let position = position.filter(|it| *it != "usize" && self.file.token_type.is_some());
        let is_plain = starts == [&self.file.rules[0].name];
        let declarations = [
            position.map(|ty| format!("%position {ty};")),
            self.context.declaration(),
            (self.errors.failure.as_ref()).map(|ty| format!("%error {ty};")),
            self.usage.has_error.then(|| "%resync;".into()),
            (!is_plain).then(|| format!("%start {};", starts.join(" "))),
        ];
        declarations.into_iter().flatten().collect()
    }
}
