//! Parses actions, which means replacing `$1`, `$$`, `@1` and `@$` by Rust variables.
//!
//! Every other token is left as it is, for the compiler to check. The values and spans that an
//! action refers to are recorded in its [`Action`], so that later stages need not look at the code.

use super::code::mentions_variable;
use super::parsed::Parsed;
use super::rebinding::BEFORE_EXPRESSION;
use super::rust::ident;
use super::substitution::{hide_parentheses, substitute, takes_path};
use super::walk::{Replacement, TokenSite, is_punct, mentions, rewrite};
use lr_grammar::ast::{Action, Element, ElementKind, Expr, Use};
use lr_grammar::diagnostic::{Diagnostic, count};
use proc_macro2::{Group, Ident, Span, TokenTree};
use std::collections::HashSet;

/// Returns the variable that stands for `used` in the generated code of an action.
pub fn variable(used: Use, span: Span) -> Ident {
    let name = match used {
        Use::Value(position) => format!("__value{}", position + 1),
        Use::Span(position) => format!("__span{}", position + 1),
        Use::Result => "__result".into(),
        Use::WholeSpan => "__span".into(),
    };
    Ident::new(&name, span)
}

/// A reference to a value or a span in an action: a `$` or an `@`, and the token after it.
struct Reference {
    used: Use,
    /// The error message, if the reference is invalid in this action.
    error: Option<String>,
}

impl Parsed {
    /// Parses an action that follows the elements `before` in its alternative.
    pub(super) fn action(&mut self, block: &Group, before: &[Element]) -> Action {
        self.parse_action(block, Some(before))
    }

    /// Parses the action of an alternative that has a syntax error. Its references cannot be
    /// checked, but the code is kept so that an editor can still analyse it.
    pub(super) fn unchecked_action(&mut self, block: &Group) -> Action {
        self.parse_action(block, None)
    }

    /// Records which actions use the `%context`. This runs after parsing, because the context may
    /// be declared after the rules.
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

