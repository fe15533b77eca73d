//! The tables that lowering fills while it numbers the node kinds and the fields of a `%tree`.

use crate::grammar::Kinds;
use crate::intern::Interner;
use lr_tables::KindId;
use std::collections::HashMap;

/// The declaration that a variant of the kind enum comes from. It is kept to detect name clashes.
#[derive(Clone, PartialEq)]
pub enum Owner {
    BuiltIn,
    Token(String),
    Skip(String),
    Rule(String),
    Node,
}

/// The node kinds and the fields that have been numbered so far.
#[derive(Default)]
pub struct Labels {
    pub kinds: Kinds,
    pub variants: HashMap<String, (KindId, Owner)>,
    pub fields: Interner<String>,
}
