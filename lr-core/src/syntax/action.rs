//! Turns `$1`, `$$` and `@1` in an action into variables, and leaves every other token as it is.

use super::Parsed;
use super::cursor::{is_punct, make_brackets_visible};
use crate::ast::{Action, Element, Use};
use crate::diagnostic::count;
use proc_macro2::{Group, Ident, Literal, Punct, Spacing, Span, TokenTree};

/// After any other word, an `@` is Rust's own: `n @ 1..=9`.
const BEFORE_EXPRESSION: [&str; 8] = [
    "return", "break", "in", "match", "if", "while", "else", "mut",
];

/// The variable that stands for `used` in an action.
pub fn variable(used: Use, span: Span) -> Ident {
    let name = match used {
        Use::Value(position) => format!("__value{}", position + 1),
        Use::Span(position) => format!("__span{}", position + 1),
        Use::Result => "__result".into(),
        Use::WholeSpan => "__span".into(),
    };
    Ident::new(&name, span)
}

struct Rewriter<'a> {
    parsed: &'a mut Parsed,
    /// What stands before the action, or `None` where that could not be read.
    elements: Option<&'a [Element]>,
    action: Action,
    mentions: usize,
    /// In a macro call, an `@word` may be the macro's own.
    in_macro: bool,
}

impl Parsed {
    pub(super) fn action(&mut self, block: &Group, before: &[Element]) -> Action {
        self.rewrite(block, Some(before))
    }

    /// The action of an alternative that could not be read.
    pub(super) fn stray_action(&mut self, block: &Group) -> Action {
        self.rewrite(block, None)
    }

    fn rewrite(&mut self, block: &Group, elements: Option<&[Element]>) -> Action {
        let loc = self.loc(block.span(), block.span());
        let action = Action {
            loc,
            broken: elements.is_none(),
            ..Action::default()
        };
        let mut rewriter = Rewriter {
            parsed: self,
            elements,
            action,
            mentions: 0,
            in_macro: false,
        };
        let block = rewriter.group(block);
        Action {
            code: rewriter.parsed.code(TokenTree::from(block).into()),
            ..rewriter.action
        }
    }
}

impl Rewriter<'_> {
    fn group(&mut self, group: &Group) -> Group {
        let trees = group.stream().into_iter().collect::<Vec<_>>();
        let mut out = Vec::with_capacity(trees.len());
        let (mut at, before) = (0, self.mentions);
        while let Some(tree) = trees.get(at) {
            at += 1;
            match tree {
                TokenTree::Group(inner) => {
                    let outer = self.in_macro;
                    self.in_macro |= is_punct(out.last(), '!');
                    out.push(self.group(inner).into());
                    self.in_macro = outer;
                }
                TokenTree::Punct(sigil)
                    if trees
                        .get(at)
                        .is_some_and(|next| self.mention(sigil, next, &mut out)) =>
                {
                    at += 1;
                }
                _ => out.push(tree.clone()),
            }
        }
        if self.mentions == before {
            return group.clone();
        }
        let mut rewritten = Group::new(
            group.delimiter(),
            out.into_iter().map(make_brackets_visible).collect(),
        );
        rewritten.set_span(group.span());
        rewritten
    }

    /// Writes the variable for `sigil` and `next`, if the two are a mention of ours.
    fn mention(&mut self, sigil: &Punct, next: &TokenTree, out: &mut Vec<TokenTree>) -> bool {
        let is_value = match (sigil.as_char(), out.last()) {
            ('$', _) => true,
            ('@', _) if is_punct(out.iter().rev().nth(1), '\'') => false,
            ('@', Some(TokenTree::Ident(word)))
                if !BEFORE_EXPRESSION.iter().any(|known| word == known) =>
            {
                return false;
            }
            ('@', _) => false,
            _ => return false,
        };
        let text = next.to_string();
        // `$1.0` arrives as `$` and the float `1.0`, and a half-typed `$1.` as `$` and `1.`.
        let (number, field) = text
            .split_once('.')
            .map_or((text.as_str(), None), |(a, b)| (a, Some(b)));
        let elements = self.elements.unwrap_or_default();
        let (used, complaint) = match (next, number.parse::<usize>()) {
            _ if is_punct(Some(next), '$') => (
                if is_value {
                    Use::Result
                } else {
                    Use::WholeSpan
                },
                None,
            ),
            (TokenTree::Literal(_), Ok(0)) if is_value => (
                Use::Result,
                Some("there is no `$0`: values count from `$1`, and the result is `$$`".into()),
            ),
            (TokenTree::Literal(_), Ok(0)) => (Use::WholeSpan, None),
            (TokenTree::Literal(_), Ok(n)) => {
                let there = count(elements.len(), "symbol");
                let complaint =
                    format!("there is no `{sigil}{n}`: this action comes after {there}");
                (
                    if is_value {
                        Use::Value(n - 1)
                    } else {
                        Use::Span(n - 1)
                    },
                    (n > elements.len()).then_some(complaint),
                )
            }
            (TokenTree::Ident(_), _) if !is_value => {
                match elements
                    .iter()
                    .position(|e| e.binding.as_ref().is_some_and(|name| name.text == text))
                {
                    Some(position) => (Use::Span(position), None),
                    None if self.in_macro => return false,
                    None => (
                        Use::WholeSpan,
                        Some(format!("no symbol before this action is named `{text}`")),
                    ),
                }
            }
            _ => return false,
        };
        let span = next.span();
        self.mentions += 1;
        if let Some(complaint) = complaint {
            self.action.broken = true;
            if self.elements.is_some() {
                let loc = self.parsed.loc(sigil.span(), span);
                self.parsed
                    .diagnostics
                    .push(crate::Diagnostic::error(loc, complaint));
            }
        } else if self.action.find(used).is_none() {
            self.action
                .uses
                .push((used, self.parsed.loc(sigil.span(), span)));
        }
        let name = match used {
            Use::Value(position) => elements
                .get(position)
                .and_then(|element| element.binding.as_ref()),
            _ => None,
        };
        out.push(
            name.map_or_else(
                || variable(used, span),
                |name| super::ident(&name.text, span),
            )
            .into(),
        );
        if let Some(field) = field {
            let mut access = vec![TokenTree::from(Punct::new('.', Spacing::Alone))];
            access.extend(
                field
                    .parse()
                    .map(|index| TokenTree::from(Literal::usize_unsuffixed(index))),
            );
            access.iter_mut().for_each(|tree| tree.set_span(span));
            out.append(&mut access);
        }
        true
    }
}