    /// Reports each rule that has no type, although its actions give a value and another action
    /// uses that value. Otherwise every use would be a separate error.
    pub(super) fn report_missing_types(&mut self) {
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
        // Only the first part of a rule declares the type, so each name is checked once.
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

    /// `before` is `None` if the elements before the action could not be parsed.
    fn parse_action(&mut self, block: &Group, before: Option<&[Element]>) -> Action {
        let mut action = Action {
            loc: self.loc(block.span_open(), block.span_close()),
            broken: before.is_none(),
            ..Action::default()
        };
        let elements = before.unwrap_or_default();
        let mut has_bare_name = false;
        let mut mentions = Vec::new();
        let mut code = rewrite(TokenTree::from(block.clone()).into(), |site| {
            let Reference { used, mut error } = reference(site, elements)?;
            let next = &site.after[0];
            if used == Use::Result && action.find(used).is_none() && !action.broken && is_read(site)
            {
                let words =
                    "`$$` has no value yet: begin with `$$ = $1;`, or whatever it starts as";
                error = error.or(Some(words.into()));
            }
            if let Some(error) = error {
                action.broken = true;
                if before.is_some() {
                    let loc = self.loc(site.tree.span(), next.span());
                    let is_ours = is_punct(Some(site.tree), '@')
                        || is_punct(Some(next), '$')
                        || matches!(next, TokenTree::Literal(_));
                    match is_ours {
                        true => self.diagnostics.push(Diagnostic::error(loc, error)),
                        false => self.report_once("$", site.tree.span(), error),
                    }
                }
            } else if action.find(used).is_none() {
                let loc = self.loc(site.tree.span(), next.span());
                action.uses.push((used, loc));
            }
            let name = variable_for(used, next.span(), elements);
            let is_path = takes_path(site);
            has_bare_name |= !is_path;
            mentions.push((used, next.span()));
            Some(Replacement {
                trees: substitute(name, site, is_path),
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

/// Returns whether the `$$` at this site is certainly read, as in `$$.push(x)` or `$$ += 1`, and
/// not assigned.
fn is_read(site: &TokenSite) -> bool {
    let after = |at: usize| site.after.get(at + 1);
    let is_changed = "+-*/|&".chars().any(|it| is_punct(after(0), it)) && is_punct(after(1), '=');
    !site.in_macro && (is_punct(after(0), '.') || is_changed)
}

/// Recognises a reference that begins at this site, in an action that follows `elements`.
fn reference(site: &TokenSite, elements: &[Element]) -> Option<Reference> {
    let TokenTree::Punct(sigil) = site.tree else {
        return None;
    };
    let (whole, at): (Use, fn(usize) -> Use) = match sigil.as_char() {
        '$' => (Use::Result, Use::Value),
        '@' if !binds_pattern(site.before) => (Use::WholeSpan, Use::Span),
        '<' if is_lalrpop(site) => {
            return Some(Reference {
                used: Use::WholeSpan,
                error: Some("there is no `<>`: write `$1`, `$2` and so on, or name the symbols as in `x=expr`".into()),
            });
        }
        _ => return None,
    };
    let mut reference = Reference {
        used: whole,
        error: None,
    };
    match site.after.first()? {
        TokenTree::Punct(punct) if punct.as_char() == '$' => {}
        TokenTree::Literal(literal) => match literal.to_string().split('.').next()?.parse().ok()? {
            0 if whole == Use::Result => {
                let error = "there is no `$0`: values count from `$1`, and the result is `$$`";
                reference.error = Some(error.into());
            }
            0 => {}
            n => {
                reference.used = at(n - 1);
                if n > elements.len() {
                    let there = count(elements.len(), "symbol");
                    let error =
                        format!("there is no `{sigil}{n}`: this action comes after {there}");
                    reference.error = Some(error);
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
                Some(position) => reference.used = Use::Span(position),
                // Inside a macro call, `@word` may be part of that macro's own syntax.
                None if site.in_macro => return None,
                None => {
                    let error = format!("no symbol before this action is named `{word}`");
                    reference.error = Some(error);
                }
            }
        }
        TokenTree::Ident(word) if !site.in_macro => {
            let error = format!(
                "there is no `${word}`: name the symbol with `{word}=symbol`, and write `{word}`; spans are `@1` and `@$`"
            );
            reference.error = Some(error);
        }
        TokenTree::Punct(punct)
            if punct.as_char() == '<' && !site.in_macro && whole == Use::Result =>
        {
            reference.error = Some("a value has the type of its symbol: write `$1` or `$$`".into());
        }
        _ => return None,
    }
    Some(reference)
}

/// Returns whether this is LALRPOP's `<>`, which stands for values, and not an empty list of
/// generic arguments.
fn is_lalrpop(site: &TokenSite) -> bool {
    let before = site.before.last();
    is_punct(site.after.first(), '>')
        && !(site.in_macro || is_punct(before, ':') || matches!(before, Some(TokenTree::Ident(_))))
}

/// Returns whether an `@` after these tokens is Rust's binding operator, as in `n @ 1..=9`.
fn binds_pattern(before: &[TokenTree]) -> bool {
    let Some(TokenTree::Ident(word)) = before.last() else {
        return false;
    };
    let is_label = is_punct(before.iter().rev().nth(1), '\'');
    !is_label && !BEFORE_EXPRESSION.iter().any(|known| word == known)
}

/// Returns the variable for a reference. For the value of a named symbol, that is its name.
fn variable_for(used: Use, span: Span, elements: &[Element]) -> Ident {
    let binding = match used {
        Use::Value(position) => elements.get(position).and_then(|it| it.binding.as_ref()),
        _ => None,
    };
    binding.map_or_else(|| variable(used, span), |name| ident(&name.text, span))
}
