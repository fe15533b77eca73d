//! Reports lifetimes in the grammar's types that are missing, or that the struct does not declare.
//!
//! The compiler would report such a lifetime once for every place where the generated code repeats
//! the type. So it is reported once here, and then added to the type and to the struct.

use super::parsed::Parsed;
use super::rust::{Parameter, ParameterKind};
use super::walk::{Replacement, is_punct, rewrite};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// A type that contains one of these tokens may declare its own lifetimes or elide them, so it is
/// not checked.
const BINDERS: [&str; 9] = [
    "for", "fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "!", ";", "{",
];

fn lifetime(name: &str, span: Span) -> [TokenTree; 2] {
    let mut tick = Punct::new('\'', Spacing::Joint);
    tick.set_span(span);
    [tick.into(), Ident::new(name, span).into()]
}

impl Parsed {
    /// Checks the lifetimes in a type, whose tokens as text are `words`. Returns the corrected
    /// type.
    pub(super) fn check_lifetimes(&mut self, ty: TokenStream, words: &[String]) -> TokenStream {
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
        if !has(&["'", "&"]) || has(&BINDERS) {
            return ty;
        }
        rewrite(ty, |site| {
            let (tree, next) = (site.tree, site.after.first());
            if is_punct(Some(tree), '&') && !is_punct(next, '\'') {
                let own = lifetime(&self.declare_lifetime(None, tree.span())?, tree.span());
                return Some(Replacement::of([tree.clone()].into_iter().chain(own)));
            }
            let name = next.filter(|_| is_punct(Some(tree), '\''))?.to_string();
            let named = Some(name.as_str()).filter(|&name| name != "_");
            let own = self.declare_lifetime(named, tree.span())?;
            Some(Replacement {
                trees: lifetime(&own, tree.span()).into(),
                skip: 1,
            })
        })
    }

    /// Returns `None` if the lifetime `written` is valid. Otherwise it reports the error, and
    /// returns the name of a lifetime to use instead, which it adds to the struct if necessary.
    fn declare_lifetime(&mut self, written: Option<&str>, span: Span) -> Option<String> {
        let header = self.rust.header.as_mut()?;
        let lifetimes = header.parameters.iter();
        let lifetimes = lifetimes.filter(|it| matches!(it.kind, ParameterKind::Lifetime));
        let declared: Vec<_> = (lifetimes.flat_map(|it| it.name.clone().into_iter().last()))
            .map(|name| name.to_string())
            .collect();
        if written.is_some_and(|it| it == "static" || declared.iter().any(|name| name == it)) {
            return None;
        }
        let name = written
            .or(declared.first().map(String::as_str))
            .unwrap_or("src");
        let name = name.trim_start_matches("r#");
        let mut advice = String::new();
        if !declared.iter().any(|it| it == name) {
            let tokens = TokenStream::from_iter(lifetime(name, span));
            let parameter = Parameter {
                kind: ParameterKind::Lifetime,
                name: tokens.clone(),
                declaration: tokens,
                default: TokenStream::new(),
            };
            header.parameters.insert(declared.len(), parameter);
            let all: Vec<_> = header
                .parameters
                .iter()
                .map(|it| it.name.to_string())
                .collect();
            advice = format!(
                "declare it with `struct {}<{}>;`",
                header.name,
                all.join(", ")
            );
        }
        let message = match written {
            Some(_) => format!("the struct has no lifetime `'{name}`: {advice}"),
            None if advice.is_empty() => format!("this needs a lifetime: write `'{name}`"),
            None => format!("this needs a lifetime: write `'{name}`, and {advice}"),
        };
        self.report_once("lifetime", span, message);
        Some(name.into())
    }
}
