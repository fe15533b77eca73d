//! `lr parse`: the tree of a text, its tokens, or its errors.

use crate::commands::derivation::{Derivation, Step, StepId};
use crate::commands::run::Outcome;
use crate::commands::tokens;
use crate::interpreter;
use crate::output::layout::{Node, tree};
use crate::output::render;
use crate::output::syntax_tree::{self, Format};
use crate::source::Source;
use lr_generator::grammar::{Grammar, Kinds, Origin};
use lr_generator::index::Terminal;
use lr_runtime::__private::{Problem, Tables};
use lr_runtime::{Error, Span};

/// As many as are worth reading.
const ERRORS: usize = 100;

pub struct Job<'a> {
    pub grammar: &'a Grammar,
    pub tables: &'static Tables,
    pub input: &'a Source,
}

impl Job<'_> {
    /// The tree that is shown. A list or a group has no node, so a long list is flat.
    fn draw(&self, derivation: &Derivation) -> String {
        let (mut nodes, mut roots) = (Vec::<Node>::new(), Vec::new());
        let mut pending: Vec<(StepId, Option<usize>)> = derivation
            .stack
            .iter()
            .rev()
            .map(|&it| (it, None))
            .collect();
        while let Some((step, parent)) = pending.pop() {
            let (name, children) = match &derivation.steps[step.0] {
                Step::Token(terminal, span) => (self.token(*terminal, *span), None),
                Step::Supplied(symbol) => (self.grammar.written(*symbol).into(), None),
                Step::Phrase {
                    production,
                    children,
                    readings,
                } => {
                    let lhs = &self.grammar.nonterminals[self.grammar.productions[*production].lhs];
                    let has_node = matches!(lhs.origin, Origin::Rule(_));
                    let above = if has_node { Some(nodes.len()) } else { parent };
                    pending.extend(children.iter().rev().map(|&it| (it, above)));
                    if !has_node {
                        continue;
                    }
                    let name = match readings {
                        1 => lhs.name.clone(),
                        _ => format!("{} (the first of {readings} merged readings)", lhs.name),
                    };
                    (name, Some(Vec::new()))
                }
            };
            let number = nodes.len();
            let siblings = parent.and_then(|it| nodes[it].children.as_mut());
            siblings.unwrap_or(&mut roots).push(number);
            nodes.push(Node { name, children });
        }
        roots.iter().map(|&root| tree(&nodes, root, "")).collect()
    }

    fn token(&self, terminal: Terminal, span: Span) -> String {
        let written = &self.grammar.terminals[terminal].written;
        match format!("{:?}", &self.input.text[span.start..span.end]) {
            text if text == *written || text == "\"\"" => written.clone(),
            text => format!("{written} {text}"),
        }
    }

    fn show(&self, errors: impl IntoIterator<Item = (Span, String)>, outcome: &mut Outcome) {
        for (span, message) in errors.into_iter().take(ERRORS) {
            outcome.messages += &render::error_at(self.input, span.into(), &message);
            outcome.failed = true;
        }
    }

    /// The error is that of a wrong call if the text needs a `%scan`.
    fn words(&self, error: &Error) -> Result<(Span, String), String> {
        if !Problem::is_bad_length(error) {
            return Ok((error.span(), error.to_string()));
        }
        let (line, column) = self.input.position(error.span().start);
        Err(format!(
            "the token at {}:{line}:{column} has a `%scan`, which is Rust code, and `lr` compiles nothing",
            self.input.path
        ))
    }

    pub fn tree(&self, outcome: &mut Outcome) -> Result<(), String> {
        let text = &self.input.text;
        let mut derivation = Derivation::default();
        let Err(first) = interpreter::text_parser(self.tables, &mut derivation).parse(text) else {
            outcome.output += &self.draw(&derivation);
            return Ok(());
        };
        self.words(&first)?;
        let all = interpreter::text_parser(self.tables, ())
            .max_errors(ERRORS)
            .repair(text)
            .errors;
        // From a `%scan` on, the tokens are not known.
        let errors = all.iter().map_while(|error| self.words(error).ok());
        self.show(errors, outcome);
        Ok(())
    }

    /// The tree that `%tree` gives, which there is for any text.
    pub fn syntax_tree(
        &self,
        kinds: &Kinds,
        format: Format,
        outcome: &mut Outcome,
    ) -> Result<(), String> {
        let tree = interpreter::text_tree(self.tables, kinds, &self.input.text);
        let errors = tree.errors().iter().map(|error| self.words(error));
        self.show(errors.collect::<Result<Vec<_>, _>>()?, outcome);
        outcome.output += &syntax_tree::write(&tree, &self.input.text, format);
        Ok(())
    }

    pub fn tokens(&self, outcome: &mut Outcome) -> Result<(), String> {
        let text = &self.input.text;
        let mut errors = Vec::new();
        let (mut offset, mut line, mut column) = (self.input.line(0).1.start, 1, 1);
        for read in tokens::read(self.tables, text, interpreter::no_scan) {
            if let Some(problem) = read.problem {
                errors.push(self.words(&problem.error(self.tables, text, read.span))?);
            } else if read.terminal == self.tables.sizes.unknown() {
                errors.push((read.span, "no token begins with this".into()));
            } else {
                // Counted from the last token, since a line may be as long as the text.
                for character in text[offset.min(read.span.start)..read.span.start].chars() {
                    (line, column) = if character == '\n' {
                        (line + 1, 1)
                    } else {
                        (line, column + 1)
                    };
                }
                offset = read.span.start;
                outcome.output +=
                    &format!("{line}:{column} {}\n", self.token(read.terminal, read.span));
            }
        }
        self.show(errors, outcome);
        Ok(())
    }
}
