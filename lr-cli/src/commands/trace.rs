//! `lr trace`: the steps of a parse, its rightmost derivation, and its tree.

use crate::commands::derivation::{self, Derivation};
use crate::interpreter;
use crate::output::layout::{Node, dot_string, grid, tree};
use lr_generator::ast::Ast;
use lr_generator::diagnostic::nearest;
use lr_generator::grammar::Grammar;
use lr_generator::index::Terminal;
use lr_generator::{Compiled, Diagnostic};
use lr_runtime::Step;
use std::cell::RefCell;
use std::collections::VecDeque;

/// How many symbols of the stack, and of the input, a row shows.
const SHOWN: usize = 24;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    /// The steps, the derivation and the tree
    #[default]
    Text,
    /// The tree, for Graphviz
    Dot,
}

#[derive(Default)]
pub struct Run {
    rows: Vec<Vec<String>>,
    nodes: Vec<Node>,
    /// Each symbol on the stack, with the state over it.
    stack: Vec<(usize, usize)>,
    input: VecDeque<String>,
    accepted: bool,
    /// No token has been shifted since the last error.
    recovering: bool,
    /// The node of each step of the derivation, up to the last merge.
    merged: Vec<usize>,
    /// How many tokens the derivation had at the last row.
    shifted: usize,
    pub errors: Vec<String>,
}

fn terminal(grammar: &Grammar, word: &str) -> Option<Terminal> {
    let tokens = || Terminal::up_to(grammar.end().index()).zip(&grammar.terminals);
    let by_name =
        tokens().find(|(_, info)| info.written == word || info.name.as_deref() == Some(word));
    let by_label =
        || tokens().find(|(_, info)| info.label == word || info.label == format!("'{word}'"));
    by_name.or_else(by_label).map(|found| found.0)
}

fn terminals(grammar: &Grammar, words: &[String]) -> Result<Vec<Terminal>, String> {
    // One argument may hold several tokens.
    let split = |word: &'_ String| match terminal(grammar, word) {
        Some(_) => vec![word.clone()],
        None => word.split_whitespace().map(String::from).collect(),
    };
    let find = |word: String| {
        terminal(grammar, &word).ok_or_else(|| {
            let tokens = &grammar.terminals[..grammar.end().index()];
            let known = tokens
                .iter()
                .flat_map(|info| info.name.iter().chain([&info.label]))
                .map(String::as_str);
            let advice = nearest(&word, known)
                .map_or(String::new(), |meant| format!(": did you mean `{meant}`?"));
            format!("the grammar has no token `{word}`{advice}")
        })
    };
    words.iter().flat_map(split).map(find).collect()
}

