//! Holds the translated terminals of a LALRPOP file, and the spelling of each in the rules. An
//! `extern` block is translated here into a `%token`, and the built-in lexer is translated by the
//! `lexer` module.

use super::types::tuple;
use super::usage::{Usage, Use};
use crate::formats::import::module::{Block, Line, Origin};
use crate::formats::import::names::{Namer, is_legal};
use crate::formats::lalrpop::reader::{Conversion, LalrpopFile, Terminal};
use lr_generator::ast::quoted;
use std::collections::HashMap;

#[derive(Default)]
pub struct Tokens {
    head: String,
    pub entries: Vec<Line>,
    /// The new names of the terminals that cannot keep their original spelling.
    pub names: HashMap<Terminal, String>,
}

impl Tokens {
    pub fn new(head: String) -> Self {
        Self {
            head,
            ..Self::default()
        }
    }

    /// Translates the `extern` block, whose tokens are of the type `ty`.
    pub fn from_extern(file: &LalrpopFile, ty: &String, usage: &Usage, namer: &mut Namer) -> Self {
        let mut tokens = Self::new(format!("%token {ty}"));
        for conversion in &file.conversions {
            let terminal = &conversion.terminal;
            match terminal {
                Terminal::Name(name) if !is_legal(name) => tokens.name(terminal, name, namer),
                Terminal::Pattern(_) => tokens.name(terminal, "Pattern", namer),
                _ => {}
            }
            let is_read = usage.terminal(terminal) == Use::Read;
            let text = tokens.written(terminal) + &matcher(conversion, is_read.then_some(ty));
            tokens.entries.push(Line {
                comments: conversion.comments.clone(),
                attributes: conversion.cfgs.clone(),
                origin: Origin::Grammar(conversion.range.clone()),
                text,
            });
        }
        tokens
    }

    /// Gives the terminal a name, unless it already has one.
    pub fn name(&mut self, terminal: &Terminal, preferred: &str, namer: &mut Namer) {
        (self.names.entry(terminal.clone())).or_insert_with(|| namer.name(preferred));
    }

    pub fn written(&self, terminal: &Terminal) -> String {
        match (self.names.get(terminal), terminal) {
            (Some(name), _) | (None, Terminal::Name(name)) => name.clone(),
            (None, Terminal::Literal(text) | Terminal::Pattern(text)) => quoted(text),
        }
    }

    pub fn block(&self) -> Block {
        Block {
            head: self.head.clone(),
            entries: self.entries.clone(),
        }
    }
}

/// Returns the part of a `%token` entry after its name. If `whole` is given, it is the token type,
/// and a token whose pattern captures nothing has the whole token as its value.
fn matcher(conversion: &Conversion, whole: Option<&String>) -> String {
    let Conversion { pattern, types, .. } = conversion;
    let names: Vec<_> = match types.len() {
        1 => vec!["value".into()],
        count => (1..=count).map(|number| format!("field{number}")).collect(),
    };
    let filled = pattern
        .iter()
        .zip(names.iter().map(String::as_str).chain([""]));
    let pattern: String = filled.flat_map(|(text, name)| [text, name]).collect();
    let pattern = pattern
        .replace(" value: value", " value")
        .replace(", }", " }");
    match (&types[..], whole) {
        ([], None) => format!(" = {pattern}"),
        ([], Some(ty)) | ([ty], _) => format!("({ty}) = {pattern}"),
        _ => format!("({}) = {pattern} => {}", tuple(types), tuple(&names)),
    }
}
