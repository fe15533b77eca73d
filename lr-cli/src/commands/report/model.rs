//! The content of a report, independent of its format. Everything in it is already worded, so the
//! formats only have to lay it out.

use lr_generator::index::{State, Terminal};
use std::collections::HashMap;

/// The compiler's message for each conflict, by the cell of the ACTION table that it is in.
pub type Explanations = HashMap<(State, Terminal), Vec<String>>;

/// A piece of text, which may refer to a long set of tokens that is listed elsewhere.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Field {
    pub text: String,
    /// The index in [`Model::token_sets`] of the set that the text names.
    pub token_set: Option<usize>,
}

impl From<String> for Field {
    fn from(text: String) -> Self {
        Self {
            text,
            token_set: None,
        }
    }
}

/// One cell of the ACTION and GOTO tables.
#[derive(Default)]
pub struct GridCell {
    pub text: String,
    /// The state that the cell links to: that of its row, of its only shift, or of its goto.
    pub target: Option<State>,
    pub is_conflict: bool,
}

/// An action or a goto.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ActionLine {
    pub symbols: Field,
    pub action_text: String,
    pub target: Option<State>,
}

pub struct ItemLine {
    pub item: String,
    pub lookaheads: Field,
}

/// An explanation of how the action was chosen in a cell that had several candidates.
pub struct Decision {
    pub text: String,
    pub terminal: Terminal,
    pub is_conflict: bool,
}

#[derive(Default)]
pub struct StateReport {
    pub kernel: Vec<ItemLine>,
    pub closure: Vec<ItemLine>,
    pub entries: Vec<ActionLine>,
    /// The index in [`Model::shared_shifts`] of further shifts, which this state has in common with
    /// others.
    pub shared: Option<usize>,
    pub decisions: Vec<Decision>,
}

impl StateReport {
    pub fn conflicts(&self) -> impl Iterator<Item = &Decision> {
        self.decisions
            .iter()
            .filter(|decision| decision.is_conflict)
    }

    pub fn has_conflict(&self) -> bool {
        self.conflicts().next().is_some()
    }
}

/// The ACTION and GOTO tables, side by side.
pub struct Grid {
    pub heading: Vec<String>,
    pub rows: Vec<Vec<GridCell>>,
    pub action_columns: usize,
}

pub struct Model {
    pub name: String,
    pub summary: String,
    /// A row for each production, with its number, its text and its precedence.
    pub productions: Vec<Vec<Field>>,
    /// A heading, and then a row for each nonterminal: its name, whether it is nullable, FIRST and
    /// FOLLOW.
    pub sets: Vec<Vec<Field>>,
    pub states: Vec<StateReport>,
    pub grid: Option<Grid>,
    /// The sets of tokens that are too long to repeat at each use.
    pub token_sets: Vec<String>,
    /// The lists of shifts that several states of a large grammar have in common.
    pub shared_shifts: Vec<Vec<ActionLine>>,
}
