//! Checks the Rust patterns of `%token` entries against each other.
//!
//! Each pattern is approximated by a [`PatternShape`], which is enough to tell that an earlier
//! entry hides a later one, or that a `%fallback` can never apply. Nothing is reported about a
//! pattern that is not understood.

use super::parsed::Parsed;
use super::walk::{is_group, is_punct, words};
use lr_grammar::ast::{Ref, Token, quoted};
use lr_grammar::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use std::collections::HashMap;

impl Parsed {
    pub(super) fn check_patterns(&mut self) {
        let entries = self.ast.tokens.iter().zip(&self.rust.matchers);
        let shapes = entries.map(|(token, matcher)| match (&matcher.pattern, &token.name) {
            (Some(pattern), _) => choices(&Vec::from_iter(pattern.clone())),
            (None, Some(name)) => vec![PatternShape::Variant(name.text.clone(), None)],
            (None, None) => vec![PatternShape::Unknown],
        });
        let shapes: Vec<_> = shapes.collect();
        self.check_fallbacks(&shapes);
        self.check_shadows(&shapes);
    }

    /// Reports each `%fallback` that cannot work. A keyword gets its value from the pattern of the
    /// token that it falls back on, so that pattern must match it too.
    fn check_fallbacks(&mut self, shapes: &[Vec<PatternShape>]) {
        let entry = |symbol: &Ref| {
            self.ast
                .tokens
                .iter()
                .position(|it| it.is_called(&symbol.text))
        };
        for (keyword, target) in &self.ast.fallbacks {
            let (Some(from), Some(to)) = (entry(keyword), entry(target)) else {
                continue;
            };
            let word = &keyword.text;
            let name = &target.text;
            let overlaps = |a: &PatternShape| shapes[to].iter().any(|b| a.may_overlap(b));
            let help = if !shapes[from].iter().any(overlaps) {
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

    /// Warns of each entry that never matches, because earlier entries match all that it does.
    fn check_shadows(&mut self, shapes: &[Vec<PatternShape>]) {
        let called = |token: &Token| match (&token.name, &token.alias) {
            (Some(name), _) => name.text.clone(),
            (None, alias) => quoted(alias.as_ref().map_or("", |it| &it.text)),
        };
        // Earlier patterns are indexed by their keys, so that a thousand variants are not all
        // compared with each other.
        let mut earlier: HashMap<&str, Vec<(&PatternShape, &Token)>> = HashMap::new();
        for (at, token) in self.ast.tokens.iter().enumerate() {
            let shadow = |shape: &PatternShape| {
                let mut earlier_entries = [shape.key(), ""]
                    .into_iter()
                    .flat_map(|key| earlier.get(key))
                    .flatten();
                earlier_entries
                    .find(|(earlier_entry, _)| earlier_entry.covers(shape))
                    .map(|&(_, token)| called(token))
            };
            let mut fallbacks = self.ast.fallbacks.iter().flat_map(|(from, to)| [from, to]);
            if let Some(earlier_entries) = shapes[at].iter().map(shadow).collect::<Option<Vec<_>>>()
                && earlier_entries[0] != called(token)
                && !fallbacks.any(|it| token.is_called(&it.text))
            {
                let (name, earlier_entry) = (called(token), &earlier_entries[0]);
                let message = format!("`{name}` is never found: the first entry that matches wins");
                let help = format!("declare it before `{earlier_entry}`, or remove it");
                self.diagnostics
                    .push(Diagnostic::warning(token.loc, message).help(help));
            }
            for shape in shapes[at]
                .iter()
                .filter(|_| self.rust.matchers[at].guard.is_none())
            {
                earlier.entry(shape.key()).or_default().push((shape, token));
            }
        }
    }
}

/// Returns the distinct variables that a pattern binds. A name counts as a variable if it begins
/// with a lower-case letter.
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

/// An approximation of one alternative of a Rust pattern.
#[derive(PartialEq)]
enum PatternShape {
    Any,
    /// An enum variant, with the alternatives of the pattern of each field. The fields are `None`
    /// if they match everything.
    Variant(String, Option<Vec<Vec<PatternShape>>>),
    /// An inclusive range of characters, bytes or numbers.
    Range(u64, u64),
    Literal(String),
    Unknown,
}

impl PatternShape {
    /// Returns the name of the variant or the text of the literal, or else an empty string.
    fn key(&self) -> &str {
        match self {
            Self::Variant(key, _) | Self::Literal(key) => key,
            _ => "",
        }
    }

    /// Returns whether some value might match both patterns.
    fn may_overlap(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variant(a, _), Self::Variant(b, _)) => a == b,
            (Self::Range(a, b), Self::Range(c, d)) => a <= d && c <= b,
            _ => true,
        }
    }

    /// Returns whether this pattern certainly matches every value that `other` matches.
    fn covers(&self, other: &Self) -> bool {
        let field = |(ours, theirs): (&Vec<Self>, &Vec<Self>)| {
            theirs.iter().all(|b| ours.iter().any(|a| a.covers(b)))
        };
        match (self, other) {
            (Self::Any, _) => true,
            (Self::Variant(a, None), Self::Variant(b, _))
            | (Self::Literal(a), Self::Literal(b)) => a == b,
            (Self::Variant(a, Some(ours)), Self::Variant(b, Some(theirs))) => {
                a == b && ours.len() == theirs.len() && ours.iter().zip(theirs).all(field)
            }
            (Self::Range(a, b), Self::Range(c, d)) => a <= c && d <= b,
            _ => false,
        }
    }
}

/// Splits a pattern at each `|`, and returns the shape of each alternative.
fn choices(pattern: &[TokenTree]) -> Vec<PatternShape> {
    let mut found = Vec::new();
    for choice in pattern.split(|tree| is_punct(Some(tree), '|')) {
        match &choice[if is_punct(choice.get(1), '@') { 2 } else { 0 }..] {
            [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => {
                let inside = Vec::from_iter(group.stream());
                match inside.iter().any(|tree| is_punct(Some(tree), ',')) {
                    true => found.push(PatternShape::Unknown),
                    false => found.extend(choices(&inside)),
                }
            }
            choice => found.push(shape(choice).unwrap_or(PatternShape::Unknown)),
        }
    }
    found
}

fn shape(choice: &[TokenTree]) -> Option<PatternShape> {
    let (path, fields) = match choice {
        [path @ .., TokenTree::Group(fields)] => (path, Some(Vec::from_iter(fields.stream()))),
        path => (path, None),
    };
    let mut text = Vec::new();
    words(path.iter().cloned(), &mut text);
    let number = |word: &str| match word.trim_start_matches('b').chars().collect::<Vec<_>>()[..] {
        ['\'', only, '\''] => Some(u64::from(only)),
        _ => word.parse().ok(),
    };
    // A name without lower-case letters is a constant, which could equal any variant.
    let is_variant =
        |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let is_variable = |name: &str| name.starts_with(|it: char| it.is_lowercase() || it == '_');
    Some(
        match text.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [.., ":", ":", name] if is_variant(name) => {
                let fields = fields.unwrap_or_default();
                let fields = fields
                    .split(|tree| is_punct(Some(tree), ','))
                    .filter(|it| !it.is_empty());
                let fields: Vec<_> = fields.map(choices).collect();
                let takes_all = fields.iter().all(|it| it.contains(&PatternShape::Any));
                let is_named = is_group(choice.last(), Delimiter::Brace);
                let fields = if is_named {
                    vec![vec![PatternShape::Unknown]]
                } else {
                    fields
                };
                PatternShape::Variant(name.into(), (!takes_all).then_some(fields))
            }
            _ if fields.is_some() => return None,
            [only] if only.ends_with('"') || only == "true" || only == "false" => {
                PatternShape::Literal(only.into())
            }
            [only] if is_variable(only) && !only.contains('\'') => PatternShape::Any,
            [".", "."] => PatternShape::Any,
            [only] => PatternShape::Range(number(only)?, number(only)?),
            [low, ".", ".", "=", high] => PatternShape::Range(number(low)?, number(high)?),
            _ => return None,
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_covers_another_only_if_that_is_certain() {
        let shape =
            |text: &str| choices(&Vec::from_iter(text.parse::<TokenStream>().unwrap())).remove(0);
        for (general, specific) in [
            ("T::Word(w)", "T::Word(\"if\")"),
            ("'a'..='z'", "'q'"),
            ("_", "T::Plus"),
        ] {
            assert!(shape(general).covers(&shape(specific)), "{general}");
            assert!(!shape(specific).covers(&shape(general)), "{specific}");
        }
        assert!(!shape("T::CONSTANT").covers(&shape("T::Plus")));
    }

    #[test]
    fn each_variable_of_a_pattern_is_found_once() {
        let pattern = "T::Word(ref text) | m::Name { field: text, other }"
            .parse()
            .unwrap();
        assert_eq!(bindings(&pattern), ["text", "other"]);
    }
}
