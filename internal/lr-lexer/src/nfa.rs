//! Thompson's construction, with the preferences that the `regex` crate gives each choice.

use super::regex::{Regex, SetId};

lr_tables::indices! {
    NodeId;
    /// A part of a regex within which a match ends the ways that are less preferred.
    Scope;
}

#[derive(Clone, Copy)]
pub enum Node {
    Read(SetId, NodeId),
    /// The first is preferred.
    Split(NodeId, NodeId),
    Match,
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// For each node, the number of its regex.
    pub owners: Vec<usize>,
    /// For each node, if it is in a choice that has a lazy repetition.
    pub scopes: Vec<Option<Scope>>,
    /// For each regex.
    pub starts: Vec<NodeId>,
}

impl Nfa {
    pub fn new(regexes: &[Regex]) -> Self {
        let mut nfa = Self::default();
        for (owner, regex) in regexes.iter().enumerate() {
            let start = nfa.last(regex);
            nfa.starts.push(start);
            nfa.owners.resize(nfa.nodes.len(), owner);
        }
        nfa
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    fn choose(&mut self, starts: Vec<NodeId>) -> Option<NodeId> {
        let split = |rest, first| self.add(Node::Split(first, rest));
        starts.into_iter().rev().reduce(split)
    }

    /// The node that matches `regex`, and then ends. Of its outermost choices the longest must win,
    /// so each has a scope of its own. The parser of patterns may have moved their prefix out.
    fn last(&mut self, regex: &Regex) -> NodeId {
        let parts = match regex {
            Regex::Sequence(parts) => parts,
            other => std::slice::from_ref(other),
        };
        let mut scope = None;
        let start = match parts {
            [prefix @ .., Regex::Choice(choices)]
                if regex.has_lazy() && !prefix.iter().any(Regex::has_lazy) =>
            {
                let starts = choices.iter().map(|it| self.last(it)).collect();
                let next = self.choose(starts).unwrap_or_default();
                prefix.iter().rfold(next, |next, it| self.before(it, next))
            }
            _ => {
                let end = self.add(Node::Match);
                scope = regex.has_lazy().then_some(Scope(end.0));
                self.before(regex, end)
            }
        };
        self.scopes.resize(self.nodes.len(), scope);
        start
    }

    /// The node that matches `regex`, and then goes on to `next`.
    fn before(&mut self, regex: &Regex, next: NodeId) -> NodeId {
        match regex {
            Regex::Set(set) => self.add(Node::Read(*set, next)),
            Regex::Sequence(parts) => parts.iter().rfold(next, |next, it| self.before(it, next)),
            Regex::Choice(parts) => {
                let starts: Vec<_> = parts.iter().map(|it| self.before(it, next)).collect();
                self.choose(starts).unwrap_or(next)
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
                        let more = self.before(inner, start);
                        start = self.add(split(more));
                    }
                } else {
                    let again = self.add(Node::Match);
                    let more = self.before(inner, again);
                    self.nodes[again] = split(more);
                    start = if *min == 0 {
                        self.add(split(more))
                    } else {
                        more
                    };
                    copies = min.saturating_sub(1);
                }
                (0..copies).fold(start, |next, _| self.before(inner, next))
            }
        }
    }
}
