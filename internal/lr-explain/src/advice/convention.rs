//! Guesses the conventional precedence and associativity of operators.
//!
//! The form of a production says whether it is a prefix, infix or postfix operator. The spelling of
//! its token is then looked up in tables of what most programming languages do.

use lr_grammar::ast::Associativity;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Production, Terminal};

/// The conventional precedence classes, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Comma,
    /// An alternative that a longer one should win over, such as `if` without `else`.
    Shortest,
    /// A prefix keyword whose operand extends as far as possible, such as `return` or `lambda`.
    Keyword,
    /// The token that continues a `Shortest` alternative, such as `else`.
    Longer,
    /// The `;` between expressions. It binds tighter than `else`, because reducing before it would
    /// reject `if a then b ; c else d`.
    Sequence,
    Assignment,
    Arrow,
    Ternary,
    Pipe,
    Or,
    And,
    Not,
    Comparison,
    Range,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Concatenation,
    Sum,
    Product,
    Unknown,
    Cast,
    Prefix,
    Power,
    Application,
    /// A postfix operator, a call, an index or a field access.
    Postfix,
}

/// The usual spellings and token names of the infix operators of each class.
const INFIX: [(Rank, &str); 19] = [
    (Rank::Comma, ", comma"),
    (Rank::Sequence, "; semicolon"),
    (
        Rank::Assignment,
        "= := <- += -= *= /= %= |= &= ^= <<= >>= //= assign pluseq minuseq stareq slasheq",
    ),
    (Rank::Arrow, "-> => arrow implies"),
    (Rank::Pipe, "|> ??"),
    (Rank::Or, "|| or oror pipepipe barbar xor"),
    (Rank::And, "&& and andand ampamp"),
    (
        Rank::Comparison,
        "== != ~= <> === !== < > <= >= =~ eq ne neq lt gt le ge leq geq less greater equal \
         in is not like ilike between instanceof isnull notnull eqeq noteq bangeq lteq gteq \
         equalequal notequal bangequal lessequal greaterequal",
    ),
    (Rank::Range, ".. ..= ..."),
    (Rank::BitOr, "| pipe bar"),
    (Rank::BitAnd, "& amp ampersand"),
    (Rank::Shift, "<< >> >>> shl shr lshift rshift"),
    (Rank::Concatenation, "++ ::"),
    (Rank::Sum, "+ - plus minus add sub"),
    (
        Rank::Product,
        "* / % // times star slash mul mult div divide mod percent",
    ),
    (Rank::Cast, "as"),
    (Rank::Power, "^ ** pow power caret"),
    (Rank::Postfix, ". ?. dot"),
    (Rank::Ternary, "? question"),
];

/// The names of prefix operators that bind as tightly as unary minus. Any other word is taken to
/// bind as loosely as `return`.
const SIGNS: &str = "minus plus neg uminus sub add bang tilde star ampersand inc dec incr decr \
    typeof sizeof await new delete void deref ref";

/// Says where an operator stands relative to its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
    /// Two operands side by side, with no operator between them.
    Juxtaposition,
}

impl Rank {
    pub fn associativity(self) -> Associativity {
        match self {
            Self::Shortest
            | Self::Keyword
            | Self::Longer
            | Self::Not
            | Self::Prefix
            | Self::Postfix => Associativity::Precedence,
            Self::Assignment | Self::Arrow | Self::Ternary | Self::Concatenation | Self::Power => {
                Associativity::Right
            }
            _ => Associativity::Left,
        }
    }
}

pub struct Convention<'a> {
    grammar: &'a Grammar,
    /// The left corners of each nonterminal.
    corners: Vec<BitSet>,
}

/// Returns whether a token's name is in the space-separated list `words`, ignoring common affixes.
fn is_among(word: &str, words: &str) -> bool {
    // A yacc token is often named like `T_PLUS` or `OR_OP`.
    let is_affix =
        |part: &&str| part.len() == 1 || ["op", "tok", "token", "tk", "kw"].contains(part);
    let stem: String = match word.contains('_') {
        true => word.split('_').filter(|it| !is_affix(it)).collect(),
        false => word.into(),
    };
    let last = word.rsplit('_').next().unwrap_or(word);
    words.split(' ').any(|it| it == stem || it == last)
}

