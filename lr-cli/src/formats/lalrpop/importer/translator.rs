//! The state that is shared while the output of a LALRPOP import is written. The modules beside
//! this one add the methods for rules, symbols, actions and error recovery.

use super::errors::Errors;
use super::groups::GroupShape;
use super::tokens::Tokens;
use super::types::Types;
use super::usage::Usage;
use crate::formats::import::context::Context;
use crate::formats::lalrpop::reader::LalrpopFile;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A LALRPOP file, with the results of the passes that analysed it.
pub struct LalrpopTranslator<'a> {
    pub file: &'a LalrpopFile,
    pub types: Types<'a>,
    pub usage: Usage<'a>,
    pub tokens: Tokens,
    pub errors: Errors,
    pub context: Context,
    /// The shapes of the groups translated so far that need a helper rule.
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
