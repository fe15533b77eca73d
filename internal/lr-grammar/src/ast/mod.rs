//! A grammar as it was written. The readers of `grammar!` and of yacc files both give this.

mod algorithm;
pub mod lexer;

pub use algorithm::Algorithm;

use crate::index::{Code, Loc};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, Default)]
pub struct Ast {
    pub name: Name,
    pub dialect: Dialect,
    /// The reader had to skip something, so what seems to be missing may have been there.
    pub incomplete: bool,
    /// The words that it skipped. Any of them may have been meant to declare a symbol.
    pub unread: Vec<String>,
    pub tokens: Vec<Token>,
    pub lexer: Option<lexer::Lexer>,
    /// The whole `%token`, or last `%lexer`, of a `grammar!`. Declarations that a fix adds go after
    /// it.
    pub token_declaration: Option<Loc>,
    /// What a yacc file calls the end of input.
    pub end_names: Vec<Ref>,
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    pub starts: Vec<Ref>,
    pub expect: Option<(usize, Loc)>,
    pub expect_rr: Option<(usize, Loc)>,
    pub algorithm: Option<(Algorithm, Loc)>,
    /// Each keyword, and the token that it falls back on.
    pub fallbacks: Vec<(Ref, Ref)>,
    pub recovers: Vec<(Ref, Action)>,
    pub inserts: Vec<(Ref, Action)>,
    /// Each with the names of its two values.
    pub merges: Vec<(Ref, [Name; 2], Action)>,
    pub trace: bool,
    pub resyncs: bool,
    /// In a yacc file, only `%prec` gives an alternative a level.
    pub no_default_prec: bool,
    /// The enum that `%tree` names.
    pub tree: Option<Name>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Rust,
    /// A rule that derives nothing is dropped with a warning.
    Yacc,
}

#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

/// A mention of a symbol, by name or by alias.
#[derive(Clone, Debug)]
pub struct Ref {
    /// As it is written in a rule: an alias has its quotes, so it never equals a name.
    pub text: String,
    pub loc: Loc,
}

/// An alias as it is written in a rule.
pub fn quoted(alias: &str) -> String {
    format!("{alias:?}")
}

#[derive(Clone, Debug, Default)]
pub struct Token {
    pub name: Option<Name>,
    /// What rules may call it, in quotes.
    pub alias: Option<Name>,
    /// What messages call a token that has a pattern. In a rule, that string would be a literal.
    pub words: Option<String>,
    pub ty: Option<Type>,
    pub loc: Loc,
}

impl Token {
    /// Whether a rule means it by this text.
    pub fn is_called(&self, text: &str) -> bool {
        self.name.as_ref().is_some_and(|name| name.text == text)
            || (self.alias.as_ref()).is_some_and(|alias| quoted(&alias.text) == text)
    }
}

#[derive(Clone, Debug)]
pub struct Type {
    pub code: Code,
    /// Its tokens. Types with the same words share a stack.
    pub words: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    Precedence,
}

impl Associativity {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Precedence => "precedence",
        }
    }

    pub fn from_keyword(word: &str) -> Option<Self> {
        [Self::Left, Self::Right, Self::Nonassoc, Self::Precedence]
            .into_iter()
            .find(|a| a.keyword() == word)
    }
}

#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Ref>,
    pub loc: Loc,
}

impl Level {
    /// The declaration, less its semicolon.
    pub fn text(&self) -> String {
        let head = format!("%{}", self.associativity.keyword());
        self.members
            .iter()
            .fold(head, |text, member| text + " " + &member.text)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// What syntax errors call it.
    pub display_name: Option<String>,
    pub ty: Option<Type>,
    pub inline: bool,
    /// Set if it was written as a group with more than symbols in it. It then has the parameters of
    /// the rule around it, and its text for a name.
    pub group: Option<Typing>,
    /// Only its name could be read.
    pub broken: bool,
    pub alternatives: Vec<Alternative>,
}

/// Where a group's type comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Written,
    /// From the values of its symbols.
    Symbols,
    /// From its actions, or those of groups in it, so that only the compiler knows it.
    Inferred,
}

/// Of `%if`: a parameter is, or is not, this argument.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub parameter: Name,
    pub is_equal: bool,
    pub argument: Ref,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub action: Option<Action>,
    pub prec: Option<Ref>,
    pub shift: Option<Shift>,
    pub errok: bool,
    pub dprec: Option<(u16, Loc)>,
    /// In a yacc file, its own `%expect` and `%expect-rr`.
    pub expects: [Option<(usize, Loc)>; 2],
    /// It exists if all of one of these lists hold, or if there is no list.
    pub condition: Vec<Vec<Comparison>>,
    /// The kind that `%node` names.
    pub node: Option<Name>,
    pub loc: Loc,
}

/// `%shift`, for these tokens, or with none for all.
#[derive(Clone, Debug)]
pub struct Shift {
    pub tokens: Vec<Ref>,
    pub loc: Loc,
}

/// What `$n` counts.
#[derive(Clone, Debug)]
pub struct Element {
    pub binding: Option<Name>,
    pub kind: ElementKind,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Expr(Expr),
    MidRule(Option<Type>, Action),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Symbol(Ref, Vec<Expr>),
    Repeat(Box<Expr>, Repeat, Loc),
    Group(Vec<Vec<Expr>>, Loc),
    /// An argument that is only compared, and so need not be a symbol.
    Word(Ref),
}

