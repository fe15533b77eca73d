//! Chooses how each symbol of a yacc file is written in `grammar!`. Names become legal Rust
//! identifiers, and a character token such as `'+'` becomes a variant `Plus` with the alias `"+"`.

use crate::formats::import::names::{Namer, camel_case};
use lr_generator::ast::{Ast, Token, quoted};
use std::collections::{HashMap, HashSet};

/// Returns the character that a token such as `'\n'` stands for.
fn character(token: &Token) -> Option<String> {
    let name = token
        .name
        .as_ref()
        .map(|name| &name.text)
        .filter(|name| name.starts_with('\''))?;
    let escaped = ('\0'..='\u{ff}').find(|c| format!("{c:?}") == *name);
    Some(escaped.map_or_else(|| name.trim_matches('\'').into(), String::from))
}

/// Returns the name of the parser's struct.
pub fn parser(ast: &Ast) -> String {
    Namer::avoiding(["Token"]).name(&camel_case(&ast.name.text))
}

/// An entry of `%token`.
pub struct TokenEntry {
    pub variant: String,
    /// The alias, including its quotes.
    pub alias: Option<String>,
}

pub struct SymbolNames {
    /// Maps each symbol's spelling in the yacc file to its spelling in the output.
    pub symbols: HashMap<String, String>,
    pub entries: Vec<TokenEntry>,
    /// The names and aliases of the tokens that have a precedence.
    with_precedence: HashSet<String>,
}

impl SymbolNames {
    pub fn new(ast: &Ast) -> Self {
        let mut namer = Namer::default();
        let mut symbols = HashMap::from([("error".to_string(), "error".to_string())]);
        symbols.extend(
            ast.end_names
                .iter()
                .map(|it| (it.text.clone(), "%end".into())),
        );
        // The file's own names are assigned first, so that they win any clash with a name invented
        // for a character.
        let named = ast.tokens.iter().filter(|token| character(token).is_none());
        let rules = ast.rules.iter().map(|rule| &rule.name);
        for name in named.flat_map(|token| &token.name).chain(rules) {
            symbols
                .entry(name.text.clone())
                .or_insert_with(|| namer.name(&name.text));
        }

        let precedence_only = precedence_only(ast);
        let aliases = ast.tokens.iter().flat_map(|token| &token.alias);
        let mut aliases: HashSet<_> = aliases.map(|alias| alias.text.clone()).collect();
        let mut entries = Vec::new();
        for token in &ast.tokens {
            let name = token.name.as_ref().map(|name| &name.text);
            let given = token.alias.as_ref().map(|alias| alias.text.clone());
            let legal = name.and_then(|name| symbols.get(name).cloned());
            if given.is_none()
                && legal.is_some()
                && name.is_some_and(|name| precedence_only.contains(name))
            {
                continue;
            }
            let variant = legal.unwrap_or_else(|| {
                let text = character(token).or(given.clone()).unwrap_or_default();
                namer.name(&camel_case(&text))
            });
            let alias = given
                .clone()
                .or_else(|| character(token).filter(|text| aliases.insert(text.clone())))
                .map(|alias| quoted(&alias));
            // A character token is written by its alias in the rules, which reads better than its
            // invented name.
            if let Some(name) = name {
                symbols
                    .entry(name.clone())
                    .or_insert(alias.clone().unwrap_or(variant.clone()));
            }
            if let Some(given) = given {
                symbols.insert(quoted(&given), quoted(&given));
            }
            entries.push(TokenEntry { variant, alias });
        }
        Self {
            symbols,
            entries,
            with_precedence: with_precedence(ast),
        }
    }

    pub fn has_level(&self, symbol: &str) -> bool {
        self.with_precedence.contains(symbol)
    }
}

fn with_precedence(ast: &Ast) -> HashSet<String> {
    let members = ast.levels.iter().flat_map(|level| &level.members);
    let mut names: HashSet<_> = members.map(|member| member.text.clone()).collect();
    for token in &ast.tokens {
        if let (Some(name), Some(alias)) = (&token.name, &token.alias) {
            let both = [name.text.clone(), quoted(&alias.text)];
            if both.iter().any(|it| names.contains(it)) {
                names.extend(both);
            }
        }
    }
    names
}

/// Returns the symbols that only name a precedence level, and occur in no rule.
fn precedence_only(ast: &Ast) -> HashSet<&String> {
    let members = ast.levels.iter().flat_map(|level| &level.members);
    let mut names: HashSet<_> = members.map(|member| &member.text).collect();
    for rule in &ast.rules {
        rule.each_symbol(|symbol, _| {
            names.remove(&symbol.text);
        });
    }
    names
}
