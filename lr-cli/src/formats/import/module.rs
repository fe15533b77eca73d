//! The structure of an imported module, before it is laid out. Each part is already Rust text, and
//! remembers where in the input it came from, so that errors in the module can be reported there.

use crate::formats::import::comments::Comments;
use lr_generator::ast::Algorithm;
use std::ops::Range;

/// The range of the input that a part of the module was translated from.
#[derive(Clone)]
pub enum Origin {
    Grammar(Range<usize>),
    /// A range in the `.l` file of a grmtools grammar.
    Lexer(Range<usize>),
}

impl Default for Origin {
    fn default() -> Self {
        Self::Grammar(0..0)
    }
}

#[derive(Default)]
pub struct Module {
    /// The paragraphs of the comment at the top. A paragraph that begins with a space is code, and
    /// is not wrapped.
    pub introduction: Vec<String>,
    /// The Rust items that come before the `grammar!`.
    pub preamble: Vec<Line>,
    /// The declaration of the parser's struct.
    pub header: Line,
    pub blocks: Vec<Block>,
    pub declarations: Vec<String>,
    pub rules: Vec<OutputRule>,
    pub last_comments: Comments,
    /// The Rust items that come after the `grammar!`.
    pub items: Vec<String>,
}

impl Module {
    /// Adds an `%algorithm` declaration, unless the algorithm is the default.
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

/// A `%token` or `%lexer` block.
pub struct Block {
    pub head: String,
    pub entries: Vec<Line>,
}

pub struct OutputRule {
    /// Everything before the rule's colon.
    pub head: Line,
    pub alternatives: Vec<OutputAlternative>,
}

#[derive(Default)]
pub struct OutputAlternative {
    pub comments: Comments,
    pub attributes: Vec<String>,
    /// The symbols, and directives such as `%prec`.
    pub words: Vec<String>,
    /// The code of the action, without its braces and indentation.
    pub action: Option<String>,
    pub origin: Origin,
}
