//! One cell of the ACTION table, and the resolution of its conflicts by Bison's rules.
//!
//! This is the definition of conflict resolution, written for one cell at a time. The parse table
//! uses a quicker equivalent that handles a whole state at once, and is tested against this one.

use lr_grammar::ast::Associativity;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{LevelId, Production, State, Terminal};
pub use lr_tables::Action;
use std::cmp::Ordering;

/// How a conflict between a shift and a reduction was resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// Precedence chose the shift.
    Shift,
    /// Precedence chose the reduction.
    Reduce,
    /// `%nonassoc` removed both actions, so the terminal is a syntax error here.
    Error,
    /// Precedence did not decide, and a `%shift` on the production chose the shift.
    DeclaredShift,
}

impl Resolution {
    /// Resolves the conflict between shifting `terminal` and reducing by a production that has the
    /// precedence `level`. Returns `None` if precedence does not decide it.
    pub fn of(grammar: &Grammar, level: LevelId, terminal: Terminal) -> Option<Self> {
        let other = grammar.terminals[terminal].level?;
        match (level.cmp(&other), grammar.levels[other].associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Self::Reduce),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Self::Shift),
            (Ordering::Equal, Associativity::Nonassoc) => Some(Self::Error),
            (Ordering::Equal, Associativity::Precedence) => None,
        }
    }
}

/// The actions that remain in a cell that had a conflict, after precedence has been applied.
///
/// A table does not store these, because there may be millions. It makes one when it is asked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// The shift or the accept action, unless precedence removed it.
    pub shift: Option<Action>,
    /// The reductions that precedence did not remove, in the order of their productions.
    pub reductions: Vec<Production>,
    /// Whether `%nonassoc` made the cell a syntax error.
    pub error: bool,
    /// Whether the choice among the actions is deferred to the running parser, as `lr2`, `lr3` and
    /// `glr` do. A deferred conflict is not reported.
    pub deferred: bool,
}

impl Cell {
    /// Resolves the conflicts among the given actions on `terminal`, and passes each resolution to
    /// `observe`.
    ///
    /// As in Bison, each reduction in turn is compared with the shift, until one of them removes
    /// the shift. Two reductions are never compared with each other.
    pub fn resolve(
        grammar: &Grammar,
        terminal: Terminal,
        shift: Option<State>,
        reductions: &[Production],
        mut observe: impl FnMut(Production, Resolution),
    ) -> Self {
        let mut cell = Self {
            shift: shift.map(Action::Shift),
            ..Self::default()
        };
        for &production in reductions {
            if grammar.accepts(production) {
                cell.shift = Some(Action::Accept);
                continue;
            }
            let level = cell.shift.and(grammar.productions[production].level);
            let Some(verdict) = level.and_then(|level| Resolution::of(grammar, level, terminal))
            else {
                cell.reductions.push(production);
                continue;
            };
            observe(production, verdict);
            match verdict {
                Resolution::Shift | Resolution::DeclaredShift => continue,
                Resolution::Reduce => cell.reductions.push(production),
                Resolution::Error => cell.error = true,
            }
            cell.shift = None;
        }
        cell.reductions.retain(|&production| {
            let gives_way =
                cell.shift.is_some() && grammar.productions[production].prefers_shift_on(terminal);
            if gives_way {
                observe(production, Resolution::DeclaredShift);
            }
            !gives_way
        });
        cell
    }

    /// Returns the remaining actions in yacc's order of preference: the shift, and then the
    /// reductions.
    pub fn actions(&self) -> impl Iterator<Item = Action> {
        let reductions = self.reductions.iter().copied().map(Action::Reduce);
        self.shift.into_iter().chain(reductions)
    }

    /// Returns the action that a deterministic parser takes.
    pub fn winner(&self) -> Action {
        match self.actions().next() {
            Some(first) if !self.error => first,
            _ => Action::Error,
        }
    }

    /// Returns whether the cell still has several actions, and is not deferred to the running
    /// parser.
    pub fn is_conflict(&self) -> bool {
        !self.deferred && self.actions().nth(1).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::terminal;
    use lr_grammar::ast::Algorithm;

    #[test]
    fn precedence_follows_the_rules_of_yacc() {
        let text = "%nonassoc LT\n%left PLUS\n%right POW\n%precedence IF\n%token NONE\n%%\n\
                    e : e LT e | e PLUS e | e POW e | e IF e | e NONE e | 'n' ;";
        let grammar = lr_testing::compile(text, Algorithm::Lr0).0.grammar;
        let resolve = |production, lookahead| {
            let terminal = terminal(&grammar, lookahead);
            let reductions = [Production(production)];
            let cell = Cell::resolve(&grammar, terminal, Some(State(0)), &reductions, |_, _| {});
            (cell.winner(), cell.is_conflict())
        };
        let shift = Action::Shift(State(0));
        assert_eq!(resolve(1, "LT"), (Action::Error, false));
        assert_eq!(resolve(1, "PLUS"), (shift, false));
        assert_eq!(resolve(2, "LT"), (Action::Reduce(Production(2)), false));
        assert_eq!(resolve(2, "PLUS"), (Action::Reduce(Production(2)), false));
        assert_eq!(resolve(3, "POW"), (shift, false));
        assert_eq!(resolve(4, "IF"), (shift, true));
        assert_eq!(resolve(2, "NONE"), (shift, true));
        assert_eq!(resolve(5, "PLUS"), (shift, true));
    }
}
