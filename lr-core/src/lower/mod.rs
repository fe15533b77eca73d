//! From the grammar as written to plain BNF: names are resolved, and lists, groups, parameters, inlined rules
//! and mid-rule actions are written out. Nothing after this stage knows of them.

mod alternative;
mod checks;
mod expand;
mod names;
mod terms;
mod types;

use crate::ast::{Action, Ast, Ref, Use};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalInfo, Origin, ProductionInfo, Symbol, TerminalInfo};
use crate::index::{ActionId, Loc, Nonterminal, Terminal, TypeId};
use crate::intern::{Interner, Map};
use crate::limits::{self, Budget};
use crate::semantics::{Semantics, Signature};
use names::{Meaning, Names};
use std::collections::VecDeque;
use terms::{Scope, Term, TermId, TermInfo};

pub struct Lowered {
    pub grammar: Grammar,
    pub semantics: Semantics,
    /// The grammar is the one that was written, so its automaton means something.
    pub whole: bool,
    /// A parser for it could reduce for ever.
    pub loops: bool,
}

struct Lowering<'a> {
    ast: &'a Ast,
    names: Names,
    diagnostics: &'a mut Vec<Diagnostic>,
    grammar: Grammar,
    semantics: Semantics,
    type_names: Interner<String>,
    terms: Interner<Term>,
    term_infos: Vec<TermInfo>,
    /// Terms whose nonterminals have no productions yet, each with the rule that asked for it.
    pending: VecDeque<(TermId, usize)>,
    mid_rules: Map<(ActionId, Vec<Symbol>), Nonterminal>,
    /// Each with the index of its rule, by which they are put in order.
    productions: Vec<(usize, ProductionInfo)>,
    /// The rule being lowered.
    current: usize,
    inline_depth: usize,
    size: Budget,
    /// A limit was passed, so nothing more is expanded.
    halted: bool,
}

pub fn lower(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let names = Names::declare(ast, diagnostics);
    let mut lowering = Lowering {
        ast,
        names,
        diagnostics,
        grammar: Grammar {
            levels: ast.levels.clone(),
            ..Grammar::default()
        },
        semantics: Semantics::default(),
        type_names: Interner::default(),
        terms: Interner::default(),
        term_infos: Vec::new(),
        pending: VecDeque::new(),
        mid_rules: Map::default(),
        productions: Vec::new(),
        current: 0,
        inline_depth: 0,
        size: Budget(limits::EXPANDED_SIZE),
        halted: false,
    };
    lowering.terminals();
    lowering.rules();
    lowering.fallbacks();
    lowering.supplies();
    let Lowering {
        mut grammar,
        semantics,
        names,
        halted,
        ..
    } = lowering;
    let whole = names.sound
        && !halted
        && !ast.incomplete
        && checks::drop_useless(&mut grammar, ast, diagnostics);
    let loops = whole && checks::loops(&grammar, diagnostics);
    checks::lookahead_features(&grammar, ast, diagnostics);
    Lowered {
        grammar,
        semantics,
        whole,
        loops,
    }
}

