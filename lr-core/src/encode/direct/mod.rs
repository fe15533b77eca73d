//! Direct code: what the tables say, worked out as far ahead as it is known, for the macro to write out.
//!
//! A *path* is a run of steps with no branch in it. The symbols that it shifts and reduces stay in *cells*, which
//! are local variables, and are stored only where it ends. So a token that is reduced at once never reaches the
//! stack. Each reduction in the tables gets a path, and the smallest grammars get code for their states too.

mod paths;
mod states;

use super::Codes;
use super::nodes::{Entry, Nodes, Target};
use crate::grammar::Grammar;
use crate::index::{Nonterminal, Production, Terminal, TypeId};
use paths::{Known, Planner};

pub use states::STATE_CELLS;

/// The most productions that a grammar with direct code may have. More would be slow to compile.
const PRODUCTIONS: usize = 500;

#[derive(Clone, Copy)]
pub enum Step {
    /// Takes the token into a cell. It is named if it has a value.
    Shift {
        cell: usize,
        token: Option<Terminal>,
    },
    /// Reduces with so many cells in use. A longer production leaves its symbol on the stack, and takes `goto`.
    Reduce {
        production: Production,
        cells: usize,
        goto: Goto,
    },
    /// Puts a cell on the stack.
    Store {
        cell: usize,
        ty: Option<TypeId>,
        goto: Goto,
    },
    /// Checks so many cells against the depth limit.
    NeedRoom(usize),
}

#[derive(Clone, Copy)]
pub enum Goto {
    Known(u16),
    /// It depends on the state under the rule.
    On(Nonterminal),
}

pub struct Path {
    pub steps: Vec<Step>,
    pub end: End,
}

pub enum End {
    /// The tables go on. `held` says that the token is still to be shifted, and `eager` that the top state may
    /// reduce without it.
    Tables { held: bool, eager: bool },
    /// One of the switch's `joins` goes on.
    Join(usize),
    /// Reads a token, and switches on its kind. With no arm for it, the steps store the cells.
    Read(Box<Switch>, Vec<Step>),
    /// The outermost state that this code is in reads another token.
    Again,
}

/// Some keys, and what they lead to.
pub type Arm = (Vec<u16>, Path);

#[derive(Default)]
pub struct Switch {
    pub arms: Vec<Arm>,
    /// What arms share once they have reduced their token to the same rule. Arms that differ in nothing else
    /// then compile to one, and leave no branch to mispredict.
    pub joins: Vec<(Nonterminal, Path)>,
    /// The cell that the token goes to.
    pub cell: usize,
}

/// The shifts of the tokens whose values have one type.
pub struct Shifts {
    pub ty: Option<TypeId>,
    pub tokens: Vec<Terminal>,
    /// By code, with the token in the first cell. A shift that no reduction is fused with has no arm.
    pub fused: Switch,
}

#[derive(Default)]
pub struct Plan {
    /// By code, for a token that calls for a reduction.
    pub reductions: Switch,
    pub shifts: Vec<Shifts>,
    /// By production, for a state that reads no token.
    pub eager: Switch,
    /// By state, for those that have code.
    pub states: Switch,
}

/// The ways in which the tables reduce a production.
#[derive(Clone, Default)]
struct Reduced {
    /// Because of the next token.
    on_token: bool,
    /// After a goto, or in a stored state, whatever the next token is.
    eagerly: bool,
    /// As soon as a token of one of these `Shifts` is shifted.
    fused: Vec<usize>,
}

pub(super) fn plan(grammar: &Grammar, nodes: &Nodes, codes: &Codes) -> Option<Plan> {
    if grammar.productions.len() > PRODUCTIONS {
        return None;
    }
    let (mut plan, mut shifts_of) = (Plan::default(), Vec::new());
    for token in Terminal::up_to(grammar.end().index()) {
        let ty = grammar.terminals[token].ty;
        let at = plan
            .shifts
            .iter()
            .position(|shifts| shifts.ty == ty)
            .unwrap_or(plan.shifts.len());
        if at == plan.shifts.len() {
            plan.shifts.push(Shifts {
                ty,
                tokens: Vec::new(),
                fused: Switch::default(),
            });
        }
        plan.shifts[at].tokens.push(token);
        shifts_of.push(at);
    }
    let (mut planner, uses) = (
        Planner::new(grammar, nodes, codes),
        uses(grammar, nodes, &shifts_of),
    );
    let mut operators = false;
    for production in Production::up_to(uses.len()) {
        let (
            Reduced {
                on_token,
                eagerly,
                fused,
            },
            top,
        ) = (&uses[production], Target::Fused(production));
        if *on_token || *eagerly {
            plan.reductions
                .arms
                .push((vec![codes.reduce(production)], planner.reduction(top, true)));
        }
        if *eagerly {
            plan.eager
                .arms
                .push((vec![production.0 as u16], planner.reduction(top, false)));
        }
        for &at in fused {
            let (shifts, mut known) = (&mut plan.shifts[at], Known::default());
            known.cells.push((shifts.ty, top));
            let path = planner.shifted(known, &mut shifts.fused)?;
            shifts.fused.arms.push((vec![codes.target(top)], path));
        }
        operators |= *on_token && states::is_infix(&grammar.productions[production]);
    }
    // Precedence sends most tokens to the tables anyway, and a fallback is chosen by looking at the whole stack.
    if !operators
        && grammar
            .terminals
            .iter()
            .all(|terminal| terminal.fallback.is_none())
    {
        plan.states = planner.states().unwrap_or_default();
    }
    Some(plan)
}

fn uses(grammar: &Grammar, nodes: &Nodes, shifts_of: &[usize]) -> Vec<Reduced> {
    let mut uses = vec![Reduced::default(); grammar.productions.len()];
    for node in &nodes.list {
        if let Some(production) = node.eager {
            uses[production].eagerly = true;
        }
        for &(_, target) in &node.gotos {
            if let Target::Fused(production) = target {
                uses[production].eagerly = true;
            }
        }
        for (token, entry) in &node.actions {
            match (entry, shifts_of.get(token.index())) {
                (&Entry::Reduce(production), _) => uses[production].on_token = true,
                (&Entry::Shift(Target::Fused(production)), Some(at))
                    if !uses[production].fused.contains(at) =>
                {
                    uses[production].fused.push(*at);
                }
                _ => {}
            }
        }
    }
    uses
}
