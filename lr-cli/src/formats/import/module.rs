//! The module that an import makes, before it is laid out.

use crate::formats::import::comments::Comments;
use lr_generator::ast::Algorithm;
use std::ops::Range;

/// The bytes of the input that a part stands for.
#[derive(Clone)]
pub enum Origin {
    Grammar(Range<usize>),
    /// In the `.l` file.
    Lexer(Range<usize>),
}

impl Default for Origin {
    fn default() -> Self {
        Self::Grammar(0..0)
    }
}

#[derive(Default)]
pub struct Module {
    /// The paragraphs of the first comment. One that begins with spaces is code.
    pub introduction: Vec<String>,
    pub preamble: Vec<Line>,
    /// The struct.
    pub header: Line,
    pub blocks: Vec<Block>,
    pub declarations: Vec<String>,
    pub rules: Vec<OutputRule>,
    pub last_comments: Comments,
    /// Rust that follows the grammar.
    pub items: Vec<String>,
}

impl Module {
    pub fn declare_algorithm(&mut self, algorithm: Algorithm) {
        if algorithm != Algorithm::Lalr {
            (self.declarations).insert(0, format!("%algorithm {};", algorithm.keyword()));
        }
    }
}

#[derive(Clone, Default)]
pub struct Line {
    pub comments: Comments,
    pub attributes: Vec<String>,
    pub text: String,
    pub origin: Origin,
}

impl Line {
    pub fn new(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }
}

/// A `%token` or a `%lexer`.
pub struct Block {
    pub head: String,
    pub entries: Vec<Line>,
}

pub struct OutputRule {
    /// All before the colon.
    pub head: Line,
    pub alternatives: Vec<OutputAlternative>,
}

#[derive(Default)]
pub struct OutputAlternative {
    pub comments: Comments,
    pub attributes: Vec<String>,
    /// Its symbols and directives.
    pub words: Vec<String>,
    /// What stands between its braces, with no margin.
    pub action: Option<String>,
    pub origin: Origin,
}
