//! Builds the list of tokens of a yacc file. A token can be introduced by `%token`, by a precedence
//! declaration, or just by being quoted in a rule, so the list is made after the whole file has
//! been read.

use super::cursor::YaccReader;
use lr_generator::ast::{self, Name, Ref, quoted};
use std::collections::{HashMap, HashSet};

impl YaccReader<'_> {
    /// Declares each token once, pairing names with aliases. An alias may be used before its
    /// declaration, so the pairs are collected first.
    pub(super) fn declare_tokens(&mut self) {
        let mut aliases = HashMap::new();
        let mut owners = HashMap::new();
        let mut ends = HashSet::new();
        for mention in &self.mentions {
            let symbol = &mention.symbol;
            if mention.is_end {
                ends.insert(&symbol.text);
            }
            if let Some(alias) = &mention.alias
                && !aliases.contains_key(&symbol.text)
                && !owners.contains_key(alias)
            {
                aliases.insert(&symbol.text, alias);
                owners.insert(alias, &symbol.text);
            }
        }
        let mut seen = HashSet::new();
        for mention in &self.mentions {
            let Ref { text: written, loc } = &mention.symbol;
            let (name, alias) = match &mention.text {
                Some(text) => (owners.get(text).copied(), Some(text)),
                None => (Some(written), aliases.get(written).copied()),
            };
            if !seen.insert((name, alias)) {
                continue;
            }
            let ast = &mut self.unit.ast;
            if name.is_some_and(|name| ends.contains(name)) {
                let names = name
                    .cloned()
                    .into_iter()
                    .chain(alias.map(|alias| quoted(alias)));
                ast.end_names
                    .extend(names.map(|text| Ref { text, loc: *loc }));
            } else {
                let place = |text: &String| Name {
                    text: text.clone(),
                    loc: *loc,
                };
                ast.tokens.push(ast::Token {
                    display_name: None,
                    name: name.map(place),
                    alias: alias.map(place),
                    ty: None,
                    loc: *loc,
                });
            }
        }
    }
}
