//! Prints the runtime's syntax tree for `lr parse`, for a grammar with `%tree`. The text and
//! S-expression formats are the tree's own `Debug` and `Display`. JSON and DOT are written here.

use crate::output::layout::dot_string;
use lr_generator::ast::lexer::quoted_bytes;
use lr_runtime::{Node, Tree};
use serde_json::json;
use std::collections::HashMap;
use std::convert::Infallible;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum TreeFormat {
    /// A line for each node and leaf, as `{:#?}` gives
    #[default]
    Text,
    /// One line with no trivia, as `{}` gives
    Sexp,
    Json,
    /// For Graphviz
    Dot,
}

pub fn write<S: ?Sized>(tree: &Tree<(), Infallible, S>, text: &[u8], format: TreeFormat) -> String {
    match format {
        TreeFormat::Text => format!("{tree:#?}"),
        TreeFormat::Sexp => format!("{tree}\n"),
        TreeFormat::Json => json(tree, text),
        TreeFormat::Dot => dot(tree, text),
    }
}

/// Numbers nodes that come in preorder. Each item is a node's number, its parent's number, and the
/// node.
fn numbered<'a>(
    nodes: impl Iterator<Item = Node<'a, ()>>,
) -> impl Iterator<Item = (usize, Option<usize>, Node<'a, ()>)> {
    let mut numbers = HashMap::new();
    nodes.enumerate().map(move |(number, node)| {
        if !node.is_token() {
            numbers.insert(node, number);
        }
        (number, node.parent().map(|parent| numbers[&parent]), node)
    })
}

/// The nodes are written as a flat list, because many JSON readers limit the depth of nesting.
fn json<S: ?Sized>(tree: &Tree<(), Infallible, S>, text: &[u8]) -> String {
    let nodes = numbered(tree.root().__all()).map(|(_, parent, node)| {
        let range = node.range();
        let object = json!({
            "kind": node.__name(),
            "parent": parent,
            "start": range.start,
            "end": range.end,
            "fields": Vec::from_iter(node.__fields()),
            "text": node.is_token().then(|| String::from_utf8_lossy(&text[range])),
            "trivia": node.is_trivia(),
            "missing": node.is_missing(),
        });
        object.to_string()
    });
    let errors = tree.errors().iter().map(|error| {
        json!({ "start": error.span().start, "end": error.span().end, "message": error.to_string() })
    });
    let nodes = Vec::from_iter(nodes).join(",");
    format!(
        "{{\"nodes\":[{nodes}],\"errors\":{}}}\n",
        json!(Vec::from_iter(errors))
    )
}

fn dot<S: ?Sized>(tree: &Tree<(), Infallible, S>, text: &[u8]) -> String {
    let mut dot = "digraph tree {\n  ordering = out;\n  node [shape = plaintext];\n".to_string();
    for (number, parent, node) in numbered(tree.root().descendants()) {
        let mut label = node.__name().to_string();
        if node.is_token() && !label.starts_with('"') {
            label += &format!(" {}", quoted_bytes(&text[node.range()]));
        }
        let shape = if node.is_token() { ", shape = box" } else { "" };
        let style = if node.is_missing() {
            ", style = dashed"
        } else {
            ""
        };
        dot += &format!(
            "  {number} [label = \"{}\"{shape}{style}];\n",
            dot_string(&label)
        );
        if let Some(parent) = parent {
            let fields = Vec::from_iter(node.__fields()).join(", ");
            dot += &format!(
                "  {parent} -> {number} [label = \"{}\"];\n",
                dot_string(&fields)
            );
        }
    }
    dot + "}\n"
}
