//! Turns `$1`, `$$` and `@1` in an action into variables, and leaves every other token as it is.

use super::code::mentions_variable;
use super::parsed::Parsed;
use super::rust::ident;
use super::stand_in::{BEFORE_EXPRESSION, hide_parentheses, stand_in, takes_path};
use super::walk::{Place, Replacement, is_punct, mentions, rewrite};
use lr_grammar::ast::{Action, Element, ElementKind, Expr, Use};
use lr_grammar::diagnostic::{Diagnostic, count};
use proc_macro2::{Group, Ident, Span, TokenTree};
use std::collections::HashSet;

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

/// A `$` or an `@` of ours, with the tree after it.
struct Mention {
    used: Use,
    /// Why it means nothing here.
    complaint: Option<String>,
}

impl Parsed {
    pub(super) fn action(&mut self, block: &Group, before: &[Element]) -> Action {
        self.read_action(block, Some(before))
    }

    /// The action of an alternative that could not be read.
    pub(super) fn stray_action(&mut self, block: &Group) -> Action {
        self.read_action(block, None)
    }

    /// This comes last, since `%context` may be declared after the rules.
    pub(super) fn finish_actions(&mut self) {
        let context = self.rust.context.as_ref().map(|(name, _)| name);
        for alternative in self.ast.alternatives_mut() {
            let Some(action) = &mut alternative.action else {
                continue;
            };
            let code = &self.rust.code[action.code];
            action.uses_context = context.is_some_and(|name| mentions(code.clone(), name));
        }
    }

    /// Reports each rule with no type whose actions give values that others use. Each use would
    /// otherwise be an error of its own.
    pub(super) fn forgotten_types(&mut self) {
        let mut wanted = HashSet::new();
        for (rule, alternative) in self.ast.alternatives() {
            let Some(action) = alternative.action.as_ref().filter(|it| !it.broken) else {
                continue;
            };
            for (at, element) in alternative.elements.iter().enumerate() {
                if let ElementKind::Expr(Expr::Symbol(symbol, _)) = &element.kind
                    && (action.find(Use::Value(at)).is_some() || action.reads.contains(&at))
                    && rule.parameters.iter().all(|it| it.text != symbol.text)
                {
                    wanted.insert(symbol.text.clone());
                }
            }
        }
        let gives_value = |action: &Action| {
            let Some(TokenTree::Group(block)) =
                self.rust.code[action.code].clone().into_iter().next()
            else {
                return false;
            };
            let last = block.stream().into_iter().last();
            action.find(Use::Result).is_some() || last.is_some_and(|it| !is_punct(Some(&it), ';'))
        };
        // Only the first part of a rule has its type.
        for rule in self
            .ast
            .rules
            .iter_mut()
            .filter(|it| wanted.remove(&it.name.text))
        {
            let mut actions = rule.alternatives.iter().flat_map(|it| &it.action);
            if rule.ty.is_none() && rule.group.is_none() && !rule.broken && actions.any(gives_value)
            {
                let name = &rule.name.text;
                let message = format!("`{name}` has no type, and an action uses its value");
                let help = format!("write `{name} -> Type : ..`, with a type other than `()`");
                self.diagnostics
                    .push(Diagnostic::error(rule.name.loc, message).help(help));
                rule.broken = true;
                self.ast.incomplete = true;
            }
        }
    }

    fn read_action(&mut self, block: &Group, before: Option<&[Element]>) -> Action {
        let mut action = Action {
            loc: self.loc(block.span_open(), block.span_close()),
            broken: before.is_none(),
            ..Action::default()
        };
        let elements = before.unwrap_or_default();
        let mut has_bare_name = false;
        let mut mentions = Vec::new();
        let mut code = rewrite(TokenTree::from(block.clone()).into(), |place| {
            let Mention {
                used,
                mut complaint,
            } = mention(place, elements)?;
            let next = &place.after[0];
            if used == Use::Result
                && action.find(used).is_none()
                && !action.broken
                && is_read(place)
            {
                let words =
                    "`$$` has no value yet: begin with `$$ = $1;`, or whatever it starts as";
                complaint = complaint.or(Some(words.into()));
            }
            if let Some(complaint) = complaint {
                action.broken = true;
                if before.is_some() {
                    let loc = self.loc(place.tree.span(), next.span());
                    let is_ours = is_punct(Some(place.tree), '@')
                        || is_punct(Some(next), '$')
                        || matches!(next, TokenTree::Literal(_));
                    match is_ours {
                        true => self.diagnostics.push(Diagnostic::error(loc, complaint)),
                        false => self.habit("$", place.tree.span(), complaint),
                    }
                }
            } else if action.find(used).is_none() {
                let loc = self.loc(place.tree.span(), next.span());
                action.uses.push((used, loc));
            }
            let name = mentioned_variable(used, next.span(), elements);
            let is_path = takes_path(place);
            has_bare_name |= !is_path;
            mentions.push((used, next.span()));
            Some(Replacement {
                trees: stand_in(name, place, is_path),
                skip: 1,
            })
        });
        for (position, element) in elements.iter().enumerate() {
            if let Some(name) = &element.binding
                && mentions_variable(&code, &name.text)
            {
                action.reads.push(position);
            }
        }
        if has_bare_name {
            code = hide_parentheses(code);
        }
        action.code = self.code(code);
        self.rust.mentions.insert(action.code, mentions);
        if has_bare_name {
            self.rust.with_bare_names.insert(action.code);
        }
        action
    }
}

