//! Checks how the declared names are used, once the symbol table is complete.
//!
//! Every reference must be to a known symbol with the right number of arguments. This module also
//! chooses the start symbols, and finds unreachable rules and recursive `%inline` rules.

use super::names::{Meaning, Names};
use crate::ast::{Alternative, Ast, ElementKind, Expr};
use crate::diagnostic::{Diagnostic, count};
use crate::graph::{reachable, transitive_closure};
use crate::limits;

const LISTS: &str =
    "write a rule for it, or for a list use `separated<x, \",\">`, `separated1` or `trailing`";

impl Names {
    pub(super) fn uses(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
        for (_, alternative) in ast.alternatives() {
            self.pattern_bindings(ast, alternative, out);
        }
        for rule in &ast.rules {
            rule.each_symbol(|symbol, given| {
                let is_parameter = rule.parameters.iter().any(|name| name.text == symbol.text);
                let wanted = match self.find(symbol) {
                    _ if is_parameter => 0,
                    Some(Meaning::Rule(used)) if ast.rules[used].broken => given,
                    Some(meaning) => Self::arity(ast, meaning),
                    None if given > 0 => return self.unknown_as(ast, symbol, Some(LISTS), out),
                    None => return self.unknown(ast, symbol, out),
                };
                if given != wanted {
                    let message = format!(
                        "`{}` takes {}, not {given}",
                        symbol.text,
                        count(wanted, "argument")
                    );
                    let mut error = Diagnostic::error(symbol.loc, message);
                    if wanted == 0 {
                        error = error.help("to use a symbol's value, write `$n` or `name=symbol`, with no `<` and `>`");
                    }
                    self.reject(error, out);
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
                    Some(_) => self.reject(
                        Diagnostic::error(prec.loc, "`%prec` takes a token or a level"),
                        out,
                    ),
                    None => {
                        let help = format!(
                            "give it a level, as in `%precedence {};`: later lines bind tighter",
                            prec.text
                        );
                        self.unknown_as(ast, prec, Some(&help), out);
                    }
                }
            }
        }
        // A literal after `on` is often one that no rule uses. It does not become a token by itself,
        // since a new token changes how every text is read.
        let messages = ast.alternatives().flat_map(|(_, it)| &it.messages);
        for token in messages.flat_map(|message| &message.tokens) {
            let text = &token.text;
            if ast.lexer.is_some()
                && !ast.incomplete
                && text.starts_with('"')
                && self.find(token).is_none()
                && self.reported.insert(text.clone())
            {
                let message = format!("`{text}` is not a token, since no rule uses it");
                let help = format!("to make it one, add the entry `{text},` to `%lexer`");
                self.reject(Diagnostic::error(token.loc, message).help(help), out);
            }
        }
        for symbol in ast.declared_symbols() {
            if self.find(symbol).is_none() {
                self.unknown(ast, symbol, out);
            }
        }
    }

    /// Reports an attempt to name a token's value as a Rust pattern would, as in `Num(n)`. That
    /// parses as the symbol `Num` followed by the group `(n)`.
    fn pattern_bindings(
        &mut self,
        ast: &Ast,
        alternative: &Alternative,
        out: &mut Vec<Diagnostic>,
    ) {
        for pair in alternative.elements.windows(2) {
            if let ElementKind::Expr(Expr::Symbol(symbol, _)) = &pair[0].kind
                && let ElementKind::Expr(Expr::Group(choices, _)) = &pair[1].kind
                && let [[Expr::Symbol(name, _)]] =
                    Vec::from_iter(choices.iter().map(Vec::as_slice))[..]
                && name.text.starts_with(char::is_lowercase)
                && matches!(self.find(symbol), Some(Meaning::Token(it)) if ast.tokens.get(it.index()).is_some_and(|it| it.ty.is_some()))
                && self.find(name).is_none()
                && !ast
                    .rules
                    .iter()
                    .flat_map(|it| &it.parameters)
                    .any(|it| it.text == name.text)
                && self.reported.insert(name.text.clone())
            {
                let message = format!("to name a value, write `{}={}`", name.text, symbol.text);
                self.reject(Diagnostic::error(name.loc, message), out);
            }
        }
    }

    pub(super) fn starts(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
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
            self.reject(
                Diagnostic::error(start.loc, format!("`{}` {problem}", start.text)),
                out,
            );
        }
        // The default is the first rule without parameters, preferably one that is not inlined. It
        // is also used after an error in `%start`, so that the stub which the macro then emits most
        // likely has the right type.
        if self.starts.is_empty() {
            let plain = (0..ast.rules.len()).filter(|&rule| {
                ast.rules[rule].parameters.is_empty() && self.definitions[rule] == rule
            });
            self.starts
                .extend(plain.min_by_key(|&rule| ast.rules[rule].inline));
            if self.starts.is_empty() && ast.starts.is_empty() && !ast.incomplete {
                let problem = if ast.rules.is_empty() {
                    "no rules"
                } else {
                    "no rule without parameters to start at"
                };
                self.reject(
                    Diagnostic::error(ast.name.loc, format!("this grammar has {problem}")),
                    out,
                );
            }
        }
    }

    /// Reports unreachable rules, and `%inline` rules that are recursive and so cannot be expanded.
    pub(super) fn rule_graph(&mut self, ast: &Ast, out: &mut Vec<Diagnostic>) {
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
            if self.is_valid
                && !ast.incomplete
                && self.definitions[index] == index
                && rule.group.is_none()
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
        let inline: Vec<_> = (0..ast.rules.len())
            .filter(|&rule| ast.rules[rule].inline)
            .take(limits::RULES)
            .collect();
        let number = |&rule: &u32| {
            inline
                .binary_search(&(rule as usize))
                .ok()
                .map(|found| found as u32)
        };
        let among: Vec<_> = inline
            .iter()
            .map(|&rule| edges[rule].iter().filter_map(number).collect())
            .collect();
        for (at, (&rule, reached)) in inline.iter().zip(transitive_closure(&among)).enumerate() {
            self.inline[rule] = !reached.contains(at);
            if !self.inline[rule] && ast.rules[rule].group.is_none() {
                let name = &ast.rules[rule].name;
                let message = format!("`{}` is recursive, so it cannot be `%inline`", name.text);
                self.reject(Diagnostic::error(name.loc, message), out);
            }
        }
    }
}
