//! The standard output of `lr check`: a one-line summary of each grammar, or with `--json` an
//! object that holds its conflicts, diagnostics and fixes. `docs/command.md` describes the keys.

use crate::analysis::Checked;
use crate::source::Source;
use crate::source::edits::{Edit, edits};
use crate::source::unit::Unit;
use lr_generator::diagnostic::{Severity, count};
use lr_generator::explain::{Derivation, Explainer, Fix, LossyFix, Tree};
use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::table::{Conflict, ConflictCounts, ConflictKind};
use lr_generator::{Built, Compiled, Diagnostic, limits};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::fmt::Display;

/// Names the algorithm, and counts the states and conflicts.
pub fn summary(compiled: &Compiled) -> String {
    let Some(built) = &compiled.built else {
        return "no table".into();
    };
    let ConflictCounts {
        shift_reduce,
        reduce_reduce,
    } = built.counts;
    let states = count(built.table.resolved.states.len(), "state");
    let conflicts = match built.counts.total() {
        0 => "no conflicts".into(),
        _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
    };
    format!("{}, {states}, {conflicts}", compiled.algorithm.title())
}

/// Writes symbols, derivations and conflicts as JSON.
///
/// Symbols have the names that messages give them. The exception is a token whose alias is also the
/// name of another symbol: it keeps its quotes, so that the two can be told apart.
struct JsonWriter<'a> {
    grammar: &'a Grammar,
    /// How many symbols have each name.
    uses: HashMap<&'a str, usize>,
}

impl<'a> JsonWriter<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut uses = HashMap::new();
        let labels = grammar.terminals.iter().map(|info| &info.label);
        let names = grammar.nonterminals.iter().map(|info| &info.name);
        for name in labels.chain(names) {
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

    /// The nodes are written as a flat list, because many JSON readers limit the depth of nesting.
    fn derivation(&self, derivation: &Derivation) -> Value {
        let node = |node: &Tree| match node {
            Tree::Leaf(symbol) => json!({ "symbol": self.of(*symbol) }),
            Tree::Node(production, children) => json!({
                "symbol": self.grammar.rule_name(*production),
                "rule": production.0,
                "children": children,
            }),
        };
        let nodes: Vec<_> = derivation.nodes.iter().map(node).collect();
        json!({
            "form": self.all(&derivation.form()),
            "dot": derivation.dot,
            "root": derivation.root,
            "nodes": nodes,
        })
    }

    fn conflict(&self, conflict: &Conflict, explainer: Option<&Explainer>) -> Value {
        let reduced = std::iter::once(conflict.reduce).chain(conflict.second_reduce);
        let mut object = json!({
            "kind": conflict.kind().to_string(),
            "state": conflict.state.0,
            "token": self.of(Symbol::Terminal(conflict.terminal)),
            "rules": reduced.map(|production| production.0).collect::<Value>(),
        });
        if let Some(explainer) = explainer {
            let example = explainer.example(conflict);
            let derivations = example.derivations.iter();
            object["example"] = self.all(&example.derivations[0].form()).into();
            object["dot"] = example.derivations[0].dot.into();
            object["ambiguous"] = example.ambiguous.into();
            object["prefix"] = self.all(&example.prefix).into();
            object["derivations"] = derivations.map(|one| self.derivation(one)).collect();
        }
        object
    }
}

/// Returns the conflicts as a JSON array. Each one is serialized as soon as it is built, because a
/// `Value` takes ten times the memory of its text.
fn conflicts(grammar: &Grammar, built: &Built, examples: bool) -> String {
    let writer = JsonWriter::new(grammar);
    let explainer = (examples && !built.counts.is_empty()).then(|| Explainer::new(grammar, built));
    let mut objects = Vec::new();
    for conflict in built.listed_conflicts(&ConflictKind::ALL) {
        let explainer = explainer
            .as_ref()
            .filter(|_| objects.len() < limits::EXAMPLES);
        objects.push(writer.conflict(&conflict, explainer).to_string());
    }
    format!("[{}]", objects.join(","))
}

fn fix(source: &Source, unit: &Unit, fix: &Fix) -> Value {
    let edit = |Edit { range, text }| {
        let (line, column) = source.position(range.start);
        let (end_line, end_column) = source.position(range.end);
        json!({
            "line": line,
            "column": column,
            "end_line": end_line,
            "end_column": end_column,
            "text": text,
        })
    };
    let edits = edits(&source.text, unit, fix).into_iter().map(edit);
    json!({ "message": fix.describe(&unit.ast), "edits": edits.collect::<Value>() })
}

/// Returns the line that `lr check --json` prints for one grammar.
pub fn json(
    source: &Source,
    unit: &Unit,
    Checked { compiled, findings }: &Checked,
    diagnostics: &[Diagnostic],
    examples: bool,
) -> String {
    let built = compiled.built.as_ref();
    let diagnostic = |diagnostic: &Diagnostic| {
        let (line, column) = source.position(unit.ranges[diagnostic.loc].start);
        json!({ "line": line, "column": column, "message": diagnostic.text() })
    };
    let of_severity = |severity| {
        let chosen = diagnostics.iter().filter(|one| one.severity == severity);
        chosen.map(diagnostic).collect::<Value>()
    };
    let number = |of: fn(&Built) -> usize| json!(built.map(of));
    let conflicts = built.map_or("[]".into(), |built| {
        conflicts(&compiled.grammar, built, examples)
    });
    let writer = JsonWriter::new(&compiled.grammar);
    let lossy = |LossyFix { edit, sentence }: &LossyFix| {
        let mut object = fix(source, unit, edit);
        object["sentence"] = sentence
            .iter()
            .map(|&it| writer.of(Symbol::Terminal(it)))
            .collect();
        object
    };
    let fixes = findings.fixes.iter().map(|it| fix(source, unit, it));
    let fields: [(&str, &dyn Display); 10] = [
        ("name", &json!(unit.ast.name.text)),
        ("algorithm", &json!(compiled.algorithm.keyword())),
        ("states", &number(|built| built.table.resolved.states.len())),
        ("shift_reduce", &number(|built| built.counts.shift_reduce)),
        ("reduce_reduce", &number(|built| built.counts.reduce_reduce)),
        ("conflicts", &conflicts),
        ("errors", &of_severity(Severity::Error)),
        ("warnings", &of_severity(Severity::Warning)),
        ("fixes", &fixes.collect::<Value>()),
        (
            "lost",
            &findings.losses.iter().map(lossy).collect::<Value>(),
        ),
    ];
    let fields = fields.map(|(key, value)| format!("\"{key}\":{value}"));
    format!("{{{}}}", fields.join(","))
}
