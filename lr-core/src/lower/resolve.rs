//! Makes terms of expressions. Equal terms share their helper nonterminals.

use super::lowering::Lowering;
use super::names::{Meaning, Names};
use super::term::{Scope, Term, TermId, TermInfo, Yield};
use crate::ast::{Expr, Repeat, Rule};
use crate::grammar::Origin;
use crate::index::{Loc, Nonterminal};
use crate::limits;

impl Lowering<'_> {
    pub(super) fn resolve(&mut self, expr: &Expr, scope: &Scope) -> TermId {
        let mut all = |exprs: &[Expr]| {
            exprs
                .iter()
                .map(|expr| self.resolve(expr, scope))
                .collect::<Vec<_>>()
        };
        let term = match expr {
            Expr::Symbol(symbol, arguments) => {
                if let Some(argument) = scope.find(&symbol.text) {
                    return argument;
                }
                let arguments = all(arguments);
                match self
                    .names
                    .find(symbol)
                    .filter(|&found| Names::arity(self.ast, found) == arguments.len())
                {
                    Some(Meaning::Token(terminal)) => Term::Token(terminal),
                    Some(Meaning::Rule(rule)) => Term::Rule(rule, arguments),
                    Some(Meaning::List(list)) => Term::List(list, arguments[0], arguments[1]),
                    None => Term::Unknown,
                }
            }
            Expr::Group(choices, _) => {
                Term::Group(choices.iter().map(|choice| all(choice)).collect())
            }
            Expr::Repeat(inner, repeat, _) => Term::Repeat(self.resolve(inner, scope), *repeat),
        };
        let id = self.term(term, expr.loc());
        self.term_infos[id].written_as = Some(id);
        id
    }

    pub(super) fn plain_rule(&mut self, rule: usize) -> TermId {
        self.term(Term::Rule(rule, Vec::new()), self.ast.rules[rule].name.loc)
    }

    pub(super) fn term(&mut self, term: Term, mut loc: Loc) -> TermId {
        if let Some(known) = self.terms.find(&term) {
            return TermId::new(known);
        }
        let parts = match &term {
            Term::Token(_) | Term::Unknown => Vec::new(),
            Term::Rule(rule, arguments) => {
                loc = self.ast.rules[*rule].name.loc;
                arguments.clone()
            }
            Term::Repeat(inner, _) => vec![*inner],
            Term::Group(choices) => choices.concat(),
            Term::List(_, element, separator) => vec![*element, *separator],
        };
        let depth = parts
            .iter()
            .map(|&part| self.term_infos[part].depth + 1)
            .max()
            .unwrap_or(0);
        let length: usize = parts
            .iter()
            .map(|&part| self.term_infos[part].name.len())
            .sum();
        if depth > limits::NESTING || length > limits::NAME_LENGTH {
            self.halt(&format!(
                "expands without end, or past the limit: \
                 a symbol may nest {} deep and be {} characters long",
                limits::NESTING,
                limits::NAME_LENGTH
            ));
            return self.term(Term::Unknown, loc);
        }
        let name = self.term_name(&term);
        let gives = self.term_yield(&term);
        self.term_infos.push(TermInfo {
            name,
            loc,
            gives,
            depth,
            written_as: None,
            nonterminal: None,
            expansion: None,
        });
        TermId::new(self.terms.intern(term))
    }

    fn term_name(&self, term: &Term) -> String {
        let join = |terms: &[TermId], between| {
            terms
                .iter()
                .map(|&term| self.term_infos[term].name.as_str())
                .collect::<Vec<_>>()
                .join(between)
        };
        match term {
            Term::Token(terminal) => self.grammar.terminals[*terminal].written.clone(),
            Term::Rule(rule, arguments) if arguments.is_empty() => {
                self.ast.rules[*rule].name.text.clone()
            }
            Term::Rule(rule, arguments) => {
                format!(
                    "{}<{}>",
                    self.ast.rules[*rule].name.text,
                    join(arguments, ", ")
                )
            }
            Term::Repeat(inner, repeat) => join(&[*inner], "") + ["?", "*", "+"][*repeat as usize],
            Term::Group(choices) => {
                let choices: Vec<_> = choices.iter().map(|choice| join(choice, " ")).collect();
                format!("({})", choices.join(" | "))
            }
            Term::List(list, element, separator) => {
                format!("{}<{}>", list.name(), join(&[*element, *separator], ", "))
            }
            Term::Unknown => "?".into(),
        }
    }

    fn term_yield(&mut self, term: &Term) -> Yield {
        match term {
            Term::Token(terminal) if *terminal == self.grammar.error() => {
                let ty = self.error_type();
                self.grammar.terminals[*terminal].ty = Some(ty);
                Yield::Hidden(ty)
            }
            Term::Token(terminal) => self.grammar.terminals[*terminal]
                .ty
                .map_or(Yield::Nothing, Yield::Value),
            Term::Rule(rule, arguments) => {
                let rule = &self.ast.rules[*rule];
                self.rule_yield(rule, &Scope::new(rule, arguments))
            }
            Term::Repeat(inner, repeat) => self.container(*inner, *repeat == Repeat::Optional),
            Term::List(_, element, _) => self.container(*element, false),
            Term::Group(choices) => {
                let yields: Vec<_> = choices
                    .iter()
                    .map(|choice| self.sequence_yield(choice))
                    .collect();
                match yields.iter().find(|&&gives| gives != yields[0]) {
                    _ if yields.contains(&Yield::Unknown) => Yield::Unknown,
                    Some(_) => Yield::Mixed,
                    None => yields[0],
                }
            }
            Term::Unknown => Yield::Unknown,
        }
    }

    pub(super) fn rule_yield(&mut self, rule: &Rule, scope: &Scope) -> Yield {
        if rule.broken {
            return Yield::Unknown;
        }
        rule.ty
            .as_ref()
            .map_or(Yield::Nothing, |ty| self.written_type(ty, scope))
    }

    /// The nonterminal that derives `term`. Its productions are written later.
    pub(super) fn nonterminal(&mut self, term: TermId) -> Nonterminal {
        let info = &self.term_infos[term];
        if let Some(known) = info.nonterminal {
            return known;
        }
        let (origin, rule) = match self.terms.values[term] {
            Term::Rule(rule, _) => (Origin::Rule(rule), rule),
            _ => (Origin::Helper, self.current),
        };
        let nonterminal =
            self.new_nonterminal(info.name.clone(), origin, info.gives.ty(), info.loc);
        self.term_infos[term].nonterminal = Some(nonterminal);
        self.pending.push_back((term, rule));
        nonterminal
    }

    pub(super) fn name_helpers(&mut self) {
        for info in &self.term_infos {
            if let (Some(nonterminal), Some(written)) = (info.nonterminal, info.written_as)
                && self.term_infos[written].nonterminal.is_none()
            {
                self.grammar.nonterminals[nonterminal].name = self.term_infos[written].name.clone();
            }
        }
    }

    pub(super) fn name_inlined(&mut self) {
        for (term, info) in self.terms.values.iter().zip(&self.term_infos) {
            if let (&Term::Rule(rule, _), Some(fragments)) = (term, &info.expansion)
                && self.names.inline[rule]
                && let Some(name) = self.ast.rules[rule].display_name.clone()
            {
                let expansions = fragments.iter().map(|fragment| fragment.symbols.clone());
                self.grammar
                    .inlined_names
                    .push((name, expansions.collect()));
            }
        }
    }
}
