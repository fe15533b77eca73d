//! The content of a report, in words. The formats only lay it out.

use lr_generator::index::{State, Terminal};
use std::collections::HashMap;

/// For each cell, what the compiler says of each of its conflicts.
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

/// How a cell with several actions came by the one that it takes.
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
    /// The number of a list of further shifts that other states have too.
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

/// ACTION and GOTO, side by side.
pub struct Grid {
    pub heading: Vec<String>,
    pub rows: Vec<Vec<GridCell>>,
    pub action_columns: usize,
}

pub struct Model {
    pub name: String,
    pub summary: String,
    /// Number, text and precedence.
    pub productions: Vec<Vec<Field>>,
    /// With a heading: name, nullable, FIRST and FOLLOW.
    pub sets: Vec<Vec<Field>>,
    pub states: Vec<StateReport>,
    pub grid: Option<Grid>,
    pub token_sets: Vec<String>,
    pub shared_shifts: Vec<Vec<ActionLine>>,
}
