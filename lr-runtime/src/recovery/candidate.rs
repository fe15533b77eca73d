//! [`Candidate`], one node in the tree of the repairs that a search has tried.

use super::costs::Cost;
use super::explorer::Configuration;
use lr_tables::Terminal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Insert(Terminal),
    Delete,
    /// Shifts a string as if it were closed at this offset.
    CloseString(usize),
    /// Shifts the content of a string as if it ended at this offset, for its closer to be inserted.
    Shorten(usize),
    Shift,
}

/// Where a candidate has its first edit. The further back that is, the fewer edits are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstEdit {
    /// At the token that was refused. Any number of edits may follow.
    AtError,
    /// A few tokens before it. One more edit may follow.
    JustBefore,
    /// On its line or the one before. It may be any edit.
    WithinTwoLines,
    /// At a place that the layout points to. Only the likeliest edits are tried.
    Far,
}

impl FirstEdit {
    /// For an edit that is so many tokens before the error, and within two lines of it.
    pub fn near(tokens: usize) -> Self {
        match tokens {
            ..=3 => Self::JustBefore,
            _ => Self::WithinTwoLines,
        }
    }

    /// Whether every edit is tried on a candidate that has so many already.
    pub fn allows_any_edit(self, edits: usize) -> bool {
        match self {
            Self::AtError => true,
            Self::JustBefore => edits < 2,
            Self::WithinTwoLines => edits < 1,
            Self::Far => false,
        }
    }
}

lr_tables::indices! {
    CandidateId;
}

/// A configuration, with the move that led to it.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub configuration: Configuration,
    pub first_edit: FirstEdit,
    pub parent: Option<CandidateId>,
    pub last_move: Move,
    pub shifts_since_edit: u8,
    /// The cost of all its edits.
    pub edit_cost: Cost,
}

impl Candidate {
    /// The candidate that has made no move yet.
    pub fn new(configuration: Configuration, first_edit: FirstEdit) -> Self {
        Self {
            configuration,
            first_edit,
            parent: None,
            last_move: Move::Shift,
            shifts_since_edit: 0,
            edit_cost: 0,
        }
    }

    /// Its child by one move. `id` is that of `self`.
    pub fn followed_by(
        &self,
        id: CandidateId,
        last_move: Move,
        configuration: Configuration,
    ) -> Self {
        Self {
            configuration,
            parent: Some(id),
            last_move,
            shifts_since_edit: match last_move {
                Move::Shift => self.shifts_since_edit + 1,
                _ => 0,
            },
            ..*self
        }
    }

    pub fn costing(mut self, more: Cost) -> Self {
        self.edit_cost += more;
        self
    }

    pub fn cost(&self) -> Cost {
        self.edit_cost + self.configuration.text_cost
    }
}
