//! The state of the lowering, which the other modules of this stage add their methods to.

use super::kinds::Labels;
use super::names::Names;
use super::term::{Term, TermId, TermInfo};
use crate::ast::{Ast, Dialect, Use};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalInfo, Origin, ProductionInfo, Symbol};
use crate::index::{ActionId, Loc, Nonterminal, TypeId};
use crate::intern::Interner;
use crate::limits::{self, Budget};
use crate::semantics::{Semantics, Signature};
use std::collections::{HashMap, VecDeque};

pub struct Lowering<'a> {
    pub ast: &'a Ast,
    pub names: Names,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub grammar: Grammar,
    pub semantics: Semantics,
    pub labels: Labels,
    pub type_names: Interner<String>,
    pub terms: Interner<Term>,
    pub term_infos: Vec<TermInfo>,
    /// Terms whose nonterminals have no productions yet, each with the rule that asked for it.
    pub pending: VecDeque<(TermId, usize)>,
    pub mid_rules: HashMap<(ActionId, Vec<Symbol>), Nonterminal>,
    /// Each with the index of its rule, by which they are put in order.
    pub productions: Vec<(usize, ProductionInfo)>,
    /// The rule being lowered.
    pub current: usize,
    pub inline_depth: usize,
    /// Past so many expansions of an alternative, its optionals and groups become helpers.
    pub expansions: usize,
    pub size: Budget,
    /// A limit was passed, so nothing more is expanded.
    pub halted: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        ast: &'a Ast,
        expansions: usize,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let names = Names::declare(ast, diagnostics);
        let mut has_bounds = false;
        ast.each_mention(|symbol| {
            has_bounds |= symbol.text.starts_with('@') && ast.dialect == Dialect::Rust
        });
        Self {
            ast,
            names,
            diagnostics,
            grammar: Grammar {
                levels: ast.levels.clone(),
                has_bounds,
                ..Grammar::default()
            },
            semantics: Semantics::default(),
            labels: Labels::default(),
            type_names: Interner::default(),
            terms: Interner::default(),
            term_infos: Vec::new(),
            pending: VecDeque::new(),
            mid_rules: HashMap::new(),
            productions: Vec::new(),
            current: 0,
            inline_depth: 0,
            // A helper in the place of an optional would move the bounds beside it.
            expansions: if has_bounds {
                limits::INLINE_EXPANSIONS
            } else {
                expansions
            },
            size: Budget(limits::EXPANDED_SIZE),
            halted: false,
        }
    }

    /// Reports a diagnostic once, however many instances of its rule have it.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let mut recent = self.diagnostics.iter().rev().take(64);
        if !self.halted && !recent.any(|earlier| *earlier == diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn halt(&mut self, problem: &str) {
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

    pub(super) fn new_nonterminal(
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
        // `$accept` is none of the user's rules.
        if self.grammar.nonterminals.len() - 1 > limits::RULES {
            self.halt(&format!(
                "takes the grammar past the limit of {} rules",
                limits::RULES
            ));
        }
        Nonterminal::new(self.grammar.nonterminals.len() - 1)
    }

    pub(super) fn add_action(&mut self, mut signature: Signature) -> ActionId {
        if let Some(loc) = signature.action.find(Use::Result)
            && signature.result.is_none()
            && signature.arguments.is_empty()
            && !signature.is_deferred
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
