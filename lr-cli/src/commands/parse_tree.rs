//! The parse tree that `lr trace` and `lr parse` draw, with a node for every shift and reduction.
//!
//! It is built the way a generated parser builds its values: it observes the interpreter, and keeps
//! a stack of nodes in place of the stack of values. The runtime's syntax tree cannot serve here,
//! because it leaves out lists and groups, does not count merged derivations, and cannot be
//! inspected during a parse.

use crate::interpreter::{Event, Observer};
use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::index::{Production, Terminal};
use lr_runtime::Span;
use std::cell::RefCell;

/// An index into [`ParseTree::nodes`].
#[derive(Clone, Copy)]
pub struct NodeId(pub usize);

pub enum Node {
    /// The span is empty if the token has no text, as in `lr trace` or when repair inserted it.
    Token(Terminal, Span),
    /// The `error` token or a `%recover` rule, which error recovery pushed without reading it.
    Placeholder(Symbol),
    /// If a `%merge` combined several derivations, `production` and `children` are those of the
    /// first.
    Nonterminal {
        production: Production,
        children: Vec<NodeId>,
        derivations: usize,
    },
}

pub struct ParseTree<'a> {
    grammar: &'a Grammar,
    /// Every node that was built, each after its children.
    pub nodes: Vec<Node>,
    /// The node of each symbol on the parser's stack.
    pub stack: Vec<NodeId>,
    /// How many tokens have been shifted.
    pub tokens: usize,
    /// Nodes that GLR set aside during a merge, because several derivations share them.
    kept: Vec<NodeId>,
}

impl<'a> ParseTree<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            nodes: Vec::new(),
            stack: Vec::new(),
            tokens: 0,
            kept: Vec::new(),
        }
    }

    /// Pushes a leaf for `%end`. The parser shifts the end of input without telling its observer,
    /// since there is no token to hand over.
    pub fn push_end(&mut self) {
        self.observe(Event::Shift(self.grammar.end(), Span::default()));
    }

    fn has_end_on_top(&self) -> bool {
        let top = self.stack.last().map(|top| &self.nodes[top.0]);
        matches!(top, Some(Node::Token(terminal, _)) if *terminal == self.grammar.end())
    }

    /// Pops a node for each symbol of the production, and adds any `%end` that is still missing.
    fn pop_children(&mut self, production: Production) -> Vec<NodeId> {
        let grammar = self.grammar;
        let mut children = Vec::new();
        for &symbol in grammar.productions[production].rhs.iter().rev() {
            if symbol == Symbol::Terminal(grammar.end()) && !self.has_end_on_top() {
                self.push_end();
            }
            children.extend(self.stack.pop());
        }
        children.reverse();
        children
    }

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

    /// Combines the two derivations on top of the stack, by dropping the second and counting it in
    /// the first.
    fn merge(&mut self) {
        // The second derivation is the newest node, so nothing refers to it yet.
        self.stack.pop();
        self.nodes.pop();
        if let Some(first) = self.stack.last()
            && let Node::Nonterminal { derivations, .. } = &mut self.nodes[first.0]
        {
            *derivations += 1;
        }
    }
}

impl Observer for ParseTree<'_> {
    fn observe(&mut self, event: Event) {
        match event {
            Event::Shift(terminal, span) => {
                self.tokens += 1;
                self.push(Node::Token(terminal, span));
            }
            Event::Placeholder(symbol) => self.push(Node::Placeholder(symbol)),
            Event::Reduce(production, _) => {
                let children = self.pop_children(production);
                self.push(Node::Nonterminal {
                    production,
                    children,
                    derivations: 1,
                });
            }
            Event::Discard => drop(self.stack.pop()),
            Event::Share => self.kept.extend(self.stack.last()),
            Event::PushShared(number) => self.stack.push(self.kept[number]),
            Event::ClearShared => self.kept.clear(),
            Event::Merge => self.merge(),
        }
    }
}

/// Lets `lr trace` read the tree between the parser's steps, while the parser is building it.
impl Observer for &RefCell<ParseTree<'_>> {
    fn observe(&mut self, event: Event) {
        self.borrow_mut().observe(event);
    }
}
