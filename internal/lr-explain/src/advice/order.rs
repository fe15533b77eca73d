//! Puts operators in order: as convention has them, except where that would break a constraint.

use super::convention::Rank;
use lr_grammar::ast::Associativity;
use lr_grammar::graph::reach;

lr_tables::indices! {
    /// The grammar's own levels come first, with their numbers.
    OperatorId;
}

/// Tokens and names that must share a level.
pub struct Operator {
    /// Those that have no level yet.
    pub members: Vec<String>,
    /// Missing for a level of the grammar's that is of no known kind.
    pub rank: Option<Rank>,
    /// Present for a level of the grammar's.
    pub declared: Option<Associativity>,
}

/// With `left` on the stack and `right` next, which of them takes the operand between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Constraint {
    pub left: OperatorId,
    pub right: OperatorId,
    /// `Left` or `Right`. That is also what a level must be for them to share it.
    pub side: Associativity,
}

/// Operators that share a level. One of the grammar's levels is the first.
pub struct Line {
    pub operators: Vec<OperatorId>,
    pub associativity: Associativity,
}

pub struct Order<'a> {
    pub operators: &'a [Operator],
    pub constraints: &'a [Constraint],
    /// The pairs that conflict, and so must not share a `%precedence`.
    pub pairs: &'a [(OperatorId, OperatorId)],
    /// The pairs that a `%shift` settles, which it goes on doing only under `%precedence`.
    pub marked: &'a [(OperatorId, OperatorId)],
}

impl Order<'_> {
    /// The lines, loosest first, unless the constraints contradict each other or the grammar.
    pub fn lines(&self) -> Option<Vec<Line>> {
        let looser = reach(&self.edges());
        let mut waiting: Vec<_> = OperatorId::up_to(self.operators.len()).collect();
        let mut lines: Vec<Line> = Vec::new();
        while !waiting.is_empty() {
            let is_under = |a: OperatorId, b: OperatorId| looser[b].contains(a.index());
            let is_free = |&it: &OperatorId| {
                (waiting.iter()).all(|&other| !is_under(other, it) || is_under(it, other))
            };
            // Operators that must each be under the other share a level.
            let free = waiting.iter().copied().filter(is_free);
            let next = free.min_by_key(|&it| self.operators[it.index()].rank)?;
            let shares = |&it: &OperatorId| it == next || is_under(it, next);
            let operators: Vec<_> = waiting.extract_if(.., |it| shares(it)).collect();
            match lines
                .last_mut()
                .and_then(|last| Some((self.joined(last, &operators)?, last)))
            {
                Some((joined, last)) => *last = joined,
                None => lines.push(self.line(operators)?),
            }
        }
        Some(lines)
    }

    /// From each operator to those that must not bind tighter.
    fn edges(&self) -> Vec<Vec<u32>> {
        let mut edges = vec![Vec::new(); self.operators.len()];
        let declared = self.operators.iter().take_while(|it| it.declared.is_some());
        for level in OperatorId::up_to(declared.count()).skip(1) {
            edges[level].push(level.0 - 1);
        }
        for &Constraint { left, right, side } in self.constraints {
            match side {
                Associativity::Left => edges[left].push(right.0),
                _ => edges[right].push(left.0),
            }
        }
        edges
    }

    /// One line for operators of one rank, if nothing is lost or changed by that.
    fn joined(&self, last: &Line, operators: &[OperatorId]) -> Option<Line> {
        let rank = |operators: &[OperatorId]| self.operators[operators[0].index()].rank;
        if rank(&last.operators)? != rank(operators)? {
            return None;
        }
        let own = self.line(operators.to_vec())?;
        let mut all = [&last.operators, operators].concat();
        all.sort();
        let joined = self.line(all)?;
        let agree = [own.associativity, joined.associativity] == [last.associativity; 2];
        agree.then_some(joined)
    }

    fn line(&self, operators: Vec<OperatorId>) -> Option<Line> {
        let within = |left, right| operators.contains(&left) && operators.contains(&right);
        let first = &self.operators[operators[0].index()];
        let constraints = self
            .constraints
            .iter()
            .filter(|it| within(it.left, it.right));
        let mut sides = constraints.map(|it| it.side);
        let declared = first.declared.filter(|&it| it != Associativity::Precedence);
        let required = declared.or_else(|| sides.next());
        if sides.any(|side| Some(side) != required)
            || operators[1..]
                .iter()
                .any(|&it| self.operators[it.index()].declared.is_some())
        {
            return None;
        }
        let usual = first.rank.map_or(Associativity::Left, Rank::associativity);
        let conflicts = self.pairs.iter().any(|&(left, right)| within(left, right));
        let is_marked = self.marked.iter().any(|&(left, right)| within(left, right));
        let associativity = required.unwrap_or(match usual {
            Associativity::Precedence if conflicts => Associativity::Left,
            _ if conflicts => usual,
            _ if is_marked => Associativity::Precedence,
            _ => first.declared.unwrap_or(usual),
        });
        Some(Line {
            operators,
            associativity,
        })
    }
}
