//! What `lr check` prints, besides the diagnostics.

use crate::source::{Source, Unit};
use lr_core::diagnostic::count;
use lr_core::explain::{Derivation, Explainer, Tree};
use lr_core::grammar::{Grammar, Symbol};
use lr_core::table::{Conflict, count_conflicts};
use lr_core::{Compiled, Diagnostic};
use serde_json::{Value, json};
use std::collections::HashMap;

pub fn summary(compiled: &Compiled) -> String {
    let Some(built) = &compiled.built else {
        return "no table".into();
    };
    let (shift_reduce, reduce_reduce) = count_conflicts(&built.conflicts);
    let states = count(built.table.settled.states.len(), "state");
    let conflicts = match built.conflicts.len() {
        0 => "no conflicts".into(),
        _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
    };
    format!("{}, {states}, {conflicts}", compiled.algorithm.title())
}

/// Names symbols as messages do, except that an alias keeps its quotes where it is also some symbol's name.
struct Names<'a> {
    grammar: &'a Grammar,
    uses: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut uses = HashMap::new();
        for name in grammar
            .terminals
            .iter()
            .map(|t| &t.label)
            .chain(grammar.nonterminals.iter().map(|n| &n.name))
        {
            *uses.entry(name.as_str()).or_default() += 1;
        }
        Self { grammar, uses }
    }

    fn of(&self, symbol: Symbol) -> &'a str {
        match symbol {
            Symbol::Terminal(terminal)
                if self.uses[self.grammar.terminals[terminal].label.as_str()] == 1 =>
            {
                &self.grammar.terminals[terminal].label
            }
            _ => self.grammar.written(symbol),
        }
    }

    fn all(&self, symbols: &[Symbol]) -> Vec<&'a str> {
        symbols.iter().map(|&symbol| self.of(symbol)).collect()
    }

    /// The nodes lie in one list, so that no reader meets a limit on nesting.
    fn derivation(&self, derivation: &Derivation) -> Value {
        let node = |node: &Tree| match node {
            Tree::Leaf(symbol) => json!({ "symbol": self.of(*symbol) }),
            Tree::Node(rule, children) => {
                json!({ "symbol": self.grammar.rule_name(*rule), "rule": rule.0, "children": children })
            }
        };
        let nodes: Vec<_> = derivation.nodes.iter().map(node).collect();
        json!({ "form": self.all(&derivation.form()), "dot": derivation.dot, "root": derivation.root, "nodes": nodes })
    }
}

pub fn json(
    source: &Source,
    unit: &Unit,
    compiled: &Compiled,
    diagnostics: &[Diagnostic],
    examples: bool,
) -> Value {
    let (grammar, built) = (&compiled.grammar, compiled.built.as_ref());
    let names = Names::new(grammar);
    let explainer = built
        .filter(|built| examples && !built.conflicts.is_empty())
        .map(|built| Explainer::new(grammar, built));
    let conflict = |(number, conflict): (usize, &Conflict)| {
        let mut object = json!({
            "kind": conflict.kind(),
            "state": conflict.state.0,
            "token": names.of(Symbol::Terminal(conflict.token)),
            "rules": std::iter::once(conflict.reduce).chain(conflict.rival).map(|rule| rule.0).collect::<Vec<_>>(),
        });
        if let Some(example) = explainer
            .as_ref()
            .filter(|_| number < lr_core::limits::EXAMPLES)
            .map(|explainer| explainer.example(conflict))
        {
            object["example"] = names.all(&example.derivations[0].form()).into();
            object["dot"] = example.derivations[0].dot.into();
            object["ambiguous"] = example.ambiguous.into();
            object["prefix"] = names.all(&example.prefix).into();
            object["derivations"] = example
                .derivations
                .iter()
                .map(|derivation| names.derivation(derivation))
                .collect();
        }
        object
    };
    let diagnostic = |diagnostic: &Diagnostic| {
        let start = unit.ranges[diagnostic.loc].start;
        let (line, bytes) = source.line(start);
        json!({ "line": line, "column": source.text[bytes.start..start].chars().count() + 1, "message": diagnostic.text() })
    };
    let counts = built.map(|built| count_conflicts(&built.conflicts));
    json!({
        "name": unit.ast.name.text,
        "algorithm": compiled.algorithm.keyword(),
        "states": built.map(|built| built.table.settled.states.len()),
        "shift_reduce": counts.map(|counts| counts.0),
        "reduce_reduce": counts.map(|counts| counts.1),
        "conflicts": built.iter().flat_map(|built| &built.conflicts).enumerate().map(conflict).collect::<Vec<_>>(),
        "errors": diagnostics.iter().filter(|one| one.is_error()).map(diagnostic).collect::<Vec<_>>(),
        "warnings": diagnostics.iter().filter(|one| !one.is_error()).map(diagnostic).collect::<Vec<_>>(),
    })
}
