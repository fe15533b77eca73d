//! `lr parse`: the tree of a text, its tokens, or its errors.

use crate::command::Outcome;
use crate::interpreter::{self, Observer};
use crate::layout::{Node, tree};
use crate::source::Source;
use crate::syntax_tree::{self, Format};
use crate::{render, tokens};
use lr_core::grammar::{Grammar, Kinds, Origin};
use lr_core::index::{Production, Terminal};
use lr_runtime::__private::{Problem, Tables};
use lr_runtime::{Error, Span};

/// As many as are worth reading.
const ERRORS: usize = 100;

pub struct Job<'a> {
    pub grammar: &'a Grammar,
    pub tables: &'static Tables,
    pub input: &'a Source,
}

/// Builds the tree. A list or a group has no node, so a long list is flat.
struct Builder<'a> {
    job: &'a Job<'a>,
    nodes: Vec<Node>,
    /// The nodes that have no parent yet.
    open: Vec<usize>,
    /// For each symbol on the stack, where its nodes begin in `open`.
    starts: Vec<usize>,
}

impl Builder<'_> {
    fn add(&mut self, name: String, children: Option<Vec<usize>>) {
        self.open.push(self.nodes.len());
        self.nodes.push(Node { name, children });
    }
}

impl Observer for Builder<'_> {
    fn shift(&mut self, terminal: Terminal, span: Span) {
        self.starts.push(self.open.len());
        self.add(self.job.token(terminal, span), None);
    }

    fn reduce(&mut self, production: Production) {
        let grammar = self.job.grammar;
        let info = &grammar.productions[production];
        let first = self
            .starts
            .drain(self.starts.len() - info.rhs.len()..)
            .next();
        let start = first.unwrap_or(self.open.len());
        self.starts.push(start);
        let lhs = &grammar.nonterminals[info.lhs];
        if let Origin::Rule(_) = lhs.origin {
            let children = self.open.split_off(start);
            self.add(lhs.name.clone(), Some(children));
        }
    }
}

impl Job<'_> {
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
        let mut builder = Builder {
            job: self,
            nodes: Vec::new(),
            open: Vec::new(),
            starts: Vec::new(),
        };
        let Err(first) = interpreter::text_parser(self.tables, &mut builder).parse(text) else {
            outcome.output.extend(
                builder
                    .open
                    .iter()
                    .map(|&root| tree(&builder.nodes, root, "")),
            );
            return Ok(());
        };
        self.words(&first)?;
        let context = &mut ();
        let all = interpreter::text_parser(self.tables, context)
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
