//! The abstract syntax tree of a grammar, as the user wrote it.
//!
//! Both the parser of `grammar!` and the reader of yacc files produce an [`Ast`]. Its names are not
//! resolved yet. It refers to source locations and to Rust code only by index, so that later stages
//! depend on neither syntax.

mod action;
mod algorithm;
mod declarations;
pub mod lexer;
mod name;
mod root;
mod rule;

pub use action::{Action, Use};
pub use algorithm::Algorithm;
pub use declarations::{Associativity, Level, Token, Type};
pub use name::{Name, Ref, quoted};
pub use root::{Ast, Dialect};
pub use rule::{
    Alternative, Comparison, Element, ElementKind, Expr, GroupTyping, Message, Repeat, Rule, Shift,
};
