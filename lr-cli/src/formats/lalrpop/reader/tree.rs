//! The syntax tree of a LALRPOP file. It mirrors what was written, with Rust code as text, and
//! keeps the comments and ranges that the importer carries over.

use crate::formats::import::comments::Comments;
use crate::formats::import::context::Parameter;
use std::ops::Range;

#[derive(Default)]
pub struct LalrpopFile {
    /// The `use` lines and the inner attributes.
    pub preamble: Vec<Verbatim>,
    /// The comments of the `grammar` declaration.
    pub comments: Comments,
    /// The range of the keyword `grammar`, where errors about the whole file are reported.
    pub keyword: Range<usize>,
    pub generics: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub bounds: Vec<String>,
    pub location: Option<String>,
    pub error: Option<String>,
    /// The token type of the `extern` block, or `None` if the file uses the built-in lexer.
    pub token_type: Option<String>,
    pub conversions: Vec<Conversion>,
    /// The entries of the `match` block and of each `else` block, in descending priority.
    pub blocks: Vec<Vec<Match>>,
    pub rules: Vec<Rule>,
    pub last_comments: Comments,
}

pub struct Verbatim {
    pub comments: Comments,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Name(String),
    Literal(String),
    Pattern(String),
}

/// An entry of `extern`.
pub struct Conversion {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub terminal: Terminal,
    /// The text before, between and after the `<Type>`s.
    pub pattern: Vec<String>,
    pub types: Vec<String>,
    pub range: Range<usize>,
}

/// An entry of `match`.
#[derive(Clone)]
pub struct Match {
    pub comments: Comments,
    /// The string or pattern to match, or `None` for the catch-all `_`.
    pub matcher: Option<Terminal>,
    /// The terminal that is produced, or `None` if the text is skipped.
    pub terminal: Option<Terminal>,
    pub range: Range<usize>,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub inline: bool,
    pub visibility: Option<String>,
    pub name: String,
    pub parameters: Vec<String>,
    pub ty: Option<Vec<TypePart>>,
    pub alternatives: Vec<Alternative>,
    /// The range of the rule's name.
    pub range: Range<usize>,
}

#[derive(Clone)]
pub enum TypePart {
    Text(String),
    /// `#Symbol#`, which stands for the type of that symbol.
    Of(Symbol),
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    /// The range of the alternative's symbols.
    pub range: Range<usize>,
}

/// The associativity that `#[assoc(side = "..")]` declares.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    #[default]
    All,
}

/// The `if` of an alternative, which tests an argument of its rule.
#[derive(Clone)]
pub struct Condition {
    pub parameter: String,
    pub is_negated: bool,
    pub test: Test,
}

#[derive(Clone)]
pub enum Test {
    Equals(String),
    Matches(regex::Regex),
}

#[derive(Clone)]
pub struct Action {
    pub code: String,
    pub is_fallible: bool,
}

#[derive(Clone)]
pub struct Symbol {
    pub selection: Selection,
    pub form: Form,
    pub range: Range<usize>,
}

/// Whether and how a symbol's value is passed to the action.
#[derive(Clone, PartialEq, Eq)]
pub enum Selection {
    None,
    /// `<X>`
    Chosen,
    /// `<name:X>`
    Named(String),
    /// `<(a, b):X>`
    Tuple(String),
}

#[derive(Clone)]
pub enum Form {
    /// A rule with its arguments. The reader puts every bare name here, and the importer later
    /// finds out which are parameters or terminals.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Terminal(Terminal),
    Group(Vec<Symbol>),
    /// A symbol followed by `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L` or `@R`.
    Bound(&'static str),
    Error,
}

impl Symbol {
    pub fn parts(&self) -> &[Self] {
        match &self.form {
            Form::Rule(_, parts) | Form::Group(parts) => parts,
            Form::Repeat(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Visits this symbol and every symbol nested in it, from left to right.
    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.each(visit));
    }

    pub fn each_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        match &mut self.form {
            Form::Rule(_, parts) | Form::Group(parts) => {
                parts.iter_mut().for_each(|part| part.each_mut(visit))
            }
            Form::Repeat(inner, _) => inner.each_mut(visit),
            _ => {}
        }
    }
}

impl Rule {
    /// Visits every symbol of its alternatives.
    pub fn each<'a>(&'a self, mut visit: impl FnMut(&'a Symbol)) {
        let symbols = self.alternatives.iter().flat_map(|it| &it.symbols);
        symbols.for_each(|symbol| symbol.each(&mut visit));
    }

    /// Visits every symbol of the rule, including those in its type.
    pub fn each_mut(&mut self, mut visit: impl FnMut(&mut Symbol)) {
        let typed = self.ty.iter_mut().flatten().filter_map(|part| match part {
            TypePart::Of(symbol) => Some(symbol),
            TypePart::Text(_) => None,
        });
        let symbols = self.alternatives.iter_mut().flat_map(|it| &mut it.symbols);
        typed.chain(symbols).for_each(|it| it.each_mut(&mut visit));
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.alternatives.iter().flat_map(|it| &it.action)
    }
}

/// Returns the indices of the symbols that `<>` stands for: those in angle brackets, or all of them
/// if none is.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let is_marked = |at: &usize| symbols[*at].selection != Selection::None;
    let marked: Vec<_> = (0..symbols.len()).filter(is_marked).collect();
    match marked[..] {
        [] => (0..symbols.len()).collect(),
        _ => marked,
    }
}
