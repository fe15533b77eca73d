//! The content of a grmtools `.y` file: the grammar itself, and beside it the types, comments and
//! settings that only the importer needs.

use crate::formats::import::comments::Comments;
use crate::formats::import::context::Parameter;
use crate::source::unit::Unit;
use lr_generator::index::Loc;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct GrmtoolsFile {
    /// The grammar. Its tokens have aliases but no names, since any text can name a token in
    /// grmtools.
    pub unit: Unit,
    /// The text of the `%grmtools { .. }` section.
    pub settings: String,
    pub action_type: Option<String>,
    pub rule_types: HashMap<String, String>,
    pub parameter: Option<Parameter>,
    pub generics: Vec<String>,
    /// The display name that `%epp` gives a token, by the token's quoted alias.
    pub words: HashMap<String, String>,
    /// The rules that `%expect-unused` lists.
    pub unused: HashSet<String>,
    /// The comments of each rule and alternative, by the location of the rule's name or of the
    /// alternative.
    pub comments: HashMap<Loc, Comments>,
    pub epilogue: String,
}
