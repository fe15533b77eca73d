//! A cursor over a list of token trees, with unlimited lookahead.
//!
//! Methods named `sees..` and `at..` only look ahead, and those named `eat..` also advance if they
//! find what they look for. The cursor can tell where a rule or a declaration begins, which lets
//! the parser resume after an error.

use super::code::mentions_variable;
use super::walk::{flatten, is_group, is_punct, standalone};
use lr_grammar::limits;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

pub struct Cursor {
    trees: Vec<TokenTree>,
    at: usize,
    /// The span that errors point at if there is no token to point at.
    outer: Span,
}

/// The directives that occur inside an alternative, and so do not begin a declaration.
const INNER_DIRECTIVES: [&str; 9] = [
    "prec", "dprec", "shift", "empty", "errok", "if", "node", "message", "end",
];

impl Cursor {
    pub fn new(input: TokenStream, outer: Span) -> Self {
        Self {
            trees: flatten(input),
            at: 0,
            outer,
        }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.trees[start..self.at]
    }

    /// Returns the Rust code from `start` to the cursor. Its last token will not join with a token
    /// that is later put after it.
    pub fn code_since(&self, start: usize) -> TokenStream {
        standalone(self.since(start).to_vec()).into_iter().collect()
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.trees[self.at..]
    }

    pub fn is_done(&self) -> bool {
        self.at == self.trees.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees.get(self.at + ahead)
    }

    pub fn bump(&mut self) {
        self.advance(1);
    }

    pub fn back(&mut self) {
        self.at -= 1;
    }

    pub fn advance(&mut self, trees: usize) {
        self.at = (self.at + trees).min(self.trees.len());
    }

    /// Returns the span of the next token tree, or at the end of the input that of the last.
    pub fn span(&self) -> Span {
        self.peek(0)
            .map_or_else(|| self.previous(), TokenTree::span)
    }

    pub fn previous(&self) -> Span {
        self.trees[..self.at]
            .last()
            .map_or(self.outer, TokenTree::span)
    }

