//! Translates the rules of a LALRPOP file, with their types and conditions. lr's `%if` cannot match
//! a regular expression, so such a condition becomes a comparison with each argument in the file
//! that matches.

use super::translator::LalrpopTranslator;
use super::types::UNIT;
use crate::formats::import::module::{Line, Origin, OutputAlternative, OutputRule};
use crate::formats::lalrpop::reader::{Alternative, Condition, Rule, Terminal, Test};

impl LalrpopTranslator<'_> {
    pub(super) fn rules(&self) -> Vec<OutputRule> {
        let mut rules: Vec<_> = self.file.rules.iter().map(|it| self.rule(it)).collect();
        let origin = || Origin::Grammar(self.file.keyword.clone());
        rules.extend(self.shapes.take().iter().map(|it| it.rule(origin())));
        rules.extend(self.recovery_rule());
        rules
    }

    fn rule(&self, rule: &Rule) -> OutputRule {
        let ty = self.types.of_rule(rule);
        let mut text = if rule.inline { "%inline " } else { "" }.to_owned() + &rule.name;
        if !rule.parameters.is_empty() {
            text += &format!("<{}>", rule.parameters.join(", "));
        }
        if ty != UNIT {
            text += &format!(" -> {ty}");
        }
        let alternatives = rule.alternatives.iter();
        OutputRule {
            head: Line {
                comments: rule.comments.clone(),
                attributes: rule.cfgs.clone(),
                origin: Origin::Grammar(rule.range.clone()),
                text,
            },
            alternatives: alternatives
                .filter_map(|it| self.alternative(rule, it, &ty))
                .collect(),
        }
    }

    /// Returns `None` if the alternative has a condition that no argument satisfies.
    fn alternative(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        ty: &str,
    ) -> Option<OutputAlternative> {
        let (mut words, action) = self.action(rule, alternative, ty);
        if words.is_empty() {
            words.push("%empty".into());
        }
        if let Some(condition) = &alternative.condition {
            words.push(self.condition(condition)?);
        }
        Some(OutputAlternative {
            comments: alternative.comments.clone(),
            attributes: alternative.cfgs.clone(),
            origin: Origin::Grammar(alternative.range.clone()),
            words,
            action,
        })
    }

    fn condition(&self, condition: &Condition) -> Option<String> {
        let compare = |sign, text: &str| {
            let argument = self.tokens.written(&Terminal::Literal(text.into()));
            format!("{} {sign} {argument}", condition.parameter)
        };
        let tests = match &condition.test {
            Test::Equals(text) => vec![compare(
                if condition.is_negated { "!=" } else { "==" },
                text,
            )],
            Test::Matches(pattern) => (self.usage.words.iter())
                .filter(|word| pattern.is_match(word) != condition.is_negated)
                .map(|word| compare("==", word))
                .collect(),
        };
        (!tests.is_empty()).then(|| format!("%if {}", tests.join(" || ")))
    }
}
