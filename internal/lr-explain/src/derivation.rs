//! The derivations in a counterexample, and how they are built and drawn.
//!
//! A derivation is a parse tree whose leaves may be nonterminals. A dot among the leaves marks the
//! point at which the parser meets the conflict.

use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Production};
use lr_grammar::limits::DRAWN_SYMBOLS;
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Leaf(Symbol),
    /// An inner node: a production, and its children as indices into the nodes of the derivation.
    Node(Production, Vec<usize>),
}

/// A parse tree of a sentential form. Its nodes are stored in one list, so that handling a deep
/// tree needs no recursion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub nodes: Vec<Tree>,
    pub root: usize,
    /// The index of the node whose item is in the conflict.
    pub focus: usize,
    /// The number of leaves before the point of the conflict.
    pub dot: usize,
}

/// Builds a derivation, starting from the item in the conflict. It can wrap the tree in an outer
/// item, and expand the leaves after the dot from left to right.
#[derive(Clone)]
pub struct Builder<'a> {
    grammar: &'a Grammar,
    pub derivation: Derivation,
    /// The leaves after the dot that may still be expanded, from left to right.
    open: VecDeque<usize>,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar, item: Item) -> Self {
        let derivation = Derivation {
            nodes: Vec::new(),
            root: 0,
            focus: 0,
            dot: 0,
        };
        let mut builder = Self {
            grammar,
            derivation,
            open: VecDeque::new(),
        };
        builder.add_root(item, None);
        builder.derivation.focus = builder.derivation.root;
        builder
    }

    fn leaves(&mut self, symbols: &[Symbol]) -> Range<usize> {
        let nodes = &mut self.derivation.nodes;
        nodes.extend(symbols.iter().copied().map(Tree::Leaf));
        nodes.len() - symbols.len()..nodes.len()
    }

    fn add_root(&mut self, item: Item, inner: Option<usize>) {
        let (before, after) = self.grammar.split(item);
        let left = self.leaves(before);
        let right = self.leaves(&after[usize::from(inner.is_some())..]);
        self.open.extend(right.clone());
        let children: Vec<_> = left.chain(inner).chain(right).collect();
        let derivation = &mut self.derivation;
        derivation.dot += before.len();
        derivation.root = derivation.nodes.len();
        derivation
            .nodes
            .push(Tree::Node(self.grammar.items[item].production, children));
    }

    /// Makes `item` the new root, with the tree so far as the child just after its dot.
    pub fn wrap(&mut self, item: Item) {
        self.add_root(item, Some(self.derivation.root));
    }

    /// Returns the symbol of the leftmost leaf that may still be expanded.
    pub fn next(&self) -> Option<Symbol> {
        match self.derivation.nodes[*self.open.front()?] {
            Tree::Leaf(symbol) => Some(symbol),
            Tree::Node(..) => None,
        }
    }

    /// Moves past the next leaf without expanding it.
    pub fn pass(&mut self) {
        self.open.pop_front();
    }

    /// Expands the next leaf by `production`.
    pub fn expand(&mut self, production: Production) {
        let Some(leaf) = self.open.pop_front() else {
            return;
        };
        let children = self.leaves(&self.grammar.productions[production].rhs);
        for child in children.clone().rev() {
            self.open.push_front(child);
        }
        self.derivation.nodes[leaf] = Tree::Node(production, children.collect());
    }
}

/// The index of an inner node, its production, and the range of the leaves under it.
type Inner = (usize, Production, Range<usize>);

impl Derivation {
    /// Returns the leaves from left to right, and the inner nodes in postorder.
    fn walk(&self) -> (Vec<Symbol>, Vec<Inner>) {
        let mut leaves = Vec::new();
        let mut inner = Vec::new();
        let mut pending = vec![(self.root, None)];
        while let Some((node, start)) = pending.pop() {
            match (&self.nodes[node], start) {
                (Tree::Leaf(symbol), _) => leaves.push(*symbol),
                (Tree::Node(production, _), Some(start)) => {
                    inner.push((node, *production, start..leaves.len()))
                }
                (Tree::Node(_, children), None) => {
                    pending.push((node, Some(leaves.len())));
                    pending.extend(children.iter().rev().map(|&child| (child, None)));
                }
            }
        }
        (leaves, inner)
    }

    /// Returns the sentential form, which is the sequence of leaves.
    pub fn form(&self) -> Vec<Symbol> {
        self.walk().0
    }

    pub(super) fn focus_production(&self) -> Option<Production> {
        match self.nodes[self.focus] {
            Tree::Node(production, _) => Some(production),
            Tree::Leaf(_) => None,
        }
    }

    /// Removes the root if it is an `$accept` production, which the user did not write.
    pub(super) fn without_accept(mut self, grammar: &Grammar) -> Self {
        if let Tree::Node(production, children) = &self.nodes[self.root]
            && grammar.accepts(*production)
        {
            self.root = children[0];
        }
        self
    }

    /// Draws the sentential form on one line, and a bracket for each production on the lines below
    /// it.
    ///
    /// A production that covers the same symbols as its child gets no bracket. Symbols far from the
    /// dot are left out too, or the size of the drawing would be quadratic.
    pub fn draw(&self, grammar: &Grammar) -> Vec<String> {
        let (leaves, inner) = self.walk();
        let shown =
            self.dot.saturating_sub(DRAWN_SYMBOLS)..leaves.len().min(self.dot + DRAWN_SYMBOLS);
        let mut words = Vec::from_iter((shown.start > 0).then_some("…"));
        let first_word = words.len();
        words.extend(leaves[shown.clone()].iter().map(|&it| grammar.written(it)));
        words.extend((shown.end < leaves.len()).then_some("…"));
        let dot = first_word + self.dot - shown.start;
        words.insert(dot, "•");
        let mut columns = vec![0];
        for word in &words {
            columns.push(columns[columns.len() - 1] + word.chars().count() + 1);
        }
        let word_of = |leaf: usize| match leaf.checked_sub(shown.start) {
            Some(at) => (first_word + at + usize::from(leaf >= self.dot)).min(words.len() - 1),
            None => 0,
        };
        let mut lines = vec![words.join(" ")];
        let mut last = None;
        for (node, production, under) in inner {
            let matters = node == self.focus || node == self.root;
            let is_hidden = under.end <= shown.start || under.start >= shown.end;
            if !matters && (under.is_empty() || is_hidden) {
                continue;
            }
            let (first, end) = if under.is_empty() {
                (dot, dot)
            } else {
                (word_of(under.start), word_of(under.end - 1))
            };
            if !matters && last == Some((first, end)) {
                continue;
            }
            let bracket = match columns[end + 1] - 1 - columns[first] {
                1 => "╵".into(),
                width => format!("└{}┘", "─".repeat(width - 2)),
            };
            let name = grammar.rule_name(production);
            let empty = if under.is_empty() { " (empty)" } else { "" };
            lines.push(format!(
                "{}{bracket} {name}{empty}",
                " ".repeat(columns[first])
            ));
            last = Some((first, end));
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;

    #[test]
    fn each_production_is_drawn_under_its_symbols() {
        let (_, compiled) = compile(r#"e : e "+" e | "n" ;"#);
        let (grammar, sum) = (&compiled.grammar, Production(1));
        let mut builder = Builder::new(grammar, grammar.last_item(sum));
        builder.wrap(grammar.first_items[sum]);
        let expected = [r#"e "+" e • "+" e"#, r#"└─────┘ e"#, r#"└─────────────┘ e"#];
        assert_eq!(builder.derivation.draw(grammar), expected);
    }
}
