//! Builds the imported module from the syntax tree of a yacc file, part by part, and verifies that
//! its table matches the original's.

use super::actions;
use super::symbols::{self, SymbolNames};
use crate::formats::import::imported::Imported;
use crate::formats::import::module::{Block, Line, Module, Origin, OutputAlternative, OutputRule};
use crate::formats::import::trial::Trial;
use crate::formats::import::yacc_family::{expect, token_enum, useful};
use lr_generator::Compiled;
use lr_generator::ast::{Action, Algorithm, Alternative, Ast, ElementKind, Expr, Ref};
use lr_generator::index::Loc;
use std::collections::HashSet;
use std::ops::Range;

pub struct YaccTranslator<'a> {
    pub text: &'a str,
    pub ast: &'a Ast,
    pub ranges: Vec<Range<usize>>,
    pub names: SymbolNames,
}

impl YaccTranslator<'_> {
    fn origin(&self, loc: Loc) -> Origin {
        Origin::Grammar(self.ranges[loc].clone())
    }

    pub fn module(&self, compiled: &Compiled, imported: &mut Imported) -> Module {
        let origin = self.origin(self.ast.name.loc);
        if !imported.grammar.ignored.is_empty() {
            let message = format!("not carried over: {}", imported.grammar.ignored.join(", "));
            imported.note(&origin, message);
        }
        if self.ast.alternatives().any(|(_, it)| it.action.is_some()) {
            let message =
                "the actions are kept only as comments, and no token or rule has a type yet";
            imported.note(&origin, message.into());
        }
        for loc in imported.grammar.predicates.clone() {
            let message = "lr has no predicates, so the import would take this alternative \
                           whether or not this one holds";
            imported.error(&self.origin(loc), message.into());
        }
        let entry = |symbols::TokenEntry { variant, alias }: &symbols::TokenEntry| Line {
            origin: origin.clone(),
            ..Line::new(
                alias
                    .as_ref()
                    .map_or(variant.clone(), |it| format!("{variant} {it}")),
            )
        };
        let entries = &self.names.entries;
        let rules = self.rules(&useful(compiled), imported);
        Module {
            preamble: vec![token_enum("Token", entries.iter().map(|it| &it.variant))],
            blocks: vec![Block {
                head: "%token Token".into(),
                entries: entries.iter().map(entry).collect(),
            }],
            header: Line {
                origin: origin.clone(),
                ..Line::new(format!("pub struct {}", symbols::parser(self.ast)))
            },
            declarations: self.declarations(&rules),
            rules,
            ..Module::default()
        }
    }

    /// Declares the expected conflicts, and reports an error if the module's table differs from
    /// that of the file.
    pub fn verify(&self, compiled: &Compiled, module: &mut Module, imported: &mut Imported) {
        let Some(built) = &compiled.built else {
            return;
        };
        if compiled.algorithm != Algorithm::Glr {
            expect(self.ast, built.counts, module, imported);
        }
        let trial = Trial::new(module, &[]);
        if trial.counts() == Some((built.table.resolved.states.len(), built.counts)) {
            return;
        }
        imported.adopt_errors(&trial);
        if !imported.has_failed() {
            let message = "the import has other states or conflicts than this grammar".into();
            imported.error(&module.header.origin, message);
        }
    }

    fn declarations(&self, rules: &[OutputRule]) -> Vec<String> {
        let ast = self.ast;
        let algorithm = ast
            .algorithm
            .map(|it| format!("%algorithm {};", it.0.keyword()));
        let mut lines = Vec::from_iter(algorithm);
        for level in &ast.levels {
            let keyword = level.associativity.keyword();
            lines.push(format!("%{keyword} {};", self.written(&level.members)));
        }
        let first = ast
            .rules
            .first()
            .map(|rule| &self.names.symbols[&rule.name.text]);
        if !ast.starts.is_empty() {
            lines.push(format!("%start {};", self.written(&ast.starts)));
        } else if first != rules.first().map(|rule| &rule.head.text) {
            lines.extend(first.map(|name| format!("%start {name};")));
        }
        for (rule, ..) in ast.merges.iter().filter(|_| self.is_glr()) {
            let name = &self.names.symbols[&rule.text];
            let is_kept = rules.iter().any(|rule| rule.head.text == *name);
            lines.extend(is_kept.then(|| format!("%merge {name} |_first, _second| {{}}")));
        }
        lines
    }

    fn is_glr(&self) -> bool {
        matches!(self.ast.algorithm, Some((Algorithm::Glr, _)))
    }

    fn written(&self, symbols: &[Ref]) -> String {
        let names = symbols
            .iter()
            .map(|it| self.names.symbols[&it.text].as_str());
        Vec::from_iter(names).join(" ")
    }

    /// Translates the rules. Alternatives of one nonterminal that are scattered over the file are
    /// not gathered, because their order resolves reduce/reduce conflicts.
    fn rules(&self, useful: &HashSet<Loc>, imported: &mut Imported) -> Vec<OutputRule> {
        let mut rules: Vec<OutputRule> = Vec::new();
        for (rule, alternative) in self.ast.alternatives() {
            let name = &rule.name.text;
            if !useful.contains(&alternative.loc) {
                let message =
                    format!("an alternative of `{name}` is left out, because no sentence uses it");
                imported.note(&self.origin(alternative.loc), message);
                continue;
            }
            let text = &self.names.symbols[name];
            let mut part = rules
                .pop_if(|it| it.head.text == *text)
                .unwrap_or(OutputRule {
                    head: Line {
                        origin: self.origin(rule.name.loc),
                        ..Line::new(text.clone())
                    },
                    alternatives: Vec::new(),
                });
            part.alternatives.push(self.alternative(alternative));
            rules.push(part);
        }
        rules
    }

    fn alternative(&self, alternative: &Alternative) -> OutputAlternative {
        let word = |element: &lr_generator::ast::Element| match &element.kind {
            ElementKind::MidRule(_, action) => self.action(action),
            ElementKind::Expr(Expr::Symbol(symbol, _)) => self.names.symbols[&symbol.text].clone(),
            ElementKind::Expr(_) => unreachable!("yacc has only symbols"),
        };
        let mut words: Vec<_> = alternative.elements.iter().map(word).collect();
        if words.is_empty() {
            words.push("%empty".into());
        }
        let prec = alternative.prec.as_ref();
        let prec = prec.map(|it| self.names.symbols[&it.text].as_str());
        // Under `%no-default-prec`, an alternative must not inherit the precedence of its tokens.
        // `%prec error` achieves that, because `error` has none.
        let prec =
            prec.or((self.ast.no_default_prec && self.has_level(alternative)).then_some("error"));
        words.extend(prec.map(|level| format!("%prec {level}")));
        let dprec = alternative.dprec.filter(|_| self.is_glr());
        words.extend(dprec.map(|(rank, _)| format!("%dprec {rank}")));
        words.extend(alternative.action.iter().map(|it| self.action(it)));
        OutputAlternative {
            words,
            origin: self.origin(alternative.loc),
            ..OutputAlternative::default()
        }
    }

    /// Whether any token of the alternative has a precedence.
    fn has_level(&self, alternative: &Alternative) -> bool {
        alternative.elements.iter().any(|element| {
            matches!(&element.kind, ElementKind::Expr(Expr::Symbol(it, _)) if self.names.has_level(&it.text))
        })
    }

    fn action(&self, action: &Action) -> String {
        let range = &self.ranges[action.loc];
        actions::action(&self.text[range.start + 1..range.end - 1])
    }
}
