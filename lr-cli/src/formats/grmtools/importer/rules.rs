//! Translates the rules of a grmtools grammar. Alternatives that no sentence uses are left out,
//! with a warning unless `%expect-unused` names their rule.

use super::actions::Actions;
use super::translator::GrmtoolsTranslator;
use crate::formats::import::context::Context;
use crate::formats::import::imported::Imported;
use crate::formats::import::module::{Line, OutputAlternative, OutputRule};
use lr_generator::ast::Alternative;
use lr_generator::index::Loc;
use std::collections::HashSet;

impl GrmtoolsTranslator<'_> {
    pub(super) fn rules(
        &self,
        useful: &HashSet<Loc>,
        actions: &Actions,
        context: &Context,
        imported: &mut Imported,
    ) -> Vec<OutputRule> {
        let mut rules = Vec::new();
        let mut seen = HashSet::new();
        for rule in &self.ast.rules {
            let name = &rule.name.text;
            let (kept, dropped): (Vec<_>, Vec<_>) =
                (rule.alternatives.iter()).partition(|it| useful.contains(&it.loc));
            for alternative in dropped.iter().filter(|_| !self.file.unused.contains(name)) {
                let message =
                    format!("an alternative of `{name}` is left out, because no sentence uses it");
                imported.note(&self.origin(alternative.loc), message);
            }
            if kept.is_empty() {
                continue;
            }
            let ty = self
                .file
                .rule_types
                .get(name)
                .or(self.file.action_type.as_ref());
            let ty = ty.filter(|ty| *ty != "()" && actions.are_run && seen.insert(name));
            let text =
                self.symbols[name].clone() + &ty.map_or(String::new(), |it| format!(" -> {it}"));
            let head = Line {
                comments: self.file.comments[&rule.name.loc].clone(),
                origin: self.origin(rule.name.loc),
                ..Line::new(text)
            };
            let alternative = |it: &Alternative| OutputAlternative {
                action: actions.translate(self, it, context),
                ..self.alternative(it)
            };
            let alternatives = kept.into_iter().map(alternative).collect();
            rules.push(OutputRule { head, alternatives });
        }
        rules
    }

    /// Translates everything in an alternative except its action.
    fn alternative(&self, alternative: &Alternative) -> OutputAlternative {
        let symbols = alternative.elements.iter();
        let mut words: Vec<_> = symbols
            .map(|it| self.symbols[&it.to_string()].clone())
            .collect();
        if words.is_empty() {
            words.push("%empty".into());
        }
        let prec = alternative.prec.iter();
        words.extend(prec.map(|it| format!("%prec {}", self.symbols[&it.text])));
        OutputAlternative {
            comments: self.file.comments[&alternative.loc].clone(),
            origin: self.origin(alternative.loc),
            words,
            ..OutputAlternative::default()
        }
    }
}
