//! The state of a grmtools import, and the translation of its symbols and declarations. The modules
//! beside this one add the methods for the lexer, the rules and the actions.

use crate::formats::grmtools::reader::GrmtoolsFile;
use crate::formats::import::module::{Block, Line, Module, Origin, OutputRule};
use crate::formats::import::names::{Namer, camel_case};
use crate::formats::import::yacc_family;
use lr_generator::ast::{Ast, Ref, quoted};
use lr_generator::index::Loc;
use std::collections::HashMap;

pub struct GrmtoolsTranslator<'a> {
    pub text: &'a str,
    pub file: &'a GrmtoolsFile,
    pub ast: &'a Ast,
    /// Maps each symbol's spelling in the grmtools file to its spelling in the output.
    pub symbols: HashMap<String, String>,
    /// Chooses the names of rules and tokens.
    pub namer: Namer,
}

impl<'a> GrmtoolsTranslator<'a> {
    pub fn new(text: &'a str, file: &'a GrmtoolsFile, ast: &'a Ast) -> Self {
        let mut namer = Namer::avoiding(["separated", "separated1", "trailing"]);
        let mut symbols = HashMap::new();
        for rule in &ast.rules {
            let name = &rule.name.text;
            (symbols.entry(name.clone())).or_insert_with(|| namer.name(name));
        }
        Self {
            text,
            file,
            ast,
            symbols,
            namer,
        }
    }

    pub fn origin(&self, loc: Loc) -> Origin {
        Origin::Grammar(self.file.unit.ranges[loc].clone())
    }

    /// Returns the spelling of a token in the output, and invents a name if it has none yet.
    pub fn name(&mut self, alias: &str) -> String {
        let is_word = alias
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '_');
        let preferred = if is_word {
            alias.into()
        } else {
            camel_case(alias)
        };
        let entry = self.symbols.entry(quoted(alias));
        entry.or_insert_with(|| self.namer.name(&preferred)).clone()
    }

    /// Names the remaining tokens. A token that the lexer never produces can still name a
    /// precedence level.
    pub fn name_levels(&mut self) {
        for alias in self.ast.tokens.iter().flat_map(|token| &token.alias) {
            self.name(&alias.text);
        }
    }

    pub fn token_enum(&mut self, name: &str, module: &mut Module) {
        let mut variants = Vec::new();
        let mut entries = Vec::new();
        for alias in self.ast.tokens.iter().flat_map(|token| &token.alias) {
            let variant = self.name(&alias.text);
            let words = self
                .file
                .words
                .get(&quoted(&alias.text))
                .unwrap_or(&alias.text);
            entries.push(Line {
                origin: self.origin(alias.loc),
                ..Line::new(match *words == variant {
                    true => variant.clone(),
                    false => format!("{variant} {}", quoted(words)),
                })
            });
            variants.push(variant);
        }
        module
            .preamble
            .push(yacc_family::token_enum(name, variants.iter()));
        let head = format!("%token {name}");
        module.blocks.push(Block { head, entries });
    }

    fn written(&self, symbols: &[Ref]) -> String {
        Vec::from_iter(symbols.iter().map(|it| self.symbols[&it.text].as_str())).join(" ")
    }

    /// Returns the `%avoid_insert` declaration, if it names a token of the output. This must be
    /// called before [`Self::name_levels`], which also names the tokens that the lexer never makes.
    pub fn avoided_insertions(&self) -> Option<String> {
        let avoided = self.ast.avoided_insertions.iter();
        let names = Vec::from_iter(avoided.filter_map(|it| self.symbols.get(&it.text).cloned()));
        (!names.is_empty()).then(|| format!("%avoid_insert {};", names.join(" ")))
    }

    pub fn declarations(&self, rules: &[OutputRule]) -> Vec<String> {
        let level = |it: &lr_generator::ast::Level| {
            format!(
                "%{} {};",
                it.associativity.keyword(),
                self.written(&it.members)
            )
        };
        let mut lines: Vec<_> = self.ast.levels.iter().map(level).collect();
        let start = self
            .ast
            .starts
            .first()
            .map_or(&self.ast.rules[0].name.text, |it| &it.text);
        let start = &self.symbols[start];
        let first = rules
            .first()
            .and_then(|rule| rule.head.text.split(' ').next());
        lines.extend((first != Some(start)).then(|| format!("%start {start};")));
        lines
    }
}
