//! GrmtoolsFile.

use crate::formats::import::comments::Comments;
use crate::formats::import::context::Parameter;
use crate::source::unit::Unit;
use lr_generator::index::Loc;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct GrmtoolsFile {
    /// Each token has only an alias.
    pub unit: Unit,
    /// What is in `%grmtools { .. }`.
    pub settings: String,
    pub action_type: Option<String>,
    pub rule_types: HashMap<String, String>,
    pub parameter: Option<Parameter>,
    pub generics: Vec<String>,
    /// What messages call a token, by its alias.
    pub words: HashMap<String, String>,
    /// The rules in `%expect-unused`.
    pub unused: HashSet<String>,
    /// By the place of a rule's name or of an alternative.
    pub comments: HashMap<Loc, Comments>,
    pub epilogue: String,
}
