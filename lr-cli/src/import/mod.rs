//! `lr import`: a yacc grammar as a token enum and a `grammar!`.

mod comments;
mod names;

use crate::rust;
use crate::source::Source;
use crate::unit::Unit;
use comments::harmless;
use lr_core::ast::{Action, Alternative, Ast, ElementKind, Expr, Ref};
use lr_core::index::Loc;
use lr_core::table::{ConflictCounts, ConflictKind};
use lr_core::{Compiled, Diagnostic};
use names::Names;
use std::collections::{HashMap, HashSet};

struct Importer<'a> {
    source: &'a Source,
    unit: &'a Unit,
    names: Names,
    /// The alternatives that some sentence uses.
    useful: HashSet<Loc>,
    /// What could not be carried over.
    notes: Vec<Diagnostic>,
}

pub fn write(source: &Source, unit: &Unit, diagnostics: &mut Vec<Diagnostic>) -> String {
    let compiled = lr_core::compile(&unit.ast, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return String::new();
    }
    let useful = compiled
        .grammar
        .productions
        .iter()
        .map(|production| production.loc)
        .collect();
    let mut importer = Importer {
        source,
        unit,
        names: Names::new(&unit.ast),
        useful,
        notes: Vec::new(),
    };
    let text = importer.file(&compiled);
    let notes: String = importer
        .notes
        .iter()
        .map(|note| format!("// Note: {}.\n", harmless(&note.message)))
        .collect();
    diagnostics.append(&mut importer.notes);
    format!(
        "// Imported from {}.\n{notes}\n{text}",
        harmless(&source.path)
    )
}

impl Importer<'_> {
    fn note(&mut self, loc: Loc, message: String) {
        self.notes.push(Diagnostic::warning(loc, message));
    }

    fn file(&mut self, compiled: &Compiled) -> String {
        let ast = &self.unit.ast;
        if !self.unit.ignored.is_empty() {
            self.note(
                ast.name.loc,
                format!("not carried over: {}", self.unit.ignored.join(", ")),
            );
        }
        if ast
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .any(|alternative| alternative.action.is_some())
        {
            self.note(
                ast.name.loc,
                "the actions are kept only as comments, and no token or rule has a type yet".into(),
            );
        }
        let mut declarations = self.declarations(ast);
        let rules = self.rules(ast);

        // Joining the parts of a rule or dropping the end marker can change the counts, so count
        // the result's.
        let imported = rust::read(&self.assemble(&declarations, &rules), &[]);
        let imported = imported
            .first()
            .map(|unit| lr_core::compile(&unit.ast, &mut Vec::new()));
        let built = imported.as_ref().unwrap_or(compiled).built.as_ref();
        let counts = built.map_or(ConflictCounts::default(), |built| built.counts);
        for (kind, declared) in ConflictKind::ALL
            .into_iter()
            .zip([ast.expect, ast.expect_rr])
        {
            let found = counts.of(kind);
            if found == 0 {
                continue;
            }
            let line = format!("{} {found};", kind.declaration());
            if declared.is_none_or(|(number, _)| number != found) {
                let message = format!(
                    "`{line}` is added, to accept the conflicts that yacc settles by default"
                );
                self.note(ast.name.loc, message);
            }
            declarations.push(line);
        }
        self.assemble(&declarations, &rules)
    }

    fn declarations(&self, ast: &Ast) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some((algorithm, _)) = ast.algorithm {
            lines.push(format!("%algorithm {};", algorithm.keyword()));
        }
        for level in &ast.levels {
            let members = self.written(&level.members);
            if !members.is_empty() {
                lines.push(format!("%{} {members};", level.associativity.keyword()));
            }
        }
        if !ast.starts.is_empty() {
            lines.push(format!("%start {};", self.written(&ast.starts)));
        }
        lines
    }

    fn assemble(&self, declarations: &[String], rules: &str) -> String {
        let name = names::parser(&self.unit.ast);
        let mut variants = String::new();
        let mut entries = String::new();
        for names::Entry { variant, alias } in &self.names.entries {
            variants += &format!("    {variant},\n");
            entries += &match alias {
                Some(alias) => format!("        {variant} {alias},\n"),
                None => format!("        {variant},\n"),
            };
        }
        let declarations: String = declarations
            .iter()
            .map(|line| format!("    {line}\n"))
            .collect();
        format!(
            "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]\n\
             #[derive(Clone, Copy, Debug, PartialEq, Eq)]\n\
             pub enum Token {{\n{variants}}}\n\n\
             lr_runtime::grammar! {{\n    pub struct {name};\n\n    \
             %token Token {{\n{entries}    }}\n{declarations}{rules}}}\n"
        )
    }

    /// The symbols, less the end marker.
    fn written(&self, symbols: &[Ref]) -> String {
        symbols
            .iter()
            .filter_map(|symbol| self.names.symbols.get(&symbol.text).cloned())
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn rules(&mut self, ast: &Ast) -> String {
        let mut order = Vec::new();
        let mut bodies = HashMap::<_, Vec<_>>::new();
        for rule in &ast.rules {
            let name = &rule.name.text;
            for alternative in &rule.alternatives {
                if !self.useful.contains(&alternative.loc) {
                    self.note(
                        alternative.loc,
                        format!(
                            "an alternative of `{name}` is left out, because no sentence uses it"
                        ),
                    );
                    continue;
                }
                if !bodies.contains_key(name) {
                    order.push(name);
                } else if order.last() != Some(&name)
                    && std::ptr::eq(alternative, &rule.alternatives[0])
                {
                    let message = format!(
                        "the parts of `{name}` are joined, \
                         which can change who wins a reduce/reduce conflict"
                    );
                    self.note(rule.name.loc, message);
                }
                let text = self.alternative(alternative);
                bodies.entry(name).or_default().push(text);
            }
        }
        let rule = |name: &String| {
            format!(
                "\n    {}\n        : {}\n        ;\n",
                self.names.symbols[name],
                bodies[name].join("\n        | ")
            )
        };
        order.into_iter().map(rule).collect()
    }

    fn alternative(&mut self, alternative: &Alternative) -> String {
        let mut words = Vec::new();
        for element in &alternative.elements {
            match &element.kind {
                ElementKind::MidRule(_, action) => words.push(self.action(action)),
                ElementKind::Expr(Expr::Symbol(symbol, _))
                    if self.names.symbols.contains_key(&symbol.text) =>
                {
                    words.push(self.names.symbols[&symbol.text].clone());
                }
                ElementKind::Expr(end) => self.note(
                    end.loc(),
                    "the end of input is left out of a rule: it always follows the start symbol"
                        .into(),
                ),
            }
        }
        if words.is_empty() {
            words.push("%empty".into());
        }
        if let Some(prec) = &alternative.prec
            && let Some(level) = self.names.symbols.get(&prec.text)
        {
            words.push(format!("%prec {level}"));
        }
        if let Some(action) = &alternative.action {
            words.push(self.action(action));
        }
        words.join(" ")
    }

    fn action(&self, action: &Action) -> String {
        let range = &self.unit.ranges[action.loc];
        comments::action(&self.source.text[range.start + 1..range.end - 1])
    }
}
