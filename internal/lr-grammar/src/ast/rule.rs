//! Rules, their alternatives, and the EBNF expressions in those. `Display` writes them back in the
//! syntax of a grammar, for messages.

use super::action::Action;
use super::declarations::Type;
use super::name::{Name, Ref};
use crate::index::Loc;
use std::fmt::{self, Display, Formatter};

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
    /// Whether this is a group that would be a plain [`Expr::Group`] without its `%message`s. It
    /// must then give the same productions as that.
    pub is_only_for_messages: bool,
    /// Whether the rule has an error that has been reported, so that only its name can be trusted.
    pub broken: bool,
    pub alternatives: Vec<Alternative>,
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
    pub messages: Vec<Message>,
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

/// A `%message`, which gives the text of a syntax error at one point of an alternative.
#[derive(Clone, Debug)]
pub struct Message {
    /// The number of elements before it.
    pub position: usize,
    pub text: String,
    /// The unexpected tokens after `on`. An empty list means every token.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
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
