//! Expressions with their names resolved and parameters filled in.

use super::fragment::Fragment;
use crate::ast::{Repeat, Rule};
use crate::index::{Loc, Nonterminal, Terminal, TypeId};
use crate::semantics::{Bound, Finish};
use std::rc::Rc;

lr_tables::indices! {
    TermId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum List {
    Separated,
    Separated1,
    Trailing,
}

impl List {
    pub const ALL: [Self; 3] = [Self::Separated, Self::Separated1, Self::Trailing];

    pub fn name(self) -> &'static str {
        ["separated", "separated1", "trailing"][self as usize]
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Token(Terminal),
    Rule(usize, Vec<TermId>),
    Repeat(TermId, Repeat),
    Group(Vec<Vec<TermId>>),
    /// The element, and the separator.
    List(List, TermId, TermId),
    /// `@L` or `@R`.
    Bound(Bound),
    /// An argument that is only compared.
    Word(String),
    Unknown,
}

pub struct TermInfo {
    pub name: String,
    pub loc: Loc,
    pub gives: Yield,
    pub finish: Option<Finish>,
    pub depth: usize,
    /// The term that the user wrote for it: `x*` for the `x+` within, unless they wrote that too.
    pub written_as: Option<TermId>,
    pub nonterminal: Option<Nonterminal>,
    pub expansion: Option<Rc<[Fragment]>>,
}

/// What the parameters of the rule being lowered stand for.
#[derive(Default)]
pub struct Scope(pub Vec<(String, TermId)>);

impl Scope {
    pub fn new(rule: &Rule, arguments: &[TermId]) -> Self {
        let names = rule.parameters.iter().map(|name| name.text.clone());
        Self(names.zip(arguments.iter().copied()).collect())
    }

    pub fn find(&self, name: &str) -> Option<TermId> {
        let (_, term) = self.0.iter().find(|(parameter, _)| parameter == name)?;
        Some(*term)
    }
}

/// What a symbol gives to an action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yield {
    Nothing,
    Value(TypeId),
    /// A value that `$n` sees, but default actions and groups skip.
    Hidden(TypeId),
    /// A group whose choices differ in type.
    Mixed,
    /// Not known, because of a mistake that has been reported.
    Unknown,
}

impl Yield {
    /// What the choices of a group give together.
    pub fn common(yields: &[Self]) -> Self {
        match yields.iter().find(|&&gives| gives != yields[0]) {
            _ if yields.contains(&Self::Unknown) => Self::Unknown,
            Some(_) => Self::Mixed,
            None => yields.first().copied().unwrap_or(Self::Nothing),
        }
    }

    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::Value(ty) | Self::Hidden(ty) => Some(ty),
            _ => None,
        }
    }
}
