//! What one state does on one terminal, and how precedence settles it, by Bison's rules.

use lr_grammar::ast::Associativity;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{LevelId, Production, State, Terminal};
pub use lr_tables::Action;
use std::cmp::Ordering;

/// What precedence made of a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Shift,
    Reduce,
    Error,
    /// It left both, and the production's `%shift` chose.
    DeclaredShift,
}

impl Resolution {
    /// Between shifting `terminal` and reducing by a production of this level.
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

/// A cell that had several actions. Tables do not store these, but make each when it is asked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// The shift, or the accept, if precedence left it.
    pub shift: Option<Action>,
    /// The reductions that precedence left.
    pub reductions: Vec<Production>,
    /// `%nonassoc` made it an error.
    pub error: bool,
    /// Further tokens choose among its actions, so it is no conflict.
    pub deferred: bool,
}

impl Cell {
    /// Sets each reduction in turn against the shift, for as long as that is left. Tells `observe`
    /// each verdict.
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
                cell.shift.is_some() && grammar.productions[production].gives_way_to(terminal);
            if gives_way {
                observe(production, Resolution::DeclaredShift);
            }
            !gives_way
        });
        cell
    }

    /// The actions that are left, the one that yacc takes first.
    pub fn actions(&self) -> impl Iterator<Item = Action> {
        let reductions = self.reductions.iter().copied().map(Action::Reduce);
        self.shift.into_iter().chain(reductions)
    }

    pub fn winner(&self) -> Action {
        match self.actions().next() {
            Some(first) if !self.error => first,
            _ => Action::Error,
        }
    }

    pub fn is_conflict(&self) -> bool {
        !self.deferred && self.actions().nth(1).is_some()
    }
}