impl<'a> Convention<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            corners: grammar.left_corners(),
        }
    }

    fn word(&self, terminal: Terminal) -> String {
        let label = self.grammar.word(terminal);
        label.trim_matches('\'').to_lowercase()
    }

    fn has(&self, word: &str) -> bool {
        Terminal::up_to(self.grammar.terminals.len()).any(|it| self.word(it) == word)
    }

    /// Returns the fixity of a production, or `None` if it is not an operator. An operator has an
    /// operand at one end at least, which is a nonterminal that can begin with the production's
    /// left side.
    pub fn fixity(&self, production: Production) -> Option<Fixity> {
        let info = &self.grammar.productions[production];
        let is_operand = |symbol: &Symbol| {
            (symbol.nonterminal()).is_some_and(|it| self.corners[it].contains(info.lhs.index()))
        };
        let [first, between @ .., last] = &info.rhs[..] else {
            return None;
        };
        match (is_operand(first), is_operand(last)) {
            (true, true) if between.is_empty() => Some(Fixity::Juxtaposition),
            (true, true) => Some(Fixity::Infix),
            (true, false) => Some(Fixity::Postfix),
            (false, true) => Some(Fixity::Prefix),
            (false, false) => None,
        }
    }

    /// Returns the conventional precedence of a production, or `None` if it is not an operator.
    pub fn rank(&self, production: Production) -> Option<Rank> {
        let rhs = &self.grammar.productions[production].rhs;
        let first = rhs.iter().find_map(|symbol| symbol.terminal());
        let word = first.map_or(String::new(), |first| self.word(first));
        let operands = rhs.iter().filter(|&it| Some(it) == rhs.last()).count();
        Some(match (self.fixity(production)?, self.infix_rank(&word)) {
            (Fixity::Juxtaposition, _) => Rank::Application,
            (Fixity::Prefix, _) if is_among(&word, "not") => Rank::Not,
            // A prefix that begins with a parenthesis is a cast, as in C.
            (Fixity::Prefix, _) if is_among(&word, "( lparen") => Rank::Prefix,
            (Fixity::Prefix, _) if rhs.len() > 2 || first.is_none() => Rank::Keyword,
            (Fixity::Prefix, infix) => {
                let is_word = word.contains(char::is_alphabetic) && infix.is_none();
                if is_word && !is_among(&word, SIGNS) {
                    Rank::Keyword
                } else {
                    Rank::Prefix
                }
            }
            (Fixity::Infix, Some(Rank::Comparison)) if word.contains(char::is_alphabetic) => {
                Rank::Comparison
            }
            (Fixity::Infix, _) if operands > 2 => Rank::Ternary,
            (Fixity::Infix, infix) => infix.unwrap_or(Rank::Unknown),
            // `e "is" "null"`, `e "as" type` and `e "=" list` are postfix in form, but have the
            // precedence of their infix tokens.
            (Fixity::Postfix, Some(Rank::Arrow | Rank::Concatenation) | None) => Rank::Postfix,
            (Fixity::Postfix, Some(rank)) if rhs.len() > 2 || word.ends_with("null") => rank,
            (Fixity::Postfix, _) => Rank::Postfix,
        })
    }

    /// Guesses whether `=` is a comparison, as in Pascal and SQL, and not an assignment.
    fn compares_by_one_sign(&self) -> bool {
        let mut terminals = self.grammar.terminals.iter();
        let has_sql_keywords =
            terminals.any(|it| it.written == "\"AND\"" || it.written == "\"OR\"");
        let has_any = |words: &[&str]| words.iter().any(|it| self.has(it));
        !has_any(&["==", "eq", "eqeq"]) && (has_sql_keywords || has_any(&[":=", "<>", "!="]))
    }

    fn infix_rank(&self, word: &str) -> Option<Rank> {
        match word {
            "^" if self.has("**") || (self.has("&") && self.has("|")) => Some(Rank::BitXor),
            "=" if self.compares_by_one_sign() => Some(Rank::Comparison),
            _ => (INFIX.iter()).find_map(|&(rank, words)| is_among(word, words).then_some(rank)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;

    #[test]
    fn operators_are_ranked_by_their_fixity_and_spelling() {
        let (_, compiled) = compile(
            r#"e : e "-" e | "-" e | "return" e | e "!" | e e | e "@" e | "(" e ")" | "n" ;"#,
        );
        let convention = Convention::new(&compiled.grammar);
        let ranks = Vec::from_iter((1..=6).map(|it| convention.rank(Production(it)).unwrap()));
        let expected = [
            Rank::Sum,
            Rank::Prefix,
            Rank::Keyword,
            Rank::Postfix,
            Rank::Application,
            Rank::Unknown,
        ];
        assert_eq!(ranks, expected);
        assert_eq!(convention.rank(Production(7)), None);
    }
}
