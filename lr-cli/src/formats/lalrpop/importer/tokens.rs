//! The terminals of a LALRPOP file as a `%token`, and how rules are to write them.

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
    /// Those that are not written as they were.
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

    /// DefaultValue it a name, unless it has been given one.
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

/// All of an entry after its name. With `whole`, a token that has no other value is its own.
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