    /// Describes the next token for an error message. Returns `None` at the end of the input.
    pub fn describe(&self) -> Option<String> {
        Some(match self.peek(0)? {
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Brace => "`{`".into(),
                Delimiter::Bracket => "`[`".into(),
                _ => "`(`".into(),
            },
            tree => self
                .directive()
                .map_or_else(|| format!("`{tree}`"), |name| format!("`%{name}`")),
        })
    }

    /// Returns whether the punctuation characters `puncts` begin `ahead` token trees after the
    /// cursor.
    pub fn sees_at(&self, ahead: usize, puncts: &str) -> bool {
        puncts
            .chars()
            .enumerate()
            .all(|(n, wanted)| is_punct(self.peek(ahead + n), wanted))
    }

    pub fn sees(&self, puncts: &str) -> bool {
        self.sees_at(0, puncts)
    }

    pub fn eat(&mut self, puncts: &str) -> bool {
        let seen = self.sees(puncts);
        if seen {
            self.at += puncts.len();
        }
        seen
    }

    /// Skips to just after the next `puncts`, or else to the end.
    pub fn skip_past(&mut self, puncts: &str) {
        while !self.is_done() && !self.eat(puncts) {
            self.bump();
        }
    }

    /// Skips what is left of the rule or declaration that began at `start`.
    pub fn skip_item(&mut self, start: usize) {
        while !self.is_done() && !self.eat(";") && (self.at == start || !self.at_item()) {
            self.bump();
        }
    }

    pub fn sees_word(&self, word: &str) -> bool {
        matches!(self.peek(0), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let seen = self.sees_word(word);
        self.at += usize::from(seen);
        seen
    }

    pub fn ident(&mut self) -> Option<Ident> {
        let Some(TokenTree::Ident(ident)) = self.peek(0).cloned() else {
            return None;
        };
        self.at += 1;
        Some(ident)
    }

    pub fn sees_group(&self, delimiter: Delimiter) -> bool {
        matches!(self.peek(0), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) =
            self.peek(0).filter(|_| self.sees_group(delimiter)).cloned()
        else {
            return None;
        };
        self.at += 1;
        Some(group)
    }

    pub fn string(&mut self) -> Option<(String, Span)> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else {
            return None;
        };
        let text = literal.to_string();
        let span = literal.span();
        let value = match text
            .strip_prefix('"')
            .and_then(|text| text.strip_suffix('"'))
        {
            Some(plain) if !plain.contains('\\') => plain.into(),
            _ => syn::parse2::<syn::LitStr>(TokenTree::from(literal.clone()).into())
                .ok()?
                .value(),
        };
        self.at += 1;
        Some((value, span))
    }

    /// Skips a doc comment, which may stand on any rule, alternative or token.
    pub fn eat_doc(&mut self) -> bool {
        let is_doc = |group: &Group| Self::inside(group).sees_word("doc");
        let seen = self.sees("#")
            && matches!(self.peek(1), Some(TokenTree::Group(group)) if is_doc(group));
        if seen {
            self.at += 2;
        }
        seen
    }

    /// If a `%name` comes next, returns the name.
    pub fn directive(&self) -> Option<String> {
        match self.peek(1) {
            Some(TokenTree::Ident(name)) if self.sees("%") => Some(name.to_string()),
            _ => None,
        }
    }

    pub fn sees_header(&self) -> bool {
        self.sees_word("struct") || self.sees_word("pub")
    }

    /// Returns whether a declaration or a rule begins here. This is how a missing `;` is detected.
    pub fn at_item(&self) -> bool {
        match self.directive() {
            Some(name) => !INNER_DIRECTIVES.contains(&name.as_str()),
            None => self.sees("%%") || (self.at_rule() && !self.at_colon_binding()),
        }
    }

    /// Returns whether the `name:` here was meant to name the next symbol, as in LALRPOP. It could
    /// also begin a rule after a missing `;`, so this checks that the next action reads the name.
    pub(super) fn at_colon_binding(&self) -> bool {
        let Some(TokenTree::Ident(name)) = self.peek(0).filter(|_| self.colon_at(1)) else {
            return false;
        };
        let ends = |tree: &&TokenTree| is_punct(Some(tree), '|') || is_punct(Some(tree), ';');
        let is_block = |tree: &TokenTree| is_group(Some(tree), Delimiter::Brace);
        let mut alternative = self.rest().iter().take_while(|tree| !ends(tree));
        !self.since(0).last().is_some_and(is_block)
            && (alternative.find(|tree| is_block(tree)))
                .is_some_and(|block| mentions_variable(&block.clone().into(), &name.to_string()))
    }

    /// Returns whether the head of a rule begins here. Its full form is
    /// `name<A, B> "display name" -> Type :`, of which only the name and the colon are required.
    pub fn at_rule(&self) -> bool {
        if !matches!(self.peek(0), Some(TokenTree::Ident(_))) {
            return false;
        }
        let mut ahead = 1;
        if self.sees_at(ahead, "<") {
            ahead += 1;
            while matches!(self.peek(ahead), Some(TokenTree::Ident(_))) || self.sees_at(ahead, ",")
            {
                ahead += 1;
            }
            if !self.sees_at(ahead, ">") {
                return false;
            }
            ahead += 1;
        }
        ahead += usize::from(matches!(self.peek(ahead), Some(TokenTree::Literal(_))));
        if self.sees_at(ahead, "->") {
            // A typed mid-rule action begins in the same way, but has a block where a rule has its
            // colon.
            ahead += 2 + self.type_length(ahead + 2);
        }
        self.colon_at(ahead)
    }

    /// Returns whether a rule with a type begins here. Unlike `name :`, that cannot be anything
    /// else.
    pub fn at_typed_rule(&self) -> bool {
        self.sees_at(1, "->") && self.at_rule()
    }

    /// Returns whether there is a single `:`, and not a `::`, `ahead` token trees after the cursor.
    pub(super) fn colon_at(&self, ahead: usize) -> bool {
        self.sees_at(ahead, ":") && !self.sees_at(ahead, "::")
    }

    /// Returns how many token trees could belong to a type that begins `from` trees after the
    /// cursor.
    pub fn type_length(&self, from: usize) -> usize {
        let mut ahead = from;
        let mut angles = 0usize;
        while ahead - from <= limits::TYPE_TOKENS {
            match self.peek(ahead) {
                // A type never contains a name followed by `->`, so the next rule begins here.
                Some(TokenTree::Ident(_)) if self.sees_at(ahead + 1, "->") => break,
                _ if self.sees_at(ahead, "::") || self.sees_at(ahead, "->") => ahead += 1,
                Some(TokenTree::Punct(punct)) => match punct.as_char() {
                    '<' => angles += 1,
                    '>' => angles = angles.saturating_sub(1),
                    ';' | '%' | '|' => break,
                    ':' if angles == 0 => break,
                    _ => {}
                },
                Some(TokenTree::Group(group))
                    if group.delimiter() == Delimiter::Brace && angles == 0 =>
                {
                    break;
                }
                Some(_) => {}
                None => break,
            }
            ahead += 1;
        }
        ahead - from
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cursor(text: &str) -> Cursor {
        Cursor::new(text.parse().unwrap(), Span::call_site())
    }

    #[test]
    fn the_start_of_a_rule_is_told_from_the_inside_of_an_alternative() {
        for text in ["a : b", "a<T> \"an a\" -> Vec<T> : b", "%left a"] {
            assert!(cursor(text).at_item(), "{text}");
        }
        for text in ["a b", "a::b", "a -> u8 { 1 }", "%prec a", "a:b { a }"] {
            assert!(!cursor(text).at_item(), "{text}");
        }
    }

    #[test]
    fn a_type_ends_at_a_single_colon() {
        assert_eq!(cursor("a::B<C> : d").type_length(0), 7);
    }
}
