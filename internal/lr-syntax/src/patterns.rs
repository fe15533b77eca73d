//! Checks the Rust patterns of `%token` entries against each other.
//!
//! Each pattern is approximated by a [`PatternShape`], which is enough to tell that an earlier
//! entry hides a later one, or that a `%fallback` can never apply. Nothing is reported about a
//! pattern that is not understood.

use super::parsed::Parsed;
use super::walk::{is_punct, words};
use lr_grammar::ast::{Ref, Token, quoted};
use lr_grammar::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use std::collections::HashMap;

impl Parsed {
    pub(super) fn check_patterns(&mut self) {
        let entries = self.ast.tokens.iter().zip(&self.rust.matchers);
        let shapes = entries.map(|(token, matcher)| match (&matcher.pattern, &token.name) {
            (Some(pattern), _) => choices(&Vec::from_iter(pattern.clone())),
            (None, Some(name)) => vec![Shape::Variant(name.text.clone(), None)],
            (None, None) => vec![Shape::Unknown],
        });
        let shapes: Vec<_> = shapes.collect();
        self.check_fallbacks(&shapes);
        self.check_shadows(&shapes);
    }

    /// Reports each `%fallback` that cannot work. A keyword gets its value from the pattern of the
    /// token that it falls back on, so that pattern must match it too.
    fn check_fallbacks(&mut self, shapes: &[Vec<Shape>]) {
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
            let meets = |a: &Shape| shapes[to].iter().any(|b| a.may_meet(b));
            let help = if !shapes[from].iter().any(meets) {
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
    fn check_shadows(&mut self, shapes: &[Vec<Shape>]) {
        let called = |token: &Token| match (&token.name, &token.alias) {
            (Some(name), _) => name.text.clone(),
            (None, alias) => quoted(alias.as_ref().map_or("", |it| &it.text)),
        };
        // Earlier patterns are indexed by their keys, so that a thousand variants are not all
        // compared with each other.
        let mut earlier: HashMap<&str, Vec<(&Shape, &Token)>> = HashMap::new();
        for (at, token) in self.ast.tokens.iter().enumerate() {
            let shadow = |shape: &Shape| {
                let mut rivals = [shape.key(), ""]
                    .into_iter()
                    .flat_map(|key| earlier.get(key))
                    .flatten();
                rivals
                    .find(|(rival, _)| rival.covers(shape))
                    .map(|&(_, token)| called(token))
            };
            let mut fallbacks = self.ast.fallbacks.iter().flat_map(|(from, to)| [from, to]);
            if let Some(rivals) = shapes[at].iter().map(shadow).collect::<Option<Vec<_>>>()
                && rivals[0] != called(token)
                && !fallbacks.any(|it| token.is_called(&it.text))
            {
                let (name, rival) = (called(token), &rivals[0]);
                let message = format!("`{name}` is never found: the first entry that matches wins");
                let help = format!("declare it before `{rival}`, or remove it");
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
enum Shape {
    Any,
    /// An enum variant, with the alternatives of the pattern of each field. The fields are `None`
    /// if they match everything.
    Variant(String, Option<Vec<Vec<Shape>>>),
    /// An inclusive range of characters, bytes or numbers.
    Range(u64, u64),
    Literal(String),
    Unknown,
}

impl Shape {
    /// Returns the name of the variant or the text of the literal, or else an empty string.
    fn key(&self) -> &str {
        match self {
            Self::Variant(key, _) | Self::Literal(key) => key,
            _ => "",
        }
    }

    /// Returns whether some value might match both patterns.
    fn may_meet(&self, other: &Self) -> bool {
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
fn choices(pattern: &[TokenTree]) -> Vec<Shape> {
    let mut found = Vec::new();
    for choice in pattern.split(|tree| is_punct(Some(tree), '|')) {
        match &choice[if is_punct(choice.get(1), '@') { 2 } else { 0 }..] {
            [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => {
                let inside = Vec::from_iter(group.stream());
                match inside.iter().any(|tree| is_punct(Some(tree), ',')) {
                    true => found.push(Shape::Unknown),
                    false => found.extend(choices(&inside)),
                }
            }
            choice => found.push(shape(choice).unwrap_or(Shape::Unknown)),
        }
    }
    found
}

fn shape(choice: &[TokenTree]) -> Option<Shape> {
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
                let takes_all = fields.iter().all(|it| it.contains(&Shape::Any));
                let is_named = matches!(choice.last(), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Brace);
                let fields = if is_named {
                    vec![vec![Shape::Unknown]]
                } else {
                    fields
                };
                Shape::Variant(name.into(), (!takes_all).then_some(fields))
            }
            _ if fields.is_some() => return None,
            [only] if only.ends_with('"') || only == "true" || only == "false" => {
                Shape::Literal(only.into())
            }
            [only] if is_variable(only) && !only.contains('\'') => Shape::Any,
            [".", "."] => Shape::Any,
            [only] => Shape::Range(number(only)?, number(only)?),
            [low, ".", ".", "=", high] => Shape::Range(number(low)?, number(high)?),
            _ => return None,
        },
    )
}
