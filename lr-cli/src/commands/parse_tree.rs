//! The derivation of a parse, built as actions would build their values.

use crate::interpreter::{Event, Observer};
use lr_generator::grammar::Symbol;
use lr_generator::index::{Production, Terminal};
use lr_runtime::Span;
use std::cell::RefCell;

#[derive(Clone, Copy)]
pub struct NodeId(pub usize);

pub enum Node {
    /// A token that has no text has an empty span.
    Token(Terminal, Span),
    /// What recovery made up.
    Placeholder(Symbol),
    /// Of a phrase whose readings were merged, this is the first.
    Nonterminal {
        production: Production,
        children: Vec<NodeId>,
        derivations: usize,
    },
}

#[derive(Default)]
pub struct ParseTree {
    /// Each comes after its children.
    pub nodes: Vec<Node>,
    /// One for each symbol on the parser's stack.
    pub stack: Vec<NodeId>,
    /// How many tokens have been shifted.
    pub tokens: usize,
    kept: Vec<NodeId>,
}

impl ParseTree {
    /// Returns `None` for a leaf, and an empty slice for a nonterminal that derived nothing.
    pub fn children(&self, node: NodeId) -> Option<&[NodeId]> {
        match &self.nodes[node.0] {
            Node::Nonterminal { children, .. } => Some(children),
            Node::Token(..) | Node::Placeholder(_) => None,
        }
    }

    fn push(&mut self, node: Node) {
        self.stack.push(NodeId(self.nodes.len()));
        self.nodes.push(node);
    }

    fn merge(&mut self) {
        // The later reading was reduced just now, so nothing refers to it.
        self.stack.pop();
        self.nodes.pop();
        if let Some(first) = self.stack.last()
            && let Node::Nonterminal { derivations, .. } = &mut self.nodes[first.0]
        {
            *derivations += 1;
        }
    }
}

impl Observer for ParseTree {
    fn observe(&mut self, event: Event) {
        match event {
            Event::Shift(terminal, span) => {
                self.tokens += 1;
                self.push(Node::Token(terminal, span));
            }
            Event::Supply(symbol) => self.push(Node::Placeholder(symbol)),
            Event::Reduce(production, length) => {
                let children = self.stack.split_off(self.stack.len() - length);
                self.push(Node::Nonterminal {
                    production,
                    children,
                    derivations: 1,
                });
            }
            Event::Discard => drop(self.stack.pop()),
            Event::Keep => self.kept.extend(self.stack.last()),
            Event::Reuse(number) => self.stack.push(self.kept[number]),
            Event::Forget => self.kept.clear(),
            Event::Merge => self.merge(),
        }
    }
}

/// Lets `lr trace` read the tree between the parser's steps, while the parser is building it.
impl Observer for &RefCell<ParseTree> {
    fn observe(&mut self, event: Event) {
        self.borrow_mut().observe(event);
    }
}
