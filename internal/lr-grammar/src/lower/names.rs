//! The symbol table, which says what each name in a grammar refers to.
//!
//! It is filled from the declarations and the rules before anything is expanded. Names that are
//! declared twice or not at all are reported here, with a suggestion where there is one.

use super::term::List;
use crate::ast::lexer::looks_like_pattern;
use crate::ast::{Ast, Dialect, Ref, Rule, quoted};
use crate::diagnostic::{Diagnostic, nearest};

use crate::index::{LevelId, Loc, Terminal};
use crate::limits;
use crate::semantics::Bound;
use std::collections::{HashMap, HashSet};

/// What a name refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(Terminal),
    /// A rule, by the index of its first part in the AST.
    Rule(usize),
    /// One of the built-in lists, such as `separated`.
    List(List),
    /// `@L` or `@R`.
    Bound(Bound),
}

#[derive(Default)]
pub struct Names {
    /// What each name refers to, and where it is declared. A built-in name has no location.
    meanings: HashMap<String, (Meaning, Option<Loc>)>,
    /// The precedence levels of names that are not tokens, and exist only for `%prec`.
    named_levels: HashMap<String, LevelId>,
    pub token_levels: Vec<Option<LevelId>>,
    /// For each rule in the AST, the index of the first rule with its name. A rule may be written
    /// in several parts, and its name refers to the first.
    pub definitions: Vec<usize>,
    /// For the first part of each rule, the indices of all its parts.
    parts: Vec<Vec<usize>>,
    /// For each rule, whether it is inlined. This is false for a recursive `%inline` rule.
    pub inline: Vec<bool>,
    pub starts: Vec<usize>,
    /// The unknown names that have been reported.
    pub(super) reported: HashSet<String>,
    /// Whether no error has been found that would make the automaton meaningless, such as an
    /// unknown or ambiguous name.
    pub is_valid: bool,
}

impl Names {
    pub fn declare(ast: &Ast, out: &mut Vec<Diagnostic>) -> Self {
        let mut names = Self {
            is_valid: true,
            ..Self::default()
        };
        names.symbols(ast, out);
        names.levels(ast, out);
        names.uses(ast, out);
        names.starts(ast, out);
        names.rule_graph(ast, out);
        names
    }

    pub fn find(&self, symbol: &Ref) -> Option<Meaning> {
        self.meanings.get(&symbol.text).map(|&(meaning, _)| meaning)
    }

    /// Returns the indices of all parts of the rule with this name, or none if the name refers to
    /// something other than a rule.
    pub fn parts(&self, rule: &Rule) -> &[usize] {
        match self.meanings.get(&rule.name.text) {
            Some(&(Meaning::Rule(first), _)) => &self.parts[first],
            _ => &[],
        }
    }

    /// Returns the first part of the rule that `part` continues, which declares the rule's type.
    pub fn head<'a>(&self, ast: &'a Ast, part: &'a Rule) -> &'a Rule {
        let first = self.parts(part).first().map(|&first| &ast.rules[first]);
        first
            .filter(|first| is_continuation_of(first, part))
            .unwrap_or(part)
    }

    /// Returns the precedence level that `%prec symbol` gives.
    pub fn level(&self, symbol: &Ref) -> Option<LevelId> {
        match self.find(symbol) {
            Some(Meaning::Token(terminal)) => self.token_levels[terminal],
            _ => self.named_levels.get(&symbol.text).copied(),
        }
    }

    /// Returns how many arguments a symbol takes.
    pub fn arity(ast: &Ast, meaning: Meaning) -> usize {
        match meaning {
            Meaning::Token(_) | Meaning::Bound(_) => 0,
            Meaning::Rule(rule) => ast.rules[rule].parameters.len(),
            Meaning::List(_) => 2,
        }
    }

    pub(super) fn reject(&mut self, error: Diagnostic, out: &mut Vec<Diagnostic>) {
        self.is_valid = false;
        out.push(error);
    }

    fn add(&mut self, text: String, loc: Loc, meaning: Meaning, out: &mut Vec<Diagnostic>) {
        let problem = match (self.meanings.get(&text), meaning) {
            (None | Some((Meaning::List(_), _)), _) => {
                self.meanings.insert(text, (meaning, Some(loc)));
                return;
            }
            (Some((_, None)), _) => "is reserved for error recovery: choose another name",
            (Some((Meaning::Token(_), _)), Meaning::Rule(_)) => "is both a token and a rule",
            (_, Meaning::Rule(_)) => {
                "is defined twice: a further part of a rule has the same parameters, and no type or `%inline` of its own"
            }
            _ => "is declared twice",
        };
        self.reject(Diagnostic::error(loc, format!("`{text}` {problem}")), out);
    }

