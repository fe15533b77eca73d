//! The abstract syntax tree of a grammar, as the user wrote it.
//!
//! Both the parser of `grammar!` and the reader of yacc files produce an [`Ast`]. Its names are not
//! resolved yet. It refers to source locations and to Rust code only by index, so that later stages
//! depend on neither syntax.

mod algorithm;
pub mod lexer;

pub use algorithm::Algorithm;

use crate::index::{Code, Loc};
use std::fmt::{self, Display, Formatter};

/// A whole grammar: its declarations and its rules.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    pub name: Name,
    pub dialect: Dialect,
    /// Whether the reader skipped some input after a syntax error. A declaration that seems to be
    /// missing may have been in that input, so it should not be reported.
    pub incomplete: bool,
    /// The words in the skipped input. Any of them may have been meant to declare a symbol, so they
    /// are not reported as unknown.
    pub skipped_words: Vec<String>,
    pub tokens: Vec<Token>,
    pub lexer: Option<lexer::Lexer>,
    /// The location of the whole `%token` declaration, or of the last `%lexer` block, in a
    /// `grammar!`. When a fix adds declarations, they go after it.
    pub token_declaration: Option<Loc>,
    /// The names that a yacc file gives to the end of input.
    pub end_names: Vec<Ref>,
    /// The precedence declarations, from the lowest precedence to the highest.
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    pub starts: Vec<Ref>,
    pub expect: Option<(usize, Loc)>,
    pub expect_rr: Option<(usize, Loc)>,
    pub algorithm: Option<(Algorithm, Loc)>,
    /// The `%fallback` declarations, as pairs of a keyword and the token that it falls back on.
    pub fallbacks: Vec<(Ref, Ref)>,
    /// The `%recover` declarations: a rule, and the action that makes its placeholder value.
    pub recovers: Vec<(Ref, Action)>,
    /// The `%insert` declarations: a token, and the action that makes its placeholder value.
    pub inserts: Vec<(Ref, Action)>,
    /// The `%merge` declarations: a rule, the names of the two values, and the action that merges
    /// them.
    pub merges: Vec<(Ref, [Name; 2], Action)>,
    pub trace: bool,
    pub resyncs: bool,
    /// Whether a yacc file has `%no-default-prec`, so that an alternative gets a precedence only
    /// from `%prec`, and not from its last token.
    pub no_default_prec: bool,
    /// The name that `%tree` gives to the enum of node kinds.
    pub tree: Option<Name>,
}

/// The syntax that a grammar was written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Rust,
    /// A yacc file. As in Bison, a rule that derives no sentence is dropped with a warning, whereas
    /// `grammar!` makes it an error.
    Yacc,
}

/// A name, at the place where it is declared.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

/// A reference to a symbol, by its name or by its alias.
#[derive(Clone, Debug)]
pub struct Ref {
    /// The reference as a rule spells it. An alias keeps its quotes, so it never equals a name.
    pub text: String,
    pub loc: Loc,
}

/// Puts an alias in quotes, as a rule spells it.
pub fn quoted(alias: &str) -> String {
    format!("{alias:?}")
}

/// A declared token. It has a name, an alias, or both.
#[derive(Clone, Debug, Default)]
pub struct Token {
    pub name: Option<Name>,
    /// The string by which rules may refer to the token. It is stored without its quotes.
    pub alias: Option<Name>,
    /// What syntax errors call a `%lexer` token that has a pattern, such as `a number`. Unlike an
    /// alias, rules cannot use it, because a string in such a rule is a literal.
    pub display_name: Option<String>,
    pub ty: Option<Type>,
    pub loc: Loc,
}

impl Token {
    /// Returns whether `text`, spelled as in a rule, is the name or the alias of this token.
    pub fn is_called(&self, text: &str) -> bool {
        self.name.as_ref().is_some_and(|name| name.text == text)
            || (self.alias.as_ref()).is_some_and(|alias| quoted(&alias.text) == text)
    }
}

/// A Rust type that the user wrote for a token, a rule or a mid-rule action.
#[derive(Clone, Debug)]
pub struct Type {
    pub code: Code,
    /// The text of each Rust token in the type. Values whose types are spelled alike share a stack.
    pub tokens: Vec<String>,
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

/// A precedence declaration, such as `%left "+" "-";`.
#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Ref>,
    pub loc: Loc,
}

impl Level {
    /// Returns the source text of the declaration, without its semicolon.
    pub fn text(&self) -> String {
        let head = format!("%{}", self.associativity.keyword());
        self.members
            .iter()
            .fold(head, |text, member| text + " " + &member.text)
    }
}

