//! What each name means, and the mistakes that can be told from names alone.

use super::terms::List;
use crate::ast::{Ast, Dialect, Ref, quoted};
use crate::bitset::{reach, reachable};
use crate::diagnostic::{Diagnostic, count, nearest};
use crate::index::{LevelId, Loc, Terminal};
use crate::intern::Map;
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(Terminal),
    /// By its index in the AST.
    Rule(usize),
    List(List),
}

#[derive(Default)]
pub struct Names {
    /// With the place of the declaration, unless it is built in.
    meanings: Map<String, (Meaning, Option<Loc>)>,
    /// The levels of names that are not tokens.
    named_levels: Map<String, LevelId>,
    pub token_levels: Vec<Option<LevelId>>,
    /// For each rule, the one that its name means: itself, or the first part of a yacc rule.
    pub definitions: Vec<usize>,
    /// For each rule, whether it is inlined. A recursive one is not.
    pub inline: Vec<bool>,
    pub starts: Vec<usize>,
    /// Every name means one thing.
    pub sound: bool,
}

impl Names {
    pub fn declare(ast: &Ast, out: &mut Vec<Diagnostic>) -> Self {
        let mut names = Self {
            sound: true,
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
        self.meanings.get(&symbol.text).map(|entry| entry.0)
    }

    /// The level that `%prec symbol` gives.
    pub fn level(&self, symbol: &Ref) -> Option<LevelId> {
        match self.find(symbol) {
            Some(Meaning::Token(terminal)) => self.token_levels[terminal],
            _ => self.named_levels.get(&symbol.text).copied(),
        }
    }

    pub fn arity(ast: &Ast, meaning: Meaning) -> usize {
        match meaning {
            Meaning::Token(_) => 0,
            Meaning::Rule(rule) => ast.rules[rule].parameters.len(),
            Meaning::List(_) => 2,
        }
    }

    fn refuse(&mut self, error: Diagnostic, out: &mut Vec<Diagnostic>) {
        self.sound = false;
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
            (_, Meaning::Rule(_)) => "is defined twice: join the alternatives with `|` in one rule",
            _ => "is declared twice",
        };
        self.refuse(Diagnostic::error(loc, format!("`{text}` {problem}")), out);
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
            self.refuse(Diagnostic::error(extra.loc, message), out);
        }
        for (index, rule) in ast.rules.iter().enumerate() {
            match self.meanings.get(&rule.name.text) {
                Some(&(Meaning::Rule(first), _)) if ast.dialect == Dialect::Yacc => {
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
            for (at, parameter) in rule.parameters.iter().enumerate() {
                if rule.parameters[..at]
                    .iter()
                    .any(|earlier| earlier.text == parameter.text)
                {
                    let message = format!("the parameter `{}` is declared twice", parameter.text);
                    self.refuse(Diagnostic::error(parameter.loc, message), out);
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
                        self.refuse(Diagnostic::error(member.loc, message), out);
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
                    self.refuse(Diagnostic::error(member.loc, message), out);
                }
            }
        }
    }

    fn unknown(&mut self, ast: &Ast, symbol: &Ref, out: &mut Vec<Diagnostic>) {
        self.sound = false;
        if (ast.incomplete && ast.tokens.is_empty()) || ast.unread.contains(&symbol.text) {
            return;
        }
        let error = Diagnostic::error(symbol.loc, format!("unknown symbol `{}`", symbol.text));
        // Suggestions take time, and nobody reads the hundredth.
        if out.len() >= 100 {
            return out.push(error);
        }
        let known = self
            .meanings
            .keys()
            .iter()
            .chain(self.named_levels.keys())
            .map(String::as_str);
        out.push(match nearest(&symbol.text, known) {
            Some(same) if same == symbol.text => {
                error.help("it is only a precedence level, for use with `%prec`")
            }
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None if symbol.text.starts_with('"') => {
                error.help("give a token this alias in `%token`")
            }
            None => error.help("declare it in `%token`, or write a rule for it"),
        });
    }

    fn uses(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
        for rule in &ast.rules {
            rule.each_symbol(|symbol, given| {
                let wanted = match self.find(symbol) {
                    _ if rule
                        .parameters
                        .iter()
                        .any(|parameter| parameter.text == symbol.text) =>
                    {
                        0
                    }
                    Some(meaning) => Self::arity(ast, meaning),
                    None => return self.unknown(ast, symbol, out),
                };
                if given != wanted {
                    let message = format!(
                        "`{}` takes {}, not {given}",
                        symbol.text,
                        count(wanted, "argument")
                    );
                    self.refuse(Diagnostic::error(symbol.loc, message), out);
                }
            });
            for prec in rule
                .alternatives
                .iter()
                .flat_map(|alternative| &alternative.prec)
            {
                let message = format!("`{}` has no precedence, so `%prec` gives none", prec.text);
                match self.find(prec) {
                    _ if self.level(prec).is_some() => {}
                    Some(Meaning::Token(_)) => out.push(Diagnostic::warning(prec.loc, message)),
                    Some(_) => self.refuse(
                        Diagnostic::error(prec.loc, "`%prec` takes a token or a level"),
                        out,
                    ),
                    None => self.unknown(ast, prec, out),
                }
            }
        }
        let mut declared = ast
            .fallbacks
            .iter()
            .flat_map(|pair| [&pair.0, &pair.1])
            .collect::<Vec<_>>();
        declared.extend(
            ast.recovers
                .iter()
                .chain(&ast.inserts)
                .map(|supply| &supply.0),
        );
        declared.sort_by_key(|symbol| symbol.loc.index());
        declared.dedup_by_key(|symbol| symbol.loc);
        for symbol in declared {
            if self.find(symbol).is_none() {
                self.unknown(ast, symbol, out);
            }
        }
    }

    fn starts(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
        for start in &ast.starts {
            let problem = match self.find(start) {
                Some(Meaning::Rule(rule)) if self.starts.contains(&rule) => {
                    "is a start symbol already"
                }
                Some(Meaning::Rule(rule)) if ast.rules[rule].parameters.is_empty() => {
                    self.starts.push(rule);
                    continue;
                }
                Some(Meaning::Token(_)) => "is a token, and the start symbol must be a rule",
                Some(_) => "has parameters, so it cannot be a start symbol",
                None => {
                    self.unknown(ast, start, out);
                    continue;
                }
            };
            self.refuse(
                Diagnostic::error(start.loc, format!("`{}` {problem}", start.text)),
                out,
            );
        }
        // After a mistake in `%start`, this gives the stub its most likely type.
        if self.starts.is_empty() {
            let plain = (0..ast.rules.len()).filter(|&rule| ast.rules[rule].parameters.is_empty());
            self.starts
                .extend(plain.min_by_key(|&rule| ast.rules[rule].inline));
            if self.starts.is_empty() && ast.starts.is_empty() && !ast.incomplete {
                let problem = if ast.rules.is_empty() {
                    "no rules"
                } else {
                    "no rule without parameters to start at"
                };
                self.refuse(
                    Diagnostic::error(ast.name.loc, format!("this grammar has {problem}")),
                    out,
                );
            }
        }
    }

    /// Finds the rules that are never used, and the `%inline` ones that would never finish expanding.
    fn rule_graph(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
        let mut edges = vec![Vec::new(); ast.rules.len()];
        for (rule, &definition) in ast.rules.iter().zip(&self.definitions) {
            rule.each_symbol(|symbol, _| {
                if let Some(Meaning::Rule(used)) = self.find(symbol) {
                    edges[definition].push(used as u32);
                }
            });
        }
        let used = reachable(&edges, self.starts.iter().copied());
        for (index, rule) in ast.rules.iter().enumerate() {
            if self.sound
                && !ast.incomplete
                && self.definitions[index] == index
                && !used.contains(index)
            {
                let message = format!(
                    "the rule `{}` is unreachable: no start symbol leads to it",
                    rule.name.text
                );
                out.push(Diagnostic::warning(rule.name.loc, message));
            }
        }

        self.inline = vec![false; ast.rules.len()];
        let inline = (0..ast.rules.len())
            .filter(|&rule| ast.rules[rule].inline)
            .take(limits::RULES)
            .collect::<Vec<_>>();
        let number = |&rule: &u32| {
            inline
                .binary_search(&(rule as usize))
                .ok()
                .map(|found| found as u32)
        };
        let among = inline
            .iter()
            .map(|&rule| edges[rule].iter().filter_map(number).collect::<Vec<_>>())
            .collect::<Vec<_>>();
        for (at, (&rule, reached)) in inline.iter().zip(reach(&among)).enumerate() {
            self.inline[rule] = !reached.contains(at);
            if !self.inline[rule] {
                let name = &ast.rules[rule].name;
                let message = format!("`{}` is recursive, so it cannot be `%inline`", name.text);
                self.refuse(Diagnostic::error(name.loc, message), out);
            }
        }
    }
}
