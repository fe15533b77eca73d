//! Builds an NFA by Thompson's construction.
//!
//! Each split has a preferred branch, as in the `regex` crate, which is what gives lazy repetitions
//! their meaning. A regex is built from its end to its start, so that the successor of each node is
//! known when the node is added.

use super::regex::{Regex, SetId};

lr_tables::indices! {
    /// The index of a node of the NFA.
    NodeId;
    /// A part of a regex that has a lazy repetition and a match node of its own. Once that node is
    /// reached, the less preferred paths through the same scope are abandoned.
    Scope;
}

#[derive(Clone, Copy)]
pub enum Node {
    /// Reads one character of the set, and continues at the node.
    Read(SetId, NodeId),
    /// Does the same, but is left out of a start state.
    ReadNotFirst(SetId, NodeId),
    /// Continues at both nodes without reading. The first is preferred.
    Split(NodeId, NodeId),
    Match,
}

/// One NFA for each of several regexes, with their nodes in a single list.
#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// For each node, the index of the regex that it belongs to.
    pub owners: Vec<usize>,
    /// For each node, the scope that it belongs to, if any.
    pub scopes: Vec<Option<Scope>>,
    /// For each regex, its start node.
    pub starts: Vec<NodeId>,
}

impl Nfa {
    pub fn new(regexes: &[Regex]) -> Self {
        let mut nfa = Self::default();
        for (owner, regex) in regexes.iter().enumerate() {
            let start = nfa.add_with_match(regex);
            nfa.starts.push(start);
            nfa.owners.resize(nfa.nodes.len(), owner);
        }
        nfa
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Adds splits that lead to each of `starts`, preferring the earlier ones, and returns the
    /// first node.
    fn add_splits(&mut self, starts: Vec<NodeId>) -> Option<NodeId> {
        let split = |rest, first| self.add(Node::Split(first, rest));
        starts.into_iter().rev().reduce(split)
    }

    /// Adds the nodes for `regex` followed by a match node, and returns the first.
    ///
    /// Among the top-level alternatives of a regex the longest match wins, even if some are lazy,
    /// so each gets its own scope.
    fn add_with_match(&mut self, regex: &Regex) -> NodeId {
        let mut scope = None;
        let start = match regex {
            Regex::Alternation(alternatives) if regex.has_lazy() => {
                let starts = alternatives
                    .iter()
                    .map(|it| self.add_with_match(it))
                    .collect();
                self.add_splits(starts).unwrap_or_default()
            }
            _ => {
                let end = self.add(Node::Match);
                scope = regex.has_lazy().then_some(Scope(end.0));
                self.add_before(regex, end)
            }
        };
        self.scopes.resize(self.nodes.len(), scope);
        start
    }

    /// Adds the nodes for `regex` followed by `next`, and returns the first.
    fn add_before(&mut self, regex: &Regex, next: NodeId) -> NodeId {
        match regex {
            Regex::Set(set) => self.add(Node::Read(*set, next)),
            Regex::NotFirst(set) => self.add(Node::ReadNotFirst(*set, next)),
            Regex::Sequence(parts) => parts
                .iter()
                .rfold(next, |next, it| self.add_before(it, next)),
            Regex::Alternation(parts) => {
                let starts: Vec<_> = parts.iter().map(|it| self.add_before(it, next)).collect();
                self.add_splits(starts).unwrap_or(next)
            }
            Regex::Repeat {
                inner,
                min,
                max,
                is_lazy,
            } => {
                let split = |more| match is_lazy {
                    true => Node::Split(next, more),
                    false => Node::Split(more, next),
                };
                let mut start = next;
                let mut copies = *min;
                if let Some(max) = max {
                    for _ in *min..*max {
                        let more = self.add_before(inner, start);
                        start = self.add(split(more));
                    }
                } else {
                    // This node is a placeholder until the start of the loop's body is known.
                    let again = self.add(Node::Match);
                    let more = self.add_before(inner, again);
                    self.nodes[again] = split(more);
                    start = if *min == 0 {
                        self.add(split(more))
                    } else {
                        more
                    };
                    copies = min.saturating_sub(1);
                }
                (0..copies).fold(start, |next, _| self.add_before(inner, next))
            }
        }
    }
}
