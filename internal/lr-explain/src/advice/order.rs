//! Sorts operators into precedence levels.
//!
//! The existing declarations and the constraints form a graph of which operator must not bind
//! tighter than which. This is a topological sort of that graph, in which the conventional rank
//! breaks ties, and the operators on a cycle share a level.

use super::convention::Rank;
use lr_grammar::ast::Associativity;
use lr_grammar::graph::transitive_closure;
use lr_grammar::sort;

lr_tables::indices! {
    /// The index of an [`Operator`]. The existing precedence levels come first, and keep their
    /// numbers.
    OperatorId;
}

/// A set of tokens and `%prec` names that must share a precedence level.
pub struct Operator {
    /// The members that have no declared precedence yet.
    pub members: Vec<String>,
    /// The conventional precedence. It is `None` for an existing level that no operator production
    /// uses.
    pub rank: Option<Rank>,
    /// The declared associativity, if this is an existing level.
    pub declared: Option<Associativity>,
}

/// Says which of two operators takes the operand between them, when `left` is on the stack and
/// `right` is the lookahead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Constraint {
    pub left: OperatorId,
    pub right: OperatorId,
    /// `Left` or `Right`. If the two operators share a level, it must have this associativity.
    pub side: Associativity,
}

/// One precedence declaration of the result. If it includes an existing level, that is its first
/// operator.
pub struct PrecedenceLine {
    pub operators: Vec<OperatorId>,
    pub associativity: Associativity,
}

pub struct Order<'a> {
    pub operators: &'a [Operator],
    pub constraints: &'a [Constraint],
    /// The pairs of operators that conflict. If they share a level, it needs an associativity,
    /// because `%precedence` would not resolve the conflict.
    pub pairs: &'a [(OperatorId, OperatorId)],
    /// The pairs whose conflicts a `%shift` resolves. If they share a level, it should be a
    /// `%precedence`, because an associativity would override the `%shift`.
    pub marked: &'a [(OperatorId, OperatorId)],
}

impl Order<'_> {
    /// Returns the declarations from the loosest to the tightest, or `None` if the constraints
    /// contradict each other or the existing declarations.
    pub fn lines(&self) -> Option<Vec<PrecedenceLine>> {
        let looser = transitive_closure(&self.edges());
        let mut waiting: Vec<_> = OperatorId::up_to(self.operators.len()).collect();
        let mut lines: Vec<PrecedenceLine> = Vec::new();
        while !waiting.is_empty() {
            let is_under = |a: OperatorId, b: OperatorId| looser[b].contains(a.index());
            let is_free = |&it: &OperatorId| {
                (waiting.iter()).all(|&other| !is_under(other, it) || is_under(it, other))
            };
            // If each of two operators must not bind tighter than the other, they share a level.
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

    /// Builds the graph with an edge from each operator to those that must not bind tighter than
    /// it.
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

    /// Merges `operators` into the previous line, if they have the same rank and merging changes
    /// the associativity of neither.
    fn joined(&self, last: &PrecedenceLine, operators: &[OperatorId]) -> Option<PrecedenceLine> {
        let rank = |operators: &[OperatorId]| self.operators[operators[0].index()].rank;
        if rank(&last.operators)? != rank(operators)? {
            return None;
        }
        let own = self.line(operators.to_vec())?;
        let mut all = [&last.operators, operators].concat();
        sort::ascending(&mut all);
        let joined = self.line(all)?;
        let agree = [own.associativity, joined.associativity] == [last.associativity; 2];
        agree.then_some(joined)
    }

    /// Chooses the associativity for operators that share a level. Returns `None` if they cannot
    /// share one.
    fn line(&self, operators: Vec<OperatorId>) -> Option<PrecedenceLine> {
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
        Some(PrecedenceLine {
            operators,
            associativity,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Associativity::{Left, Right};

    const PRODUCT: OperatorId = OperatorId(0);
    const SUM: OperatorId = OperatorId(1);

    /// Orders a product and a sum, given which side must win for some pairs of them.
    fn order(required: &[(OperatorId, OperatorId, Associativity)]) -> Option<Vec<Vec<OperatorId>>> {
        let operator = |rank| Operator {
            members: Vec::new(),
            rank: Some(rank),
            declared: None,
        };
        let constraints =
            required
                .iter()
                .map(|&(left, right, side)| Constraint { left, right, side });
        let order = Order {
            operators: &[Rank::Product, Rank::Sum].map(operator),
            constraints: &Vec::from_iter(constraints),
            pairs: &[],
            marked: &[],
        };
        Some(order.lines()?.into_iter().map(|it| it.operators).collect())
    }

    #[test]
    fn constraints_override_convention() {
        assert_eq!(order(&[]).unwrap(), [[SUM], [PRODUCT]]);
        assert_eq!(order(&[(SUM, PRODUCT, Left)]).unwrap(), [[PRODUCT], [SUM]]);
        assert_eq!(
            order(&[(SUM, PRODUCT, Left), (PRODUCT, SUM, Left)]).unwrap(),
            [[PRODUCT, SUM]]
        );
    }

    #[test]
    fn contradictory_constraints_have_no_order() {
        assert_eq!(order(&[(SUM, PRODUCT, Left), (SUM, PRODUCT, Right)]), None);
    }
}
