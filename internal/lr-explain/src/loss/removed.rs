//! The starting point of every search for a lost sentence: an action that resolving a conflict has
//! removed from the table.

use lr_automata::table::Action;
use lr_grammar::index::{Production, State, Terminal};

/// An action that was removed from a cell of the table when a conflict was resolved. Its states are
/// those of the automaton before resolution.
#[derive(Clone)]
pub struct RemovedAction {
    pub state: State,
    pub terminal: Terminal,
    /// The production whose reduction took part in the conflict, whether it lost or won.
    pub production: Production,
    pub loser: Action,
    pub winners: Vec<Action>,
}
