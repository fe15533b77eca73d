//! `#[cfg(..)]` on rules, alternatives and entries.
//!
//! A macro cannot tell whether an option is set. So the reader asks for one at a time, and the
//! macro invokes itself with each answer, under a `cfg` that keeps only the right one.

use super::cursor::Cursor;
use super::parsed::Parsed;
use super::walk::is_punct;
use lr_grammar::limits;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What is known of the options, such as `feature = "x"`.
#[derive(Default)]
pub struct Configuration {
    pub answers: Vec<(String, bool)>,
    /// The first that had no answer. It was taken to be unset.
    pub question: Option<TokenStream>,
    /// The options that the grammar has tested so far, up to one more than the limit.
    tested: Vec<String>,
}

impl Configuration {
    /// The configuration in which these options are set.
    pub fn with_options(options: impl Iterator<Item = TokenStream>) -> Self {
        Self {
            answers: options.map(|it| (Self::key(it), true)).collect(),
            ..Self::default()
        }
    }

    /// Reads the answers that the macro has put first, as in `@ true (unix)`.
    pub(super) fn read_answers(&mut self, cursor: &mut Cursor) {
        while cursor.sees("@")
            && let Some(TokenTree::Group(option)) = cursor.peek(2)
        {
            let is_set = cursor.peek(1).is_some_and(|it| it.to_string() == "true");
            self.answers.push((Self::key(option.stream()), is_set));
            cursor.advance(3);
        }
    }

    /// The same for every spelling of a value, such as `"x"` and `r"x"`.
    fn key(option: TokenStream) -> String {
        let spelling =
            |tree: TokenTree| string(&tree).map_or(tree.to_string(), |it| format!("{it:?}"));
        option.into_iter().map(spelling).collect()
    }

    fn is_past_limit(&self) -> bool {
        self.tested.len() > limits::CFG_OPTIONS
    }

    fn is_set(&mut self, option: TokenStream) -> bool {
        let key = Self::key(option.clone());
        if !self.is_past_limit() && !self.tested.contains(&key) {
            self.tested.push(key.clone());
        }
        let answer = self.answers.iter().find(|(known, _)| *known == key);
        if answer.is_none() && !self.is_past_limit() {
            self.question.get_or_insert(option);
        }
        answer.is_some_and(|&(_, is_set)| is_set)
    }

    /// Returns `None` if it is no predicate.
    fn holds(&mut self, predicate: &[TokenTree]) -> Option<bool> {
        match predicate {
            [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => {
                self.holds(&Vec::from_iter(inner.stream()))
            }
            [TokenTree::Ident(word), TokenTree::Group(list)] => {
                let list = Vec::from_iter(list.stream());
                let parts = list
                    .split(|it| is_punct(Some(it), ','))
                    .filter(|it| !it.is_empty());
                let parts: Vec<_> = parts.map(|it| self.holds(it)).collect::<Option<_>>()?;
                match (word.to_string().as_str(), &parts[..]) {
                    ("all", _) => Some(!parts.contains(&false)),
                    ("any", _) => Some(parts.contains(&true)),
                    ("not", [only]) | ("cfg", [only]) => Some(*only == (word == "cfg")),
                    _ => None,
                }
            }
            [TokenTree::Ident(word)] if word == "true" || word == "false" => Some(word == "true"),
            [TokenTree::Ident(_)] => Some(self.is_set(predicate.iter().cloned().collect())),
            [TokenTree::Ident(_), equals, value]
                if is_punct(Some(equals), '=') && string(value).is_some() =>
            {
                Some(self.is_set(predicate.iter().cloned().collect()))
            }
            _ => None,
        }
    }
}

/// The value of a string literal.
fn string(tree: &TokenTree) -> Option<String> {
    let literal = syn::parse2::<syn::LitStr>(tree.clone().into()).ok()?;
    Some(literal.value())
}

impl Parsed {
    /// Reads the doc comments and the `cfg`s before something, and returns whether it exists.
    pub(super) fn is_configured(&mut self, cursor: &mut Cursor) -> bool {
        let mut exists = true;
        loop {
            while self.doc(cursor) {}
            let attribute = match cursor.peek(1) {
                Some(TokenTree::Group(it))
                    if cursor.sees("#") && Cursor::inside(it).sees_word("cfg") =>
                {
                    it.clone()
                }
                _ => return exists,
            };
            cursor.advance(2);
            let holds = self.configuration.holds(Cursor::inside(&attribute).rest());
            exists &= holds.unwrap_or_else(|| {
                self.report(
                    attribute.span(),
                    "expected a predicate, as in `#[cfg(feature = \"name\")]`",
                );
                true
            });
            if self.configuration.is_past_limit() {
                let message = format!("a grammar may test {} options at most", limits::CFG_OPTIONS);
                self.habit("cfg", attribute.span(), message);
            }
        }
    }
}
