//! What can be told of a token's pattern from its shape alone.

use super::parsed::Parsed;
use super::walk::{is_punct, words};
use crate::ast::Ref;
use crate::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

impl Parsed {
    /// A keyword is tried through its fallback's pattern, so it is a mistake if that plainly cannot
    /// match.
    pub(super) fn check_fallback_patterns(&mut self) {
        let entry = |symbol: &Ref| {
            self.ast
                .tokens
                .iter()
                .position(|it| it.is_called(&symbol.text))
        };
        let shape = |index: usize| match &self.rust.matchers[index].pattern {
            Some(pattern) => heads(pattern),
            None => Some(vec![Head::Variant(
                self.ast.tokens[index].name.as_ref()?.text.clone(),
            )]),
        };
        for (keyword, target) in &self.ast.fallbacks {
            let (Some(from), Some(to)) = (entry(keyword), entry(target)) else {
                continue;
            };
            let word = &keyword.text;
            let name = &target.text;
            let apart = shape(from).zip(shape(to)).is_some_and(|(ours, theirs)| {
                !ours.iter().any(|a| theirs.iter().any(|b| a.may_meet(b)))
            });
            let help = if apart {
                format!(
                    "declare `{word}` first, and add it to that pattern, \
                     as in `{name}(..) = Token::Word(text) | Token::Keyword(text) => text`"
                )
            } else if from > to {
                format!("the first entry that matches wins, so declare `{word}` before `{name}`")
            } else {
                continue;
            };
            let message = format!("`{word}` can never match the pattern of `{name}`");
            self.diagnostics
                .push(Diagnostic::error(keyword.loc, message).help(help));
        }
    }
}

/// The distinct names that a pattern binds, taking those in lower case for variables.
pub fn bindings(pattern: &TokenStream) -> Vec<Ident> {
    let trees: Vec<_> = pattern.clone().into_iter().collect();
    let mut found: Vec<Ident> = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let inner = match tree {
            TokenTree::Group(group) => bindings(&group.stream()),
            TokenTree::Ident(ident) => {
                let text = ident.to_string();
                let after = trees.get(at + 1);
                let in_path = (at > 1
                    && is_punct(trees.get(at - 2), ':')
                    && is_punct(trees.get(at - 1), ':'))
                    || is_punct(after, ':')
                    || is_punct(after, '!')
                    || matches!(after, Some(TokenTree::Group(_)));
                let keyword = ["ref", "mut", "true", "false"].contains(&text.as_str());
                if in_path || keyword || !text.starts_with(char::is_lowercase) {
                    continue;
                }
                vec![ident.clone()]
            }
            _ => continue,
        };
        for ident in inner {
            if !found.contains(&ident) {
                found.push(ident);
            }
        }
    }
    found
}

/// The outermost part of one choice of a pattern.
enum Head {
    Variant(String),
    /// The first and last character or byte.
    Characters(char, char),
}

impl Head {
    fn may_meet(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variant(a), Self::Variant(b)) => a == b,
            (Self::Characters(a, b), Self::Characters(c, d)) => a <= d && c <= b,
            _ => true,
        }
    }
}

/// The heads of a pattern's choices, if they are all plain enough to tell.
fn heads(pattern: &TokenStream) -> Option<Vec<Head>> {
    let trees: Vec<_> = pattern.clone().into_iter().collect();
    let mut found = Vec::new();
    for choice in trees.split(|tree| is_punct(Some(tree), '|')) {
        let choice = if is_punct(choice.get(1), '@') {
            &choice[2..]
        } else {
            choice
        };
        if let [TokenTree::Group(group)] = choice {
            found.extend(
                heads(&group.stream()).filter(|_| group.delimiter() != Delimiter::Bracket)?,
            );
            continue;
        }
        let mut text = Vec::new();
        words(
            choice
                .iter()
                .take_while(|tree| !matches!(tree, TokenTree::Group(_)))
                .cloned(),
            &mut text,
        );
        let character =
            |word: &str| match word.trim_start_matches('b').chars().collect::<Vec<_>>()[..] {
                ['\'', only, '\''] => Some(only),
                _ => None,
            };
        // A name in capitals is a constant, which could be any variant.
        let variant =
            |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let text: Vec<_> = text.iter().map(String::as_str).collect();
        found.push(match text[..] {
            [.., ":", ":", name] if variant(name) => Head::Variant(name.into()),
            [only] => Head::Characters(character(only)?, character(only)?),
            [low, ".", ".", "=", high] => Head::Characters(character(low)?, character(high)?),
            _ => return None,
        });
    }
    Some(found)
}
