//! Evaluates `#[cfg(..)]` on rules, alternatives and token entries.
//!
//! A macro cannot ask the compiler whether an option is set. So the parser records the first option
//! whose value it does not know. The macro then expands to two invocations of itself, one for each
//! answer, under `cfg` attributes that keep only the right one. This repeats until all are known.

use super::cursor::Cursor;
use super::walk::is_punct;
use lr_grammar::limits;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What is known about configuration options such as `feature = "x"`.
#[derive(Default)]
pub struct Configuration {
    /// The options whose values are known, each with whether it is set.
    pub answers: Vec<(String, bool)>,
    /// The first option that was tested and has no answer yet. Parsing continued as if it were
    /// unset.
    pub question: Option<TokenStream>,
    /// The options that the grammar has tested so far, up to one more than the limit.
    tested: Vec<String>,
}

impl Configuration {
    /// Returns the configuration in which these options are set.
    pub fn with_options(options: impl Iterator<Item = TokenStream>) -> Self {
        Self {
            answers: options.map(|it| (Self::key(it), true)).collect(),
            ..Self::default()
        }
    }

    /// Parses the answers that the macro puts at the start of its own input, as in `@ true (unix)`.
    pub(super) fn read_answers(&mut self, cursor: &mut Cursor) {
        while cursor.sees("@")
            && let Some(TokenTree::Group(option)) = cursor.peek(2)
        {
            let is_set = cursor.peek(1).is_some_and(|it| it.to_string() == "true");
            self.answers.push((Self::key(option.stream()), is_set));
            cursor.advance(3);
        }
    }

    /// Returns a text for an option that is the same however its value is spelled, whether as `"x"`
    /// or as `r"x"`.
    fn key(option: TokenStream) -> String {
        let spelling =
            |tree: TokenTree| string(&tree).map_or(tree.to_string(), |it| format!("{it:?}"));
        option.into_iter().map(spelling).collect()
    }

    pub(super) fn is_past_limit(&self) -> bool {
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

    /// Evaluates a `cfg` predicate. Returns `None` if it is malformed.
    pub(super) fn holds(&mut self, predicate: &[TokenTree]) -> Option<bool> {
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

/// Returns the value of `tree` if it is a string literal.
fn string(tree: &TokenTree) -> Option<String> {
    let literal = syn::parse2::<syn::LitStr>(tree.clone().into()).ok()?;
    Some(literal.value())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn predicates_are_evaluated_and_the_first_unknown_option_is_asked_for() {
        let tokens = |text: &str| text.parse::<TokenStream>().unwrap();
        let mut configuration =
            Configuration::with_options([tokens("feature = r\"a\"")].into_iter());
        let mut holds = |text| configuration.holds(&Vec::from_iter(tokens(text)));
        assert_eq!(holds("all(feature = \"a\", not(unix))"), Some(true));
        assert_eq!(holds("any(windows, false)"), Some(false));
        assert_eq!(holds("not(unix, windows)"), None);
        assert_eq!(configuration.question.unwrap().to_string(), "unix");
    }
}
