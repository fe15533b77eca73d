//! `lr trace`: parses a list of token names, and prints each step, the rightmost derivation and the
//! parse tree.
//!
//! The real driver runs with tracing on. Each [`Step`] that it reports becomes a row of the table,
//! while a [`ParseTree`] observes the same parse and supplies the symbols on the stack.

use crate::commands::parse_tree::{Node, NodeId, ParseTree};
use crate::interpreter;
use crate::output::layout::{self, dot_string, grid};
use lr_generator::ast::Ast;
use lr_generator::diagnostic::nearest;
use lr_generator::grammar::Grammar;
use lr_generator::index::Terminal;
use lr_generator::{Compiled, Diagnostic};
use lr_runtime::Step;
use std::cell::RefCell;
use std::collections::VecDeque;

/// The most symbols of the stack, and of the input, that one row shows.
const SYMBOLS_SHOWN: usize = 24;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum TraceFormat {
    /// The steps, the derivation and the tree
    #[default]
    Text,
    /// The tree, for Graphviz
    Dot,
}

/// A finished parse, with every step that it took.
pub struct Trace<'a> {
    table: StepTable<'a>,
    tree: ParseTree<'a>,
    pub errors: Vec<String>,
}

/// Records a row for each step of the parser: the stack, the remaining input and the action.
struct StepTable<'a> {
    grammar: &'a Grammar,
    rows: Vec<Vec<String>>,
    /// Each symbol on the stack, with the state above it, as of the last step. The tree's own stack
    /// is already one step further when a step is reported, and a row shows the stack before it.
    stack: Vec<(NodeId, usize)>,
    /// The names of the tokens that have not been shifted or discarded yet.
    input: VecDeque<String>,
    /// How many tokens had been shifted as of the last step.
    shifted: usize,
    accepted: bool,
}

/// Finds the terminal that a word on the command line names. Names take priority over aliases.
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

fn label<'a>(grammar: &'a Grammar, tree: &ParseTree, node: NodeId) -> &'a str {
    match tree.nodes[node.0] {
        Node::Token(terminal, _) => &grammar.terminals[terminal].label,
        Node::Placeholder(symbol) => grammar.written(symbol),
        Node::Nonterminal { production, .. } => grammar.rule_name(production),
    }
}

impl StepTable<'_> {
    fn record(&mut self, tree: &mut ParseTree, step: Step) {
        let (stack, input) = (self.show_stack(tree), self.show_input());
        let action = self.apply(tree, step);
        self.shifted = tree.tokens;
        self.rows.push(vec![stack, input, action]);
    }

    fn show_stack(&self, tree: &ParseTree) -> String {
        let hidden = self.stack.len().saturating_sub(SYMBOLS_SHOWN);
        let mut text = if hidden > 0 { "…" } else { "0" }.to_string();
        for &(node, state) in &self.stack[hidden..] {
            text += &format!(" {} {state}", label(self.grammar, tree, node));
        }
        text
    }

    fn show_input(&self) -> String {
        let end = if self.input.len() > SYMBOLS_SHOWN {
            "…"
        } else {
            "$end"
        };
        let names = self.input.iter().take(SYMBOLS_SHOWN).map(String::as_str);
        Vec::from_iter(names.chain([end])).join(" ")
    }

    /// Brings the stack up to date after a step that pushed one symbol and went to `state`.
    fn push_top(&mut self, tree: &ParseTree, state: usize) {
        if let Some((&top, below)) = tree.stack.split_last() {
            self.stack.truncate(below.len());
            self.stack.push((top, state));
        }
    }

    /// Updates the stack and the input, and returns the text of the row's action.
    fn apply(&mut self, tree: &mut ParseTree, step: Step) -> String {
        match step {
            Step::Shift { token, next, .. } => {
                // Every shift but that of `%end` has already pushed a node.
                if tree.stack.len() == self.stack.len() {
                    tree.push_end();
                }
                self.push_top(tree, next);
                // The `error` token does not come from the input, and a keyword that used its
                // `%fallback` is shifted under another name than it has there.
                let is_from_input = tree.tokens > self.shifted;
                match is_from_input && self.input.pop_front().is_none_or(|read| read == token) {
                    true => format!("shift {next}"),
                    false => format!("shift {next}, as {token}"),
                }
            }
            Step::Reduce {
                rule, text, next, ..
            } => {
                self.push_top(tree, next);
                format!("reduce {rule}, {text}")
            }
            Step::Merge { rule, next, .. } => {
                // The shifts and reductions inside a merge are not reported one by one.
                self.push_top(tree, next);
                let consumed = self.input.len().min(tree.tokens - self.shifted);
                self.input.drain(..consumed);
                format!("merge the readings of {rule}")
            }
            Step::Accept { .. } => {
                self.accepted = true;
                "accept".into()
            }
            Step::Error { .. } => "error".into(),
            Step::Pop { .. } => {
                let popped = self.stack.pop();
                // The tree is only told of popped symbols that have a value to drop.
                tree.stack.truncate(self.stack.len());
                let name = popped.map_or("", |(node, _)| label(self.grammar, tree, node));
                format!("pop {name}")
            }
            Step::Discard { .. } => {
                format!("discard {}", self.input.pop_front().unwrap_or_default())
            }
            Step::Insert { token, .. } => {
                self.input.push_front(token.into());
                format!("insert {token}")
            }
            Step::Recover { rule, next, .. } => {
                self.push_top(tree, next);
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
        }
    }
}