    fn symbols(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
        let end = ast.tokens.len();
        self.meanings.insert(
            "error".into(),
            (Meaning::Token(Terminal::new(end + 1)), None),
        );
        if ast.dialect == Dialect::Rust {
            for list in List::ALL {
                self.meanings
                    .insert(list.name().into(), (Meaning::List(list), None));
            }
            let built_in = [
                ("@L", Meaning::Bound(Bound::Ahead)),
                ("@R", Meaning::Bound(Bound::Behind)),
                ("%end", Meaning::Token(Terminal::new(end))),
            ];
            self.meanings
                .extend(built_in.map(|(name, meaning)| (name.into(), (meaning, None))));
        }
        for name in &ast.end_names {
            self.add(
                name.text.clone(),
                name.loc,
                Meaning::Token(Terminal::new(end)),
                out,
            );
        }
        for (terminal, token) in Terminal::up_to(end).zip(&ast.tokens) {
            if let Some(name) = &token.name {
                self.add(name.text.clone(), name.loc, Meaning::Token(terminal), out);
            }
            if let Some(alias) = &token.alias {
                self.add(
                    quoted(&alias.text),
                    alias.loc,
                    Meaning::Token(terminal),
                    out,
                );
            }
        }
        if let Some(extra) = ast.tokens.get(limits::TOKENS) {
            let message = format!("a grammar may have {} tokens at most", limits::TOKENS);
            self.reject(Diagnostic::error(extra.loc, message), out);
        }
        for (index, rule) in ast.rules.iter().enumerate() {
            match self.meanings.get(&rule.name.text) {
                Some(&(Meaning::Rule(first), _)) if is_continuation_of(&ast.rules[first], rule) => {
                    self.definitions.push(first)
                }
                _ => {
                    self.add(
                        rule.name.text.clone(),
                        rule.name.loc,
                        Meaning::Rule(index),
                        out,
                    );
                    self.definitions.push(index);
                }
            }
            self.parts.push(Vec::new());
            self.parts[self.definitions[index]].push(index);
            for (at, parameter) in rule.parameters.iter().enumerate() {
                if rule.parameters[..at]
                    .iter()
                    .any(|earlier| earlier.text == parameter.text)
                {
                    let message = format!("the parameter `{}` is declared twice", parameter.text);
                    self.reject(Diagnostic::error(parameter.loc, message), out);
                }
            }
        }
    }

    fn levels(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
        self.token_levels = vec![None; ast.tokens.len() + 2];
        for (level, declaration) in LevelId::up_to(ast.levels.len()).zip(&ast.levels) {
            for member in &declaration.members {
                let earlier = match self.find(member) {
                    Some(Meaning::Token(terminal)) => self.token_levels[terminal].replace(level),
                    Some(Meaning::Rule(_)) => {
                        let message = format!(
                            "`{}` is a rule, and only tokens have a precedence",
                            member.text
                        );
                        self.reject(Diagnostic::error(member.loc, message), out);
                        None
                    }
                    None if member.text.starts_with('"') => {
                        self.unknown(ast, member, out);
                        None
                    }
                    _ => self.named_levels.insert(member.text.clone(), level),
                };
                if earlier.is_some() {
                    let message = format!("`{}` is given a precedence twice", member.text);
                    self.reject(Diagnostic::error(member.loc, message), out);
                }
            }
        }
    }

    pub(super) fn unknown(&mut self, ast: &Ast, symbol: &Ref, out: &mut Vec<Diagnostic>) {
        self.unknown_as(ast, symbol, None, out);
    }

    /// Reports an unknown symbol, once for each name. `help` replaces the usual advice if the name
    /// does not look like a misspelling.
    pub(super) fn unknown_as(
        &mut self,
        ast: &Ast,
        symbol: &Ref,
        help: Option<&str>,
        out: &mut Vec<Diagnostic>,
    ) {
        self.is_valid = false;
        if (ast.incomplete && ast.tokens.is_empty()) || ast.skipped_words.contains(&symbol.text) {
            return;
        }
        let error = Diagnostic::error(symbol.loc, format!("unknown symbol `{}`", symbol.text));
        if !self.reported.insert(symbol.text.clone()) {
            return;
        }
        if let Some(help) = foreign_name(&symbol.text).filter(|_| ast.dialect == Dialect::Rust) {
            return out.push(error.help(help));
        }
        // Finding a suggestion takes time, so there are none after the first hundred diagnostics.
        if out.len() >= 100 {
            return out.push(error);
        }
        // `nearest` breaks ties by name, so the order of the hash map does not affect the result.
        let known = self
            .meanings
            .keys()
            .chain(self.named_levels.keys())
            .map(String::as_str)
            .filter(|name| !name.starts_with(['(', '@', '%']));
        let usual = match (ast.lexer.is_some(), symbol.text.starts_with('"')) {
            (true, true) => "use it in a rule, which makes it a token",
            (true, false) => "give it an entry in `%lexer`, or write a rule for it",
            (false, true) => "give a token this alias in `%token`",
            (false, false) => "declare it in `%token`, or write a rule for it",
        };
        out.push(match nearest(&symbol.text, known) {
            Some(same) if same == symbol.text => {
                error.help("it is only a precedence level, for use with `%prec`")
            }
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None => error.help(help.unwrap_or(usual)),
        });
    }
}

/// Returns advice for a name that is built into another parser generator.
fn foreign_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "EOF" | "EOI" | "SOI" => "remove it: a start symbol always takes the whole input",
        "epsilon" | "ε" | "empty" => "write `%empty`",
        "option" | "ioption" => "write `x?`",
        "nonempty_list" => "write `x+`",
        "separated_list" | "separated_nonempty_list" => {
            "write `separated<x, \",\">` or `separated1<x, \",\">`"
        }
        _ if name.starts_with('"') && looks_like_pattern(name) => {
            "a string in a rule is a token's alias, and not a regex: \
             to match text by patterns, use `%lexer { Name = r\"..\" }` in place of `%token`"
        }
        _ => return None,
    })
}

/// Returns whether `part` adds alternatives to the rule `first`, as opposed to redefining it.
fn is_continuation_of(first: &Rule, part: &Rule) -> bool {
    let names = |rule: &Rule| Vec::from_iter(rule.parameters.iter().map(|it| it.text.clone()));
    part.ty.is_none() && (first.inline || !part.inline) && names(first) == names(part)
}
