//! An edit that may remove conflicts, and the words for it.

use crate::ast::{Algorithm, Ast, Dialect, Level, Ref};
use crate::diagnostic::list;
use crate::index::Loc;

#[derive(Clone, Default)]
pub struct Fix {
    /// Rules to inline, by their index in the AST.
    pub inline: Vec<usize>,
    pub levels: Vec<Level>,
    /// The levels go before those that the grammar has.
    pub loosest: bool,
    pub precs: Vec<Prec>,
    pub algorithm: Option<Algorithm>,
}

/// A `%prec` to give to an alternative.
#[derive(Clone)]
pub struct Prec {
    pub loc: Loc,
    pub alternative: String,
    pub level: String,
}

impl Fix {
    pub fn inlining(rules: Vec<usize>) -> Self {
        Self {
            inline: rules,
            ..Self::default()
        }
    }

    pub fn apply(&self, ast: &Ast) -> Ast {
        let mut ast = ast.clone();
        for &rule in &self.inline {
            ast.rules[rule].inline = true;
        }
        let at = if self.loosest { 0 } else { ast.levels.len() };
        ast.levels.splice(at..at, self.levels.iter().cloned());
        for alternative in ast.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if let Some(prec) = self.precs.iter().find(|prec| prec.loc == alternative.loc) {
                alternative.prec = Some(Ref {
                    text: prec.level.clone(),
                    loc: prec.loc,
                });
            }
        }
        if let Some(algorithm) = self.algorithm {
            ast.algorithm = Some((algorithm, ast.name.loc));
        }
        ast
    }

    pub fn describe(&self, ast: &Ast) -> String {
        let yacc = ast.dialect == Dialect::Yacc;
        let mut steps = Vec::new();
        if let Some(algorithm) = self.algorithm {
            let (name, title) = (algorithm.keyword(), algorithm.title());
            let bison = if yacc && algorithm <= Algorithm::Ielr {
                format!(" (in Bison, `%define lr.type {name}`)")
            } else {
                String::new()
            };
            let verb = if ast.algorithm.is_some() {
                "change the algorithm to"
            } else {
                "declare"
            };
            let effect = match algorithm.lookahead() {
                1 => format!("builds {title} tables"),
                tokens => format!("looks up to {tokens} tokens ahead"),
            };
            steps.push(format!(
                "{verb} `%algorithm {name};`{bison}, which {effect}"
            ));
        }
        if !self.inline.is_empty() {
            let names: Vec<_> = self
                .inline
                .iter()
                .map(|&rule| format!("`%inline {}`", ast.rules[rule].name.text))
                .collect();
            steps.push(format!(
                "write {} where the rule is defined, so that it is expanded where it is used",
                list(&names)
            ));
        }
        for Prec {
            alternative, level, ..
        } in &self.precs
        {
            steps.push(format!("add `%prec {level}` to `{alternative}`"));
        }
        if !self.levels.is_empty() {
            let place = match (ast.levels.is_empty(), self.loosest) {
                (true, _) => "",
                (false, true) => " before the other levels",
                (false, false) => " after the other levels",
            };
            let lines: String = self
                .levels
                .iter()
                .map(|level| format!("\n    {};", level.text()))
                .collect();
            steps.push(format!("declare{place} (later lines bind tighter):{lines}"));
        }
        steps.join(",\n  and ")
    }
}