impl Lowering<'_> {
    /// Reports a diagnostic once, however many instances of its rule have it.
    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.halted
            && !self
                .diagnostics
                .iter()
                .rev()
                .take(64)
                .any(|earlier| *earlier == diagnostic)
        {
            self.diagnostics.push(diagnostic);
        }
    }

    fn halt(&mut self, problem: &str) {
        let name = self
            .ast
            .rules
            .get(self.current)
            .map_or(&self.ast.name, |rule| &rule.name);
        self.report(Diagnostic::error(
            name.loc,
            format!("`{}` {problem}", name.text),
        ));
        self.halted = true;
    }

    fn terminals(&mut self) {
        for token in &self.ast.tokens {
            let name = token.name.as_ref().map(|name| name.text.clone());
            let alias = token.alias.as_ref().map(|alias| alias.text.as_str());
            let info = TerminalInfo {
                written: alias
                    .map(crate::ast::quoted)
                    .or(name.clone())
                    .unwrap_or_default(),
                label: alias
                    .or(name.as_ref().map(|name| name.trim_start_matches("r#")))
                    .unwrap_or_default()
                    .into(),
                name,
                ty: token
                    .ty
                    .as_ref()
                    .and_then(|ty| self.written_type(ty, &Scope::default()).ty()),
                ..TerminalInfo::default()
            };
            self.grammar.terminals.push(info);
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

    fn rules(&mut self) {
        let ast = self.ast;
        self.new_nonterminal("$accept".into(), Origin::Helper, None, ast.name.loc);
        let mut plain = Vec::new();
        for (index, rule) in ast
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.parameters.is_empty())
        {
            self.current = index;
            let term = self.plain_rule(self.names.definitions[index]);
            let lhs = (!self.names.inline[index]).then(|| self.nonterminal(term));
            plain.push((index, rule, term, lhs));
        }
        // These are lowered part by part below, since yacc lets a rule be given in several.
        self.pending.clear();
        for start in self.names.starts.clone() {
            let term = self.plain_rule(start);
            let start = self.nonterminal(term);
            self.grammar.starts.push(start);
            let rhs = vec![Symbol::Nonterminal(start)];
            let loc = self.grammar.nonterminals[start].loc;
            self.productions.push((
                0,
                ProductionInfo {
                    lhs: Grammar::ACCEPT,
                    rhs,
                    loc,
                    ..ProductionInfo::default()
                },
            ));
        }
        for (index, rule, term, lhs) in plain {
            self.current = index;
            match lhs {
                Some(lhs) => self.define_rule(lhs, rule, &Scope::default()),
                // Even if nothing uses it, its actions are checked.
                None => _ = self.expand(term),
            }
        }
        while let Some((term, rule)) = self.pending.pop_front().filter(|_| !self.halted) {
            self.current = rule;
            self.define(term);
        }
        self.name_helpers();
        self.name_inlined();
        self.productions.sort_by_key(|production| production.0);
        self.grammar.productions = self
            .productions
            .drain(..)
            .map(|production| production.1)
            .collect::<Vec<_>>();
    }

    fn new_nonterminal(
        &mut self,
        name: String,
        origin: Origin,
        ty: Option<TypeId>,
        loc: Loc,
    ) -> Nonterminal {
        let display_name = match origin {
            Origin::Rule(rule) => self.ast.rules[rule].display_name.clone(),
            _ => None,
        };
        self.grammar.nonterminals.push(NonterminalInfo {
            name,
            display_name,
            origin,
            ty,
            loc,
        });
        if self.grammar.nonterminals.len() > limits::RULES {
            self.halt(&format!(
                "takes the grammar past the limit of {} rules",
                limits::RULES
            ));
        }
        Nonterminal::new(self.grammar.nonterminals.len() - 1)
    }

    fn token(&mut self, symbol: &Ref, declaration: &str) -> Option<Terminal> {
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

    fn fallbacks(&mut self) {
        for (keyword, target) in &self.ast.fallbacks {
            let (Some(from), Some(to)) = (
                self.token(keyword, "%fallback"),
                self.token(target, "%fallback"),
            ) else {
                continue;
            };
            let terminals = &self.grammar.terminals;
            let chain = std::iter::successors(Some(to), |&next| terminals[next].fallback)
                .collect::<Vec<_>>();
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

    fn supplies(&mut self) {
        for (symbol, action) in &self.ast.inserts {
            if let Some(terminal) = self.token(symbol, "%insert") {
                self.supply(Symbol::Terminal(terminal), symbol, action);
            }
        }
        for (symbol, action) in &self.ast.recovers {
            match self.names.find(symbol) {
                Some(Meaning::Rule(rule))
                    if !self.names.inline[rule] && self.ast.rules[rule].parameters.is_empty() =>
                {
                    let term = self.plain_rule(rule);
                    let nonterminal = self.nonterminal(term);
                    self.supply(Symbol::Nonterminal(nonterminal), symbol, action);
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

    fn supply(&mut self, symbol: Symbol, written: &Ref, action: &Action) {
        if self
            .semantics
            .supplies
            .iter()
            .any(|supply| supply.0 == symbol)
        {
            return self.report(Diagnostic::error(
                written.loc,
                format!("`{}` is given a value twice", written.text),
            ));
        }
        let result = self.grammar.type_of(symbol);
        let (parameters, arguments) = (Vec::new(), Vec::new());
        let signature = Signature {
            action: action.clone(),
            parameters,
            borrows: false,
            result,
            arguments,
        };
        let action = self.add_action(signature);
        self.semantics.supplies.push((symbol, action));
    }

    fn add_action(&mut self, mut signature: Signature) -> ActionId {
        if let Some(loc) = signature
            .action
            .find(Use::Result)
            .filter(|_| signature.result.is_none())
            && signature.arguments.is_empty()
        {
            let error =
                Diagnostic::error(loc, "there is no `$$` here, because no type is declared");
            self.report(error.help(
                "declare one with `-> Type`, after the rule's name or before a mid-rule action",
            ));
            signature.action.broken = true;
        }
        self.semantics.actions.push(signature);
        ActionId::new(self.semantics.actions.len() - 1)
    }
}
