//! Terms, which are expressions whose names have been resolved and whose parameters have been
//! replaced by arguments. A term refers to its subterms by [`TermId`], so it is cheap to hash and
//! to compare.

use super::fragment::Fragment;
use crate::ast::{Repeat, Rule};
use crate::index::{Loc, Nonterminal, Terminal, TypeId};
use crate::semantics::{Bound, DeferredValue};
use std::rc::Rc;

lr_tables::indices! {
    TermId;
}

/// The built-in lists with separators.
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
    /// The index of a rule in the AST, and its arguments.
    Rule(usize, Vec<TermId>),
    Repeat(TermId, Repeat),
    Group(Vec<Vec<TermId>>),
    /// A built-in list, with its element and its separator.
    List(List, TermId, TermId),
    /// `@L` or `@R`.
    Bound(Bound),
    /// An argument that names no symbol, and is used only in `%if` comparisons.
    Word(String),
    /// A name that could not be resolved. The error has been reported.
    Unknown,
}

/// What lowering has worked out about a term.
pub struct TermInfo {
    pub name: String,
    pub loc: Loc,
    pub value_kind: ValueKind,
    pub deferred: Option<DeferredValue>,
    /// How deeply the subterms are nested.
    pub depth: usize,
    /// The term that the user wrote for this one. For the `x+` that `x*` expands to, that is `x*`,
    /// unless the user also wrote `x+`.
    pub written_as: Option<TermId>,
    pub nonterminal: Option<Nonterminal>,
    /// The cached result of expanding the term.
    pub expansion: Option<Rc<[Fragment]>>,
}

/// Maps each parameter of the rule that is being lowered to its argument.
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

/// Says whether a term has a value that actions can use, and of which type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Nothing,
    Value(TypeId),
    /// A value that `$n` can refer to, but that default actions and groups ignore. The value of
    /// `error` is one.
    Hidden(TypeId),
    /// The term is a group whose alternatives differ in type, so using its value is an error.
    Mixed,
    /// The type is unknown because of an error that has been reported.
    Unknown,
}

impl ValueKind {
    /// Combines the kinds of a group's alternatives into the kind of the group.
    pub fn common(kinds: &[Self]) -> Self {
        match kinds.iter().find(|&&value_kind| value_kind != kinds[0]) {
            _ if kinds.contains(&Self::Unknown) => Self::Unknown,
            Some(_) => Self::Mixed,
            None => kinds.first().copied().unwrap_or(Self::Nothing),
        }
    }

    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::Value(ty) | Self::Hidden(ty) => Some(ty),
            _ => None,
        }
    }
}