/// Whether the `$$` at this place is plainly read, and not given its value.
fn is_read(place: &Place) -> bool {
    let after = |at: usize| place.after.get(at + 1);
    let is_changed = "+-*/|&".chars().any(|it| is_punct(after(0), it)) && is_punct(after(1), '=');
    !place.in_macro && (is_punct(after(0), '.') || is_changed)
}

/// What is mentioned at this place of an action that comes after `elements`.
fn mention(place: &Place, elements: &[Element]) -> Option<Mention> {
    let TokenTree::Punct(sigil) = place.tree else {
        return None;
    };
    let (whole, at): (Use, fn(usize) -> Use) = match sigil.as_char() {
        '$' => (Use::Result, Use::Value),
        '@' if !binds_pattern(place.before) => (Use::WholeSpan, Use::Span),
        '<' if is_lalrpop(place) => {
            return Some(Mention {
                used: Use::WholeSpan,
                complaint: Some("there is no `<>`: write `$1`, `$2` and so on, or name the symbols as in `x=expr`".into()),
            });
        }
        _ => return None,
    };
    let mut mention = Mention {
        used: whole,
        complaint: None,
    };
    match place.after.first()? {
        TokenTree::Punct(punct) if punct.as_char() == '$' => {}
        TokenTree::Literal(literal) => match literal.to_string().split('.').next()?.parse().ok()? {
            0 if whole == Use::Result => {
                let complaint = "there is no `$0`: values count from `$1`, and the result is `$$`";
                mention.complaint = Some(complaint.into());
            }
            0 => {}
            n => {
                mention.used = at(n - 1);
                if n > elements.len() {
                    let there = count(elements.len(), "symbol");
                    let complaint =
                        format!("there is no `{sigil}{n}`: this action comes after {there}");
                    mention.complaint = Some(complaint);
                }
            }
        },
        TokenTree::Ident(word) if whole == Use::WholeSpan => {
            let named = |element: &Element| {
                element
                    .binding
                    .as_ref()
                    .is_some_and(|name| *word == name.text)
            };
            match elements.iter().position(named) {
                Some(position) => mention.used = Use::Span(position),
                // It may be the macro's own.
                None if place.in_macro => return None,
                None => {
                    let complaint = format!("no symbol before this action is named `{word}`");
                    mention.complaint = Some(complaint);
                }
            }
        }
        TokenTree::Ident(word) if !place.in_macro => {
            let complaint = format!(
                "there is no `${word}`: name the symbol with `{word}=symbol`, and write `{word}`; spans are `@1` and `@$`"
            );
            mention.complaint = Some(complaint);
        }
        TokenTree::Punct(punct)
            if punct.as_char() == '<' && !place.in_macro && whole == Use::Result =>
        {
            mention.complaint =
                Some("a value has the type of its symbol: write `$1` or `$$`".into());
        }
        _ => return None,
    }
    Some(mention)
}

/// Whether this is a `<>` that stands for values, and is no empty list of generics.
fn is_lalrpop(place: &Place) -> bool {
    let before = place.before.last();
    is_punct(place.after.first(), '>')
        && !(place.in_macro || is_punct(before, ':') || matches!(before, Some(TokenTree::Ident(_))))
}

/// Whether an `@` after these trees is Rust's own, as in `n @ 1..=9`.
fn binds_pattern(before: &[TokenTree]) -> bool {
    let Some(TokenTree::Ident(word)) = before.last() else {
        return false;
    };
    let is_label = is_punct(before.iter().rev().nth(1), '\'');
    !is_label && !BEFORE_EXPRESSION.iter().any(|known| word == known)
}

/// The variable for a mention, which is the symbol's own name if it has one.
fn mentioned_variable(used: Use, span: Span, elements: &[Element]) -> Ident {
    let binding = match used {
        Use::Value(position) => elements.get(position).and_then(|it| it.binding.as_ref()),
        _ => None,
    };
    binding.map_or_else(|| variable(used, span), |name| ident(&name.text, span))
}