impl Expr {
    pub fn loc(&self) -> Loc {
        match self {
            Self::Symbol(symbol, _) | Self::Word(symbol) => symbol.loc,
            Self::Repeat(_, _, loc) | Self::Group(_, loc) => *loc,
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Symbol(_, arguments) => arguments.iter_mut().collect(),
            Self::Repeat(inner, ..) => vec![inner],
            Self::Group(choices, _) => choices.iter_mut().flatten().collect(),
            Self::Word(_) => Vec::new(),
        }
    }

    /// Calls `visit` with each symbol in this expression and its number of arguments.
    pub fn each_symbol<'a>(&'a self, visit: &mut impl FnMut(&'a Ref, usize)) {
        match self {
            Self::Symbol(symbol, arguments) => {
                visit(symbol, arguments.len());
                for argument in arguments {
                    argument.each_symbol(visit);
                }
            }
            Self::Repeat(inner, ..) => inner.each_symbol(visit),
            Self::Word(_) => {}
            Self::Group(choices, _) => {
                for inner in choices.iter().flatten() {
                    inner.each_symbol(visit);
                }
            }
        }
    }
}

/// As it is written.
impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let join = |exprs: &[Expr], between| {
            Vec::from_iter(exprs.iter().map(Expr::to_string)).join(between)
        };
        match self {
            Self::Word(word) => f.write_str(&word.text),
            Self::Symbol(symbol, arguments)
                if arguments.is_empty() || symbol.text.starts_with('(') =>
            {
                f.write_str(&symbol.text)
            }
            Self::Symbol(symbol, arguments) => {
                write!(f, "{}<{}>", symbol.text, join(arguments, ", "))
            }
            Self::Repeat(inner, repeat, _) => {
                write!(f, "{inner}{}", ["?", "*", "+"][*repeat as usize])
            }
            Self::Group(choices, _) => {
                let choices: Vec<_> = choices.iter().map(|choice| join(choice, " ")).collect();
                write!(f, "({})", choices.join(" | "))
            }
        }
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ElementKind::Expr(expr) => expr.fmt(f),
            ElementKind::MidRule(..) => f.write_str("{ .. }"),
        }
    }
}

/// Its symbols, as they are written.
impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &Vec::from_iter(self.elements.iter().map(Element::to_string))[..] {
            [] => f.write_str("%empty"),
            elements => f.write_str(&elements.join(" ")),
        }
    }
}

impl Ast {
    pub fn alternatives(&self) -> impl Iterator<Item = (&Rule, &Alternative)> {
        (self.rules.iter()).flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)))
    }

    pub fn alternatives_mut(&mut self) -> impl Iterator<Item = &mut Alternative> {
        self.rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives)
    }

    /// The symbols that declarations name, other than levels and `%start`.
    pub fn declared_symbols(&self) -> Vec<&Ref> {
        let fallbacks = self.fallbacks.iter();
        let mut symbols: Vec<_> = fallbacks
            .flat_map(|(keyword, target)| [keyword, target])
            .collect();
        symbols.extend((self.recovers.iter().chain(&self.inserts)).map(|(symbol, _)| symbol));
        symbols.extend(self.merges.iter().map(|(rule, ..)| rule));
        if let Some(lexer) = &self.lexer {
            symbols.extend(&lexer.contextual);
            symbols.extend(lexer.indent.iter().flat_map(|it| &it.brackets));
        }
        let shifts = self.alternatives().flat_map(|(_, it)| &it.shift);
        symbols.extend(shifts.flat_map(|shift| &shift.tokens));
        symbols.sort_by_key(|symbol| symbol.loc);
        symbols.dedup_by_key(|symbol| symbol.loc);
        symbols
    }

    /// Calls `visit` with every mention of a symbol.
    pub fn each_mention<'a>(&'a self, mut visit: impl FnMut(&'a Ref)) {
        for rule in &self.rules {
            rule.each_symbol(|symbol, _| visit(symbol));
        }
        let levels = self.levels.iter().flat_map(|level| &level.members);
        let precs = self.alternatives().flat_map(|(_, it)| &it.prec);
        (levels
            .chain(precs)
            .chain(&self.starts)
            .chain(self.declared_symbols()))
        .for_each(visit);
    }

    pub fn alternative_at(&self, loc: Loc) -> Option<(&Rule, &Alternative)> {
        self.alternatives().find(|(_, it)| it.loc == loc)
    }
}

impl Rule {
    /// Calls `visit` with each symbol that the rule uses, other than its parameters.
    pub fn each_symbol<'a>(&'a self, mut visit: impl FnMut(&'a Ref, usize)) {
        for element in self
            .alternatives
            .iter()
            .flat_map(|alternative| &alternative.elements)
        {
            if let ElementKind::Expr(expr) = &element.kind {
                expr.each_symbol(&mut |symbol, arguments| {
                    if arguments > 0 || self.parameters.iter().all(|name| name.text != symbol.text)
                    {
                        visit(symbol, arguments);
                    }
                });
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

#[derive(Clone, Debug, Default)]
pub struct Action {
    pub code: Code,
    pub loc: Loc,
    /// What it mentions, each with its first mention.
    pub uses: Vec<(Use, Loc)>,
    /// The positions whose names it is sure to read.
    pub reads: Vec<usize>,
    /// It is the action of an alternative, and mentions the `%context`.
    pub uses_context: bool,
    /// It mentions something that is not there, which the reader has reported.
    pub broken: bool,
}

impl Action {
    pub fn find(&self, wanted: Use) -> Option<Loc> {
        let (_, loc) = self.uses.iter().find(|&&(used, _)| used == wanted)?;
        Some(*loc)
    }
}

/// Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Value(usize),
    Span(usize),
    Result,
    WholeSpan,
}
