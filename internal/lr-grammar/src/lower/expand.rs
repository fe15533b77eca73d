//! Expands terms into sequences of plain symbols, and turns those into productions.
//!
//! Optionals, groups and `%inline` rules are expanded in place, so that `a b?` gives the two
//! productions `a` and `a b`. This avoids the conflicts that empty helper rules would cause. A list
//! becomes a left-recursive helper nonterminal. Each expansion records how its value is computed.

use super::bounds;
use super::fragment::{CartesianProduct, Fragment, PartialFragment};
use super::lowering::Lowering;
use super::term::{List, Scope, Term, TermId, ValueKind};
use crate::ast::{Alternative, Repeat, Rule};
use crate::grammar::{ProductionInfo, Symbol};
use crate::index::Nonterminal;
use crate::limits;
use crate::semantics::{DeferredValue, Recipe, Value};
use lr_tables::Label;
use std::rc::Rc;

impl Lowering<'_> {
    /// Returns a single expansion for `term`, which consists of the nonterminal that derives it.
    pub(super) fn helper(&mut self, term: TermId) -> Rc<[Fragment]> {
        let symbol = Symbol::Nonterminal(self.nonterminal(term));
        Rc::new([Fragment::of(
            symbol,
            self.term_infos[term].value_kind.ty().is_some(),
        )])
    }

    /// Returns every sequence of symbols that can replace the term where it is used.
    pub(super) fn expand(&mut self, id: TermId) -> Rc<[Fragment]> {
        if let Some(known) = &self.term_infos[id].expansion {
            return known.clone();
        }
        if self.inline_depth > 2 * limits::NESTING {
            self.halt(&format!(
                "nests inlined rules and groups more than {} deep",
                2 * limits::NESTING
            ));
        }
        self.inline_depth += 1;
        let valued = self.term_infos[id].value_kind.ty().is_some();
        let mut fragments = match self.terms.values[id].clone() {
            Term::Token(terminal) => vec![Fragment::of(Symbol::Terminal(terminal), valued)],
            Term::Bound(bound) => vec![Fragment {
                value: Some(Value::Bound(bound)),
                ..Fragment::default()
            }],
            Term::Unknown | Term::Word(_) => vec![Fragment::default()],
            _ if self.halted => vec![Fragment::default()],
            Term::Rule(rule, arguments) if self.names.inline[rule] => {
                let rule = &self.ast.rules[rule];
                let scope = Scope::new(rule, &arguments);
                let deferred = self.term_infos[id].deferred.clone();
                let mut fragments = Vec::new();
                for (number, alternative) in
                    self.alternatives_of(rule, &scope).into_iter().enumerate()
                {
                    fragments.extend(match &deferred {
                        Some(DeferredValue::Alternatives(actions)) => {
                            self.deferred_alternative(rule, alternative, &scope, (actions, number))
                        }
                        _ => self.alternative(rule, alternative, &scope),
                    });
                }
                fragments
            }
            Term::Rule(..) | Term::Repeat(_, Repeat::Plus) | Term::List(List::Separated1, ..) => {
                self.helper(id).to_vec()
            }
            Term::Repeat(inner, Repeat::Optional) => {
                let mut fragments = self.sequence(&[], |_| Value::None);
                fragments.extend(
                    self.sequence(&[inner], |partial| Value::Some(Box::new(partial.value(0)))),
                );
                fragments
            }
            Term::Repeat(inner, Repeat::Star) => {
                self.optional_list(id, Term::Repeat(inner, Repeat::Plus), None)
            }
            Term::List(list, element, separator) => {
                let last = (list == List::Trailing).then_some(separator);
                self.optional_list(id, Term::List(List::Separated1, element, separator), last)
            }
            Term::Group(choices) => choices
                .iter()
                .flat_map(|choice| self.choice(choice))
                .collect(),
        };
        self.inline_depth -= 1;
        if !valued {
            for fragment in &mut fragments {
                fragment.value = None;
            }
        }
        self.term_infos[id]
            .expansion
            .insert(fragments.into())
            .clone()
    }

    /// Expands a list that may be empty. The expansions are nothing, the non-empty `list`, and, if
    /// a trailing separator `last` is allowed, the list followed by it.
    fn optional_list(&mut self, outer: TermId, list: Term, last: Option<TermId>) -> Vec<Fragment> {
        let list = self.term(list, self.term_infos[outer].loc);
        self.term_infos[list].written_as.get_or_insert(outer);
        let mut fragments = self.sequence(&[], |_| Value::EmptyList);
        fragments.extend(self.sequence(&[list], |partial| partial.value(0)));
        if let Some(last) = last {
            fragments.extend(self.separated(&[list, last], Some(1), |partial| partial.value(0)));
        }
        fragments
    }

    /// Expands one alternative of a group. Its value is that of its only valued term, or else a
    /// tuple.
    fn choice(&mut self, terms: &[TermId]) -> Vec<Fragment> {
        let valued =
            |&at: &usize| matches!(self.term_infos[terms[at]].value_kind, ValueKind::Value(_));
        let valued: Vec<_> = (0..terms.len()).filter(valued).collect();
        self.sequence(terms, |partial| match valued[..] {
            [only] => partial.value(only),
            _ => Value::Tuple(valued.iter().map(|&at| partial.value(at)).collect()),
        })
    }

    /// Expands a sequence of terms. `value` computes the value of each expansion.
    fn sequence(
        &mut self,
        terms: &[TermId],
        value: impl Fn(&PartialFragment) -> Value,
    ) -> Vec<Fragment> {
        self.separated(terms, None, value)
    }

    /// Like [`Self::sequence`], but the term at the index `separator` is marked in the tree as the
    /// separator of a list.
    fn separated(
        &mut self,
        terms: &[TermId],
        separator: Option<usize>,
        value: impl Fn(&PartialFragment) -> Value,
    ) -> Vec<Fragment> {
        let mut product = CartesianProduct::new();
        for (at, &term) in terms.iter().enumerate() {
            let label = self.separator_label().filter(|_| separator == Some(at));
            self.append(&mut product, term, false, label);
        }
        if self.grammar.has_bounds {
            let names: Vec<_> = terms
                .iter()
                .map(|&it| self.term_infos[it].name.as_str())
                .collect();
            product
                .partials
                .iter_mut()
                .for_each(|it| bounds::resolve(it, &names));
        }
        let finish = |partial: PartialFragment| Fragment {
            value: Some(value(&partial)),
            ..partial.fragment
        };
        product.partials.into_iter().map(finish).collect()
    }

    /// Extends each sequence in `product` with each expansion of `term`. If `as_one_symbol` is
    /// set, or if there would be too many sequences, the nonterminal of the term is appended in
    /// place of its expansions.
    pub(super) fn append(
        &mut self,
        product: &mut CartesianProduct,
        term: TermId,
        as_one_symbol: bool,
        label: Option<Label>,
    ) {
        let mut parts = self.expand(term);
        if parts.is_empty() {
            return product.partials.clear();
        }
        // An inlined rule does not count towards the limit, because turning it into a helper
        // nonterminal would hide the precedence of its tokens.
        let optional = match self.terms.values[term] {
            Term::Rule(rule, _) if !self.ast.rules[rule].is_only_for_messages => 1,
            _ => parts.len(),
        };
        if as_one_symbol {
            parts = self.helper(term);
        } else if product.optional * optional > self.expansions {
            parts = self.helper(term);
            let helper = self.nonterminal(term);
            self.grammar.overflows.push(helper);
        } else {
            product.optional *= optional;
        }
        let size = |fragment: &Fragment| {
            fragment.symbols.len()
                + fragment.calls.len()
                + fragment.marks.len()
                + fragment.messages.len()
        };
        let copied = product
            .partials
            .iter()
            .map(|partial| size(&partial.fragment) + partial.values.len());
        let copied = copied.sum::<usize>() * (parts.len() - 1);
        let added = parts.iter().map(|part| size(part) + 1).sum::<usize>() * product.partials.len();
        if product.partials.len() * parts.len() > limits::INLINE_EXPANSIONS {
            self.halt(&format!(
                "has an alternative with more than {} expansions",
                limits::INLINE_EXPANSIONS
            ));
        } else if self.size.spend(copied + added).is_none() {
            self.halt(&format!(
                "takes the expanded grammar past {} symbols",
                limits::EXPANDED_SIZE
            ));
        }
        if self.halted {
            parts = Rc::new([Fragment::default()]);
        }
        if label.is_some() {
            parts = parts
                .iter()
                .map(|part| part.clone().labelled(label))
                .collect();
        }
        if parts.len() > 1 {
            let copies = |partial| std::iter::repeat_n(partial, parts.len());
            product.partials = std::mem::take(&mut product.partials)
                .into_iter()
                .flat_map(copies)
                .collect();
        }
        for (partial, part) in product.partials.iter_mut().zip(parts.iter().cycle()) {
            partial.push(part);
        }
    }

    /// Adds the productions of the nonterminal that derives a term.
    pub(super) fn define(&mut self, id: TermId) {
        let lhs = self.nonterminal(id);
        let (element, more) = match self.terms.values[id].clone() {
            Term::Rule(rule, arguments) if !self.names.inline[rule] => {
                let rule = &self.ast.rules[rule];
                let scope = Scope::new(rule, &arguments);
                for alternative in self.alternatives_of(rule, &scope) {
                    self.define_alternative(lhs, rule, alternative, &scope);
                }
                return;
            }
            Term::Repeat(element, Repeat::Plus) => (element, vec![id, element]),
            Term::List(List::Separated1, element, separator) => {
                (element, vec![id, separator, element])
            }
            _ => {
                for fragment in self.expand(id).iter() {
                    self.add_production(lhs, fragment.clone(), Vec::new());
                }
                return;
            }
        };
        let push = |list, element| Value::Push(Box::new(list), Box::new(element));
        let mut fragments = self.sequence(&[element], |partial| {
            push(Value::EmptyList, partial.value(0))
        });
        fragments.extend(
            self.separated(&more, (more.len() == 3).then_some(1), |partial| {
                push(partial.value(0), partial.value(more.len() - 1))
            }),
        );
        for fragment in fragments {
            self.add_production(lhs, fragment, Vec::new());
        }
    }

    pub(super) fn define_alternative(
        &mut self,
        lhs: Nonterminal,
        rule: &Rule,
        alternative: &Alternative,
        scope: &Scope,
    ) {
        for fragment in self.alternative(rule, alternative, scope) {
            self.add_production(lhs, fragment, Vec::new());
        }
    }

    /// Adds `fragment` as a production of `lhs`. For a mid-rule action, `context` has the symbols
    /// that come before it.
    pub(super) fn add_production(
        &mut self,
        lhs: Nonterminal,
        fragment: Fragment,
        context: Vec<Symbol>,
    ) {
        let Fragment {
            symbols: rhs,
            calls,
            value,
            prec,
            shift_directives,
            errok,
            dprec,
            marks,
            messages,
            loc,
        } = fragment;
        let last_terminal = rhs.iter().rev().find_map(|symbol| symbol.terminal());
        let info = &self.grammar.nonterminals[lhs];
        let recipe = Recipe {
            context,
            calls,
            value: value.filter(|_| info.ty.is_some()),
        };
        let level = prec.unwrap_or_else(|| self.grammar.terminals[last_terminal?].level);
        let loc = loc.unwrap_or(info.loc);
        if rhs.len() > limits::ALTERNATIVE_LENGTH {
            self.halt(&format!(
                "has an alternative of more than {} symbols",
                limits::ALTERNATIVE_LENGTH
            ));
        } else if self.productions.len() >= limits::PRODUCTIONS + self.grammar.starts.len() {
            self.halt(&format!(
                "takes the grammar past the limit of {} alternatives",
                limits::PRODUCTIONS
            ));
        }
        let production = ProductionInfo {
            lhs,
            rhs,
            level,
            shift_directives,
            errok,
            dprec,
            marks,
            messages,
            loc,
            recipe,
        };
        self.productions.push((self.current, production));
    }
}