impl Run {
    /// Returns `None` if the grammar cannot be run, which `diagnostics` then explain.
    pub fn new(
        ast: &Ast,
        compiled: &mut Compiled,
        words: &[String],
        repair: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>, String> {
        let Some(tables) = interpreter::tables(ast, compiled, diagnostics) else {
            return Ok(None);
        };
        let grammar = &compiled.grammar;
        let tokens = terminals(grammar, words)?;
        let mut run = Self {
            input: tokens
                .iter()
                .map(|&token| grammar.terminals[token].label.clone())
                .collect(),
            ..Self::default()
        };
        run.rows
            .push(["stack", "input", "action"].map(String::from).into());
        // A merge is one step of the trace, so only the values can tell what was in it.
        let derivation = RefCell::new(Derivation::default());
        let observer = (!tables.merged.is_empty()).then_some(&derivation);
        let parser = interpreter::observed_parser(tables, observer)
            .trace(|step| run.follow(grammar, &derivation.borrow(), step));
        let errors = match repair {
            true => parser.repair(tokens).errors,
            false => parser.recover(tokens).errors,
        };
        run.errors = errors
            .iter()
            .map(|error| format!("at token {}: {error}", error.span().start + 1))
            .collect();
        Ok(Some(run))
    }

    fn push(&mut self, name: &str, children: Option<Vec<usize>>, state: usize) {
        self.stack.push((self.nodes.len(), state));
        self.nodes.push(Node {
            name: name.into(),
            children,
        });
    }

    /// Puts the phrase on top of `derivation` in the place of its symbols and its tokens.
    fn merge(&mut self, grammar: &Grammar, derivation: &Derivation, state: usize) {
        for step in &derivation.steps[self.merged.len()..] {
            let (name, children) = match step {
                derivation::Step::Token(terminal, _) => {
                    (grammar.terminals[*terminal].label.clone(), None)
                }
                derivation::Step::Supplied(symbol) => (grammar.written(*symbol).into(), None),
                derivation::Step::Phrase {
                    production,
                    children,
                    ..
                } => (
                    grammar.rule_name(*production).into(),
                    Some(children.iter().map(|it| self.merged[it.0]).collect()),
                ),
            };
            self.merged.push(self.nodes.len());
            self.nodes.push(Node { name, children });
        }
        if let Some((top, under)) = derivation.stack.split_last() {
            self.stack.truncate(under.len());
            self.stack.push((self.merged[top.0], state));
        }
        self.input
            .drain(..self.input.len().min(derivation.tokens - self.shifted));
        self.recovering = false;
    }

    fn follow(&mut self, grammar: &Grammar, derivation: &Derivation, step: Step) {
        let hidden = self.stack.len().saturating_sub(SHOWN);
        let entries = self.stack[hidden..]
            .iter()
            .map(|&(node, state)| format!(" {} {state}", self.nodes[node].name));
        let stack = entries.fold(
            if hidden > 0 { "…" } else { "0" }.to_string(),
            |text, entry| text + &entry,
        );
        let input: String = self
            .input
            .iter()
            .take(SHOWN)
            .map(|name| format!("{name} "))
            .collect();
        let input = input
            + if self.input.len() > SHOWN {
                "…"
            } else {
                "$end"
            };
        let action = match step {
            Step::Shift { token, next, .. } => {
                // A keyword that fell back is shifted under another name. `error` is not in the
                // input.
                let is_error = std::mem::take(&mut self.recovering) && token == "error";
                let read = if is_error {
                    None
                } else {
                    self.input.pop_front()
                };
                self.push(token, None, next);
                if read.map_or(!is_error, |read| read == token) {
                    format!("shift {next}")
                } else {
                    format!("shift {next}, as {token}")
                }
            }
            Step::Reduce {
                rule, text, next, ..
            } => {
                let first = self.stack.len() - grammar.productions[rule].rhs.len();
                let children = self.stack.drain(first..).map(|entry| entry.0).collect();
                self.push(
                    &grammar.nonterminals[grammar.productions[rule].lhs].name,
                    Some(children),
                    next,
                );
                format!("reduce {rule}, {text}")
            }
            Step::Merge { rule, next, .. } => {
                self.merge(grammar, derivation, next);
                format!("merge the readings of {rule}")
            }
            Step::Accept { .. } => {
                self.accepted = true;
                "accept".into()
            }
            Step::Error { .. } => {
                self.recovering = true;
                "error".into()
            }
            Step::Pop { .. } => {
                format!(
                    "pop {}",
                    self.stack
                        .pop()
                        .map_or("", |entry| &self.nodes[entry.0].name)
                )
            }
            Step::Discard { .. } => {
                format!("discard {}", self.input.pop_front().unwrap_or_default())
            }
            Step::Insert { token, .. } => {
                self.input.push_front(token.into());
                format!("insert {token}")
            }
            Step::Recover { rule, next, .. } => {
                self.push(rule, None, next);
                format!("recover {rule}")
            }
            Step::Split {
                state,
                token,
                branches,
                ..
            } => format!("split state {state} into {branches} branches, on {token}"),
            Step::Die { state, token, .. } => format!(
                "the branch in state {state} dies, on {}",
                token.unwrap_or("?")
            ),
            other => other.to_string(),
        };
        self.shifted = derivation.tokens;
        self.rows.push(vec![stack, input, action]);
    }

    pub fn write(&self, format: Format) -> String {
        let root = self
            .stack
            .first()
            .map(|entry| entry.0)
            .filter(|_| self.accepted);
        match (format, root) {
            (Format::Text, None) => grid(&self.rows),
            (Format::Text, Some(root)) => {
                format!(
                    "{}\nRightmost derivation\n{}\nParse tree\n{}",
                    grid(&self.rows),
                    self.derivation(root),
                    tree(&self.nodes, root, "  ")
                )
            }
            // Without a tree, the pieces on the stack are drawn.
            (Format::Dot, _) => self.dot(),
        }
    }

    fn derivation(&self, root: usize) -> String {
        let mut form = vec![root];
        let mut text = format!("     {}\n", self.nodes[root].name);
        while let Some(at) = form
            .iter()
            .rposition(|&node| self.nodes[node].children.is_some())
        {
            form.splice(
                at..=at,
                self.nodes[form[at]].children.iter().flatten().copied(),
            );
            // A long form is shown around the place that changed.
            let shown = if form.len() > 4 * SHOWN {
                at.saturating_sub(SHOWN)..form.len().min(at + SHOWN)
            } else {
                0..form.len()
            };
            let mut names: Vec<_> = (shown.start > 0).then_some("…").into_iter().collect();
            names.extend(
                form[shown.clone()]
                    .iter()
                    .map(|&node| self.nodes[node].name.as_str()),
            );
            names.extend(
                (shown.end < form.len())
                    .then_some("…")
                    .or(form.is_empty().then_some("%empty")),
            );
            text += &format!("  => {}\n", names.join(" "));
        }
        text
    }

    fn dot(&self) -> String {
        let mut text =
            "digraph tree {\n  ordering = out;\n  node [shape = plaintext];\n".to_string();
        let mut pending: Vec<_> = self.stack.iter().rev().map(|entry| entry.0).collect();
        while let Some(node) = pending.pop() {
            let Node { name, children } = &self.nodes[node];
            let shape = if children.is_none() {
                ", shape = box"
            } else {
                ""
            };
            text += &format!("  {node} [label = \"{}\"{shape}];\n", dot_string(name));
            text.extend(
                children
                    .iter()
                    .flatten()
                    .map(|child| format!("  {node} -> {child};\n")),
            );
            pending.extend(children.iter().flatten().rev());
        }
        text + "}\n"
    }
}
