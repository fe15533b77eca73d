//! The state that is shared while one grammar is lowered.
//!
//! [`Lowering`] holds the grammar and the semantics under construction. The other modules of this
//! stage each add the methods for one job to it.

use super::labels::Labels;
use super::names::Names;
use super::term::{Term, TermId, TermInfo};
use crate::ast::{Ast, Dialect, Use};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalInfo, Origin, ProductionInfo, Symbol};
use crate::index::{ActionId, Loc, Nonterminal, Terminal, TypeId};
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
    /// The spelling of each type in `semantics.types`, by which equal types are found.
    pub type_names: Interner<String>,
    pub terms: Interner<Term>,
    pub term_infos: Vec<TermInfo>,
    /// The terms that have a nonterminal but no productions yet, each with the index of the rule
    /// that it belongs to.
    pub pending: VecDeque<(TermId, usize)>,
    /// The nonterminal of each mid-rule action, for each sequence of symbols that comes before it.
    pub mid_rules: HashMap<(ActionId, Vec<Symbol>), Nonterminal>,
    /// Identifies each of `grammar.messages` by its location and its terminals.
    pub message_keys: Interner<(Loc, Vec<Terminal>)>,
    /// The productions so far, each with the index of its rule, by which they are finally sorted.
    pub productions: Vec<(usize, ProductionInfo)>,
    /// The index of the rule that is being lowered.
    pub current: usize,
    pub inline_depth: usize,
    /// Once an alternative has this many expansions, its further optionals and groups become helper
    /// nonterminals.
    pub expansions: usize,
    /// How many more symbols and calls expansion may produce.
    pub size: Budget,
    /// Whether a limit was exceeded, or another error makes it pointless to expand any more.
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
            message_keys: Interner::default(),
            productions: Vec::new(),
            current: 0,
            inline_depth: 0,
            // Replacing an optional by a helper nonterminal would change the value of an `@L` or
            // `@R` beside it, so such a grammar is expanded as far as possible.
            expansions: if has_bounds {
                limits::INLINE_EXPANSIONS
            } else {
                expansions
            },
            size: Budget(limits::EXPANDED_SIZE),
            halted: false,
        }
    }

    /// Reports a diagnostic, unless another instance of the same rule has just reported it.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let mut recent = self.diagnostics.iter().rev().take(64);
        if !self.halted && !recent.any(|earlier| *earlier == diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports that the current rule exceeds a limit, and stops expansion.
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
        // `$accept` does not count, since it is not one of the user's rules.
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
