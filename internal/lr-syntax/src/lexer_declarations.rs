//! The declarations of a lexer as they were written. `lexer` collects them here, because they may
//! come in any order, and `literals` turns them into the AST once all are known.

use super::rust::TextValue;
use lr_grammar::ast::lexer::Matcher;
use lr_grammar::ast::{Name, Ref, Token};
use lr_grammar::index::{Guard, Loc, Scan};
use proc_macro2::Span;

/// The declarations that concern the lexer, before their names are resolved.
#[derive(Default)]
pub struct LexerDeclarations {
    pub blocks: Vec<Block>,
    pub contextual: Vec<Ref>,
    pub reads_bytes: bool,
    pub ignores_case: bool,
    /// The names of the three tokens of `%indent`, and the brackets after its `except`.
    pub indent: Option<([Name; 3], Vec<Ref>)>,
    /// The keyword and the span of each declaration that is an error without a `%lexer` block.
    pub options: Vec<(String, Span)>,
    /// The span of the keyword `%position`, which cannot be combined with `%lexer`.
    pub position: Option<Span>,
}

pub struct Block {
    pub mode: Name,
    pub entries: Vec<WrittenEntry>,
}

#[derive(Clone, Default)]
pub struct WrittenEntry {
    pub skips: bool,
    pub token: Token,
    /// The pattern or the literal. It is `None` if the entry only names a token that another entry
    /// defines.
    pub matcher: Option<(Matcher, Loc)>,
    pub value: Option<TextValue>,
    pub scan: Option<Scan>,
    pub guard: Option<Guard>,
    pub priority: Option<u16>,
    pub pops: bool,
    pub pushes: Option<Name>,
}
