//! Collects the generic parameters and bounds of an imported parser, as text, and writes them on
//! the structs that the importer declares.

use super::names::Namer;
use crate::formats::import::rust_tokens::{
    RustTokenKind, matching_brackets, mentions, replaced, tokenize_without_comments,
};

#[derive(Clone, Default)]
pub struct Generics {
    /// The names of the parameters, with lifetimes first as Rust requires.
    names: Vec<String>,
    bounds: Vec<String>,
}

impl Generics {
    pub fn new(parameters: &[String], bounds: &[String]) -> Self {
        let mut generics = Self {
            names: Vec::new(),
            bounds: bounds.into(),
        };
        for parameter in parameters {
            let name = parameter.split(':').next().unwrap_or_default();
            generics.add(name.trim());
            (generics.bounds).extend((name != parameter).then(|| parameter.clone()));
        }
        generics
    }

    pub fn add(&mut self, name: &str) {
        if !self.names.iter().any(|it| it == name) {
            self.names.push(name.into());
            self.names.sort_by_key(|it| !it.starts_with('\''));
        }
    }

    /// Moves or adds a lifetime to the front. `grammar!` takes the first lifetime to be that of the
    /// input text.
    pub fn put_first(&mut self, lifetime: &str) {
        self.names.retain(|it| it != lifetime);
        self.names.insert(0, lifetime.into());
    }

    pub fn has_type_in(&self, ty: &str) -> bool {
        (self.names.iter()).any(|name| !name.starts_with('\'') && mentions(ty, name))
    }

    /// Gives a name to each elided lifetime in `ty`, and adds it to the parameters. A function's
    /// parameter may elide lifetimes, but a struct's field may not.
    pub fn name_elided_lifetimes(
        &mut self,
        ty: &str,
        preferred: &str,
        namer: &mut Namer,
    ) -> String {
        let tokens = tokenize_without_comments(ty);
        let partners = matching_brackets(&tokens);
        let mut edits = Vec::new();
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let next = tokens.get(at + 1);
            let mut fresh = || {
                let lifetime = namer.lifetime(preferred);
                self.add(&lifetime);
                lifetime
            };
            match token.text {
                "'_" => edits.push((token.range(), fresh())),
                "&" if next.is_some_and(|it| it.kind != RustTokenKind::Lifetime) => {
                    edits.push((token.range(), format!("&{} ", fresh())))
                }
                // Lifetimes that are elided in a function type belong to that type, so its
                // signature is skipped.
                "fn" | "Fn" | "FnMut" | "FnOnce" => {
                    at = partners
                        .get(at + 1)
                        .copied()
                        .flatten()
                        .unwrap_or(at)
                        .max(at);
                    at += 3 * usize::from(ty[tokens[at].end()..].starts_with(" -> &"));
                }
                _ => {}
            }
            at += 1;
        }
        replaced(ty, edits)
    }

    /// Returns only the parameters that `types` mention, with their bounds.
    pub fn of(&self, types: &str) -> Self {
        let (names, others): (Vec<_>, Vec<_>) =
            (self.names.iter().cloned()).partition(|name| mentions(types, name));
        let applies = |bound: &&String| !others.iter().any(|name| mentions(bound, name));
        let bounds = self.bounds.iter().filter(applies).cloned().collect();
        Self { names, bounds }
    }

    /// Writes a use of the type, such as `Name<'a, T>`.
    pub fn applied(&self, name: &str) -> String {
        match self.names[..] {
            [] => name.into(),
            _ => format!("{name}<{}>", self.names.join(", ")),
        }
    }

    /// Writes the head of the type's declaration, such as `Name<'a, T> where T: 'a`.
    pub fn declared(&self, name: &str) -> String {
        match self.bounds[..] {
            [] => self.applied(name),
            _ => format!("{} where {}", self.applied(name), self.bounds.join(", ")),
        }
    }
}
