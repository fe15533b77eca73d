//! Lowers all the rules of a grammar.
//!
//! The rules without parameters come first, in source order. Lowering them queues helper
//! nonterminals and instances of rules with parameters, which are lowered until the queue is empty.

use super::lowering::Lowering;
use super::term::Scope;
use crate::grammar::{Grammar, Origin, ProductionInfo, Symbol};
use crate::sort;

impl Lowering<'_> {
    pub(super) fn rules(&mut self) {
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
            let definition = self.names.definitions[index];
            let term = self.plain_rule(definition);
            let lhs = (!self.names.inline[definition]).then(|| self.nonterminal(term));
            plain.push((index, rule, term, lhs));
        }
        // The rules queued so far are lowered one part at a time below, so that their productions
        // stay in source order.
        self.pending.clear();
        for start in self.names.starts.clone() {
            let term = self.plain_rule(start);
            let start = self.nonterminal(term);
            self.grammar.starts.push(start);
            let rhs = vec![Symbol::Nonterminal(start)];
            let loc = self.grammar.nonterminals[start].loc;
            let production = ProductionInfo {
                lhs: Grammar::ACCEPT,
                rhs,
                loc,
                ..ProductionInfo::default()
            };
            self.productions.push((0, production));
        }
        for (index, rule, term, lhs) in plain {
            self.current = index;
            match lhs {
                Some(lhs) => {
                    for alternative in &rule.alternatives {
                        self.define_alternative(
                            lhs,
                            self.names.head(ast, rule),
                            alternative,
                            &Scope::default(),
                        );
                    }
                }
                // An inlined rule is expanded even if nothing uses it, so that its actions are
                // checked.
                None => {
                    self.expand(term);
                }
            }
        }
        while let Some((term, rule)) = self.pending.pop_front().filter(|_| !self.halted) {
            self.current = rule;
            self.define(term);
        }
        self.name_helpers();
        self.name_inlined();
        let mut productions = std::mem::take(&mut self.productions);
        sort::by_key(&mut productions, |&(rule, _)| rule);
        self.grammar.productions = productions.into_iter().map(|(_, info)| info).collect();
    }
}
