//! Lowers the declarations: `%token`, `%shift`, `%fallback`, `%avoid_insert`, `%insert`, `%recover`
//! and `%merge`.
//!
//! Each method resolves the symbols that a declaration names, checks that they are of the right
//! kind, and records the result in the grammar or in its semantics.

use super::lowering::Lowering;
use super::names::Meaning;
use super::term::Scope;
use crate::ast::{Action, Name, Ref, Shift, quoted};
use crate::bitset::BitSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Origin, ShiftDirective, Symbol, TerminalInfo};
use crate::index::{Nonterminal, Terminal};
use crate::semantics::{Parameter, Signature};

impl Lowering<'_> {
    /// Creates a terminal for each token, followed by the end of input and `error`.
    pub(super) fn terminals(&mut self) {
        for (token, text) in self.ast.tokens.iter().zip(self.ast.fixed_texts()) {
            let name = token.name.as_ref().map(|name| name.text.clone());
            let alias = token.alias.as_ref().map(|alias| alias.text.as_str());
            let info = TerminalInfo {
                written: alias.map(quoted).or(name.clone()).unwrap_or_default(),
                label: alias
                    .or(token.display_name.as_deref())
                    .or(name.as_ref().map(|name| name.trim_start_matches("r#")))
                    .unwrap_or_default()
                    .into(),
                has_display_name: alias.is_none() && token.display_name.is_some(),
                text,
                name,
                ty: token
                    .ty
                    .as_ref()
                    .and_then(|ty| self.written_type(ty, &Scope::default()).ty()),
                ..TerminalInfo::default()
            };
            self.grammar.terminals.push(info);
        }
        if let Some(lexer) = &self.ast.lexer {
            let entries = lexer
                .entries
                .iter()
                .filter(|it| it.matcher.is_for_line_breaks());
            let newline = lexer.indent.as_ref().map(|it| it.terminals[0]);
            for terminal in entries.filter_map(|it| it.terminal()).chain(newline) {
                self.grammar.terminals[terminal].is_line_break = true;
            }
        }
        for (written, label) in [("$end", "end of input"), ("error", "error")] {
            let info = TerminalInfo {
                written: written.into(),
                label: label.into(),
                ..TerminalInfo::default()
            };
            self.grammar.terminals.push(info);
        }
        for (info, level) in self
            .grammar
            .terminals
            .iter_mut()
            .zip(&self.names.token_levels)
        {
            info.level = *level;
        }
    }

    /// Resolves a symbol that `declaration` requires to be one of the user's tokens.
    pub(super) fn terminal(&mut self, symbol: &Ref, declaration: &str) -> Option<Terminal> {
        match self.names.find(symbol)? {
            Meaning::Token(terminal) if terminal < self.grammar.end() => Some(terminal),
            _ => {
                let message = format!(
                    "`{declaration}` takes tokens, and `{}` is not one",
                    symbol.text
                );
                self.report(Diagnostic::error(symbol.loc, message));
                None
            }
        }
    }

    pub(super) fn shift_directive(&mut self, shift: &Shift) -> ShiftDirective {
        let count = self.grammar.terminals.len();
        let mut terminals = BitSet::of(count, (0..count).filter(|_| shift.tokens.is_empty()));
        for token in &shift.tokens {
            if let Some(terminal) = self.terminal(token, "%shift") {
                terminals.insert(terminal.index());
            }
        }
        ShiftDirective {
            terminals,
            loc: shift.loc,
        }
    }

    pub(super) fn fallbacks(&mut self) {
        for (keyword, target) in &self.ast.fallbacks {
            let from = self.terminal(keyword, "%fallback");
            let to = self.terminal(target, "%fallback");
            let (Some(from), Some(to)) = (from, to) else {
                continue;
            };
            let terminals = &self.grammar.terminals;
            let chain: Vec<_> =
                std::iter::successors(Some(to), |&next| terminals[next].fallback).collect();
            let problem = if terminals[from].fallback.is_some() {
                "has a fallback already"
            } else if chain.contains(&from) {
                "would fall back on itself: fallbacks cannot form a cycle"
            } else {
                self.grammar.terminals[from].fallback = Some(to);
                continue;
            };
            self.report(Diagnostic::error(
                keyword.loc,
                format!("`{}` {problem}", keyword.text),
            ));
        }
    }

    pub(super) fn avoided_insertions(&mut self) {
        for token in &self.ast.avoided_insertions {
            if let Some(terminal) = self.terminal(token, "%avoid_insert")
                && std::mem::replace(&mut self.grammar.terminals[terminal].avoids_insertion, true)
            {
                let message = format!("`%avoid_insert` names `{}` twice", token.text);
                self.report(Diagnostic::warning(token.loc, message));
            }
        }
    }

    /// Lowers `%insert` and `%recover`, whose actions make the values of symbols that recovery
    /// inserts.
    pub(super) fn placeholders(&mut self) {
        for (symbol, action) in &self.ast.inserts {
            if let Some(terminal) = self.terminal(symbol, "%insert") {
                self.placeholder(Symbol::Terminal(terminal), symbol, action);
            }
        }
        for (symbol, action) in &self.ast.recovers {
            match self.names.find(symbol) {
                Some(Meaning::Rule(rule))
                    if !self.names.inline[rule] && self.ast.rules[rule].parameters.is_empty() =>
                {
                    let term = self.plain_rule(rule);
                    let nonterminal = self.nonterminal(term);
                    self.placeholder(Symbol::Nonterminal(nonterminal), symbol, action);
                }
                Some(_) => {
                    let message =
                        "`%recover` takes a rule that has no parameters and is not `%inline`";
                    self.report(Diagnostic::error(symbol.loc, message));
                }
                None => {}
            }
        }
    }

    pub(super) fn merges(&mut self) {
        for (number, (symbol, names, action)) in self.ast.merges.iter().enumerate() {
            let is_repeated = self.ast.merges[..number]
                .iter()
                .any(|(other, ..)| other.text == symbol.text);
            let rule = match self.names.find(symbol) {
                Some(Meaning::Rule(rule)) if !self.names.inline[rule] && !is_repeated => rule,
                Some(_) => {
                    let message =
                        "`%merge` takes a rule that is not `%inline`, and has no other `%merge`";
                    self.report(Diagnostic::error(symbol.loc, message));
                    continue;
                }
                None => continue,
            };
            for lhs in Nonterminal::up_to(self.grammar.nonterminals.len()) {
                let info = &self.grammar.nonterminals[lhs];
                if info.origin != Origin::Rule(rule) {
                    continue;
                }
                let result = info.ty;
                let ty = result.unwrap_or_else(|| self.tuple_type(Vec::new()));
                let parameter = |(position, name): (usize, &Name)| Parameter {
                    position,
                    name: (name.text != "_").then(|| name.clone()),
                    optional: true,
                    ty,
                    deferred: None,
                };
                let action = self.add_action(Signature {
                    action: action.clone(),
                    parameters: names.iter().enumerate().map(parameter).collect(),
                    result,
                    ..Signature::default()
                });
                self.semantics.merges.push((lhs, action));
            }
        }
    }

    fn placeholder(&mut self, symbol: Symbol, written: &Ref, action: &Action) {
        if self
            .semantics
            .placeholders
            .iter()
            .any(|&(other, _)| other == symbol)
        {
            return self.report(Diagnostic::error(
                written.loc,
                format!("`{}` is given a value twice", written.text),
            ));
        }
        let result = self.grammar.type_of(symbol);

        let signature = Signature {
            action: action.clone(),
            result,
            ..Signature::default()
        };
        let action = self.add_action(signature);
        self.semantics.placeholders.push((symbol, action));
    }
}