/// A rule with its alternatives. A rule may be written in several parts with the same name, and
/// each part is then a `Rule` of its own.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// What syntax errors call the rule.
    pub display_name: Option<String>,
    pub ty: Option<Type>,
    pub inline: bool,
    /// Set if this rule stands for a parenthesised group that holds more than symbols, such as an
    /// action. Such a rule has the parameters of the rule around it, and its name is the text of
    /// the group.
    pub group: Option<GroupTyping>,
    /// Whether the rule has an error that has been reported, so that only its name can be trusted.
    pub broken: bool,
    pub alternatives: Vec<Alternative>,
}

/// Says how the type of a group's value is determined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupTyping {
    /// The user wrote the type, as in `(-> Type : ..)`.
    Written,
    /// The type follows from the types of the group's symbols.
    Symbols,
    /// The value comes from an action in the group or in a nested group, so only the Rust compiler
    /// can infer its type.
    Inferred,
}

/// One test in a `%if` condition: `parameter == argument` or `parameter != argument`.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub parameter: Name,
    pub is_equal: bool,
    pub argument: Ref,
}

/// One alternative of a rule, with its action and its directives.
#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub action: Option<Action>,
    pub prec: Option<Ref>,
    pub shift: Option<Shift>,
    pub errok: bool,
    pub dprec: Option<(u16, Loc)>,
    /// The `%expect` and `%expect-rr` of this alternative, which only yacc files can have.
    pub expects: [Option<(usize, Loc)>; 2],
    /// The `%if` condition, as a disjunction of conjunctions. The alternative exists if all tests
    /// of some inner list hold, or if the outer list is empty.
    pub condition: Vec<Vec<Comparison>>,
    /// The node kind that `%node` names.
    pub node: Option<Name>,
    pub loc: Loc,
}

/// A `%shift` directive, which resolves shift/reduce conflicts on these tokens in favour of the
/// shift. An empty list means every token.
#[derive(Clone, Debug)]
pub struct Shift {
    pub tokens: Vec<Ref>,
    pub loc: Loc,
}

/// One position of an alternative, as `$n` counts them: an expression or a mid-rule action.
#[derive(Clone, Debug)]
pub struct Element {
    /// The name before the `=` in `name=symbol`.
    pub binding: Option<Name>,
    pub kind: ElementKind,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Expr(Expr),
    MidRule(Option<Type>, Action),
}

/// An EBNF expression.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A token, a rule or a parameter, with the arguments in its angle brackets.
    Symbol(Ref, Vec<Expr>),
    Repeat(Box<Expr>, Repeat, Loc),
    /// Alternatives in parentheses, each of which is a sequence.
    Group(Vec<Vec<Expr>>, Loc),
    /// An argument that is used only in `%if` comparisons, and so need not name a symbol.
    Word(Ref),
}

impl Expr {
    pub fn loc(&self) -> Loc {
        match self {
            Self::Symbol(symbol, _) | Self::Word(symbol) => symbol.loc,
            Self::Repeat(_, _, loc) | Self::Group(_, loc) => *loc,
        }
    }

    /// Returns the direct subexpressions.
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

/// Writes the expression in the syntax of a grammar.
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

/// Writes the elements of the alternative in the syntax of a grammar, without the final action.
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

    /// Returns the symbols that declarations and `%shift` directives refer to, in source order.
    /// Precedence declarations and `%start` are left out.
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

    /// Calls `visit` with every reference to a symbol, in rules and in declarations.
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
    /// Calls `visit` with each symbol that the rule uses and its number of arguments. The rule's
    /// own parameters are left out.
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

/// A block of Rust code, with what later stages need to know about it.
#[derive(Clone, Debug, Default)]
pub struct Action {
    pub code: Code,
    pub loc: Loc,
    /// The values and spans that the code uses, each with the location of its first use.
    pub uses: Vec<(Use, Loc)>,
    /// The positions of the named elements whose names the code certainly reads.
    pub reads: Vec<usize>,
    /// Whether the code mentions the `%context` variable. This is set only for the final action of
    /// an alternative.
    pub uses_context: bool,
    /// Whether the action has an error that has been reported, such as a `$n` that is out of range.
    pub broken: bool,
}

impl Action {
    /// Returns the location of the first such use, if the code has one.
    pub fn find(&self, wanted: Use) -> Option<Loc> {
        let (_, loc) = self.uses.iter().find(|&&(used, _)| used == wanted)?;
        Some(*loc)
    }
}

/// A value or a span that an action refers to. Positions count from 0, so `$1` is `Value(0)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// `$n`
    Value(usize),
    /// `@n`
    Span(usize),
    /// `$$`
    Result,
    /// `@$`
    WholeSpan,
}