impl<'a> Trace<'a> {
    /// Parses the tokens that `words` name. Returns `None` if the grammar cannot be run, in which
    /// case `diagnostics` say why.
    pub fn new(
        ast: &Ast,
        compiled: &'a mut Compiled,
        words: &[String],
        repair: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>, String> {
        let Some(tables) = interpreter::tables(ast, compiled, diagnostics) else {
            return Ok(None);
        };
        let grammar = &compiled.grammar;
        let tokens = terminals(grammar, words)?;
        let name = |&token: &Terminal| grammar.terminals[token].label.clone();
        let mut table = StepTable {
            grammar,
            rows: vec![["stack", "input", "action"].map(String::from).into()],
            stack: Vec::new(),
            input: tokens.iter().map(name).collect(),
            shifted: 0,
            accepted: false,
        };
        let tree = RefCell::new(ParseTree::new(grammar));
        let parser = interpreter::observed_parser(tables, &tree)
            .trace(|step| table.record(&mut tree.borrow_mut(), step));
        let errors = match repair {
            true => parser.repair(tokens).errors,
            false => parser.recover(tokens).errors,
        };
        let errors = errors
            .iter()
            .map(|error| format!("at token {}: {error}", error.span().start + 1))
            .collect();
        let tree = tree.into_inner();
        Ok(Some(Self {
            table,
            tree,
            errors,
        }))
    }

    fn label(&self, node: NodeId) -> &str {
        label(self.table.grammar, &self.tree, node)
    }

    pub fn write(&self, format: TraceFormat) -> String {
        let root = self.table.stack.first().filter(|_| self.table.accepted);
        let describe = |node| {
            (
                self.label(node).into(),
                self.tree.children(node).map(Vec::from),
            )
        };
        match (format, root) {
            (TraceFormat::Text, None) => grid(&self.table.rows),
            (TraceFormat::Text, Some(&(root, _))) => format!(
                "{}\nRightmost derivation\n{}\nParse tree\n{}",
                grid(&self.table.rows),
                self.rightmost_derivation(root),
                layout::tree(root, "  ", describe)
            ),
            (TraceFormat::Dot, _) => self.dot(),
        }
    }

    fn rightmost_derivation(&self, root: NodeId) -> String {
        let mut form = vec![root];
        let mut text = format!("     {}\n", self.label(root));
        while let Some((at, children)) = form
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, &node)| Some((at, self.tree.children(node)?)))
        {
            form.splice(at..=at, children.iter().copied());
            // Of a long sentential form, only the part around the expanded symbol is shown.
            let shown = if form.len() > 4 * SYMBOLS_SHOWN {
                at.saturating_sub(SYMBOLS_SHOWN)..form.len().min(at + SYMBOLS_SHOWN)
            } else {
                0..form.len()
            };
            let mut names: Vec<_> = (shown.start > 0).then_some("…").into_iter().collect();
            names.extend(form[shown.clone()].iter().map(|&node| self.label(node)));
            names.extend((shown.end < form.len()).then_some("…"));
            names.extend(form.is_empty().then_some("%empty"));
            text += &format!("  => {}\n", names.join(" "));
        }
        text
    }

    /// Draws every subtree that is on the stack, so a parse that failed still has a picture.
    fn dot(&self) -> String {
        let mut text =
            "digraph tree {\n  ordering = out;\n  node [shape = plaintext];\n".to_string();
        let mut pending: Vec<_> = self.table.stack.iter().rev().map(|entry| entry.0).collect();
        while let Some(node) = pending.pop() {
            let children = self.tree.children(node);
            let shape = if children.is_none() {
                ", shape = box"
            } else {
                ""
            };
            let label = dot_string(self.label(node));
            text += &format!("  {} [label = \"{label}\"{shape}];\n", node.0);
            let children = children.unwrap_or_default().iter();
            text.extend(
                children
                    .clone()
                    .map(|child| format!("  {} -> {};\n", node.0, child.0)),
            );
            pending.extend(children.rev());
        }
        text + "}\n"
    }
}
