//! Turns the parse table into the bytes that the runtime reads, in the format of `lr-tables`.
//!
//! [`encode`] first rebuilds the states with the optimisations that the driver relies on, in
//! `states` and `bypass`. It then lays out ACTION and GOTO, as dense matrices if they are small and
//! otherwise compressed by `compress`. Last it adds the sections for error recovery, GLR, trees and
//! traces, each only if the grammar uses that feature.

mod ambiguity;
mod bypass;
mod compress;
pub mod direct;
mod messages;
mod recovery;
mod states;

use crate::messages::Messages;
use crate::table::Table;
use crate::usage;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::intern::Interner;
use lr_grammar::limits::TooLarge;
use lr_grammar::semantics::Semantics;
use lr_grammar::sort;
use lr_tables::{Action, Draft, Entry, LexDraft, Reduction, Row, Sizes};
use states::{Optimisations, States};

/// The largest number of cells, in ACTION and GOTO together, that are stored as dense matrices.
const MAX_DENSE_CELLS: usize = 32_768;

/// The largest number of productions whose actions are inlined into the parser's loop. A larger
/// function would take LLVM too long to optimise.
const MAX_INLINED_PRODUCTIONS: usize = 400;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to keep every state and every reduction, and to include their names, so that a trace
    /// matches the report.
    pub for_trace: bool,
    /// Forces the compressed or the dense layout. With `None`, the size of the table decides.
    pub compressed: Option<bool>,
}

/// A finished lexer, which is copied into the tables.
pub struct Lexer {
    pub draft: LexDraft,
    /// The names that error messages use for the lexer's `%skip` entries.
    pub skip_names: Vec<String>,
}

/// The encoded tables, and what the macro needs to know to generate code for them.
pub struct Encoded {
    /// The first argument of [`lr_tables::Tables::new`].
    pub bytes: Vec<u8>,
    /// The second argument of [`lr_tables::Tables::new`].
    pub names: Vec<String>,
    /// Whether the grammar is small enough for its actions to be inlined into the loop of `parse`.
    pub inlines: bool,
    /// Whether the tables have conflicts that are deferred to the running parser.
    pub has_conflicts: bool,
    /// For each nonterminal, the target of its gotos, if they all have the same target.
    pub gotos: Vec<Option<State>>,
    /// A plan for parsing without table lookups, if the grammar is one that gains from it.
    pub direct: Option<direct::Plan>,
}

/// Encodes a parse table, or fails if its actions cannot be numbered in 16 bits.
///
/// `lookahead` is the number of tokens that the parser may read to decide a deferred conflict. It
/// is 1 if there are no such conflicts, and [`Sizes::UNBOUNDED`] for GLR.
pub fn encode(
    grammar: &Grammar,
    semantics: &Semantics,
    table: &Table,
    lexer: Option<&Lexer>,
    lookahead: usize,
    options: Options,
) -> Result<Encoded, TooLarge> {
    let compressed = options
        .compressed
        .unwrap_or_else(|| is_large(grammar, table));
    let optimisations = Optimisations {
        shift_reduce: !options.for_trace,
        // Bypassing unit productions adds states. For a table that is already large, that is
        // worthwhile only if the grammar has a long chain of them.
        bypass: !options.for_trace
            && matches!(lookahead, 1 | Sizes::UNBOUNDED)
            && (!compressed || bypass::has_long_unit_chain(grammar, table)),
    };
    let messages = Messages::new(grammar, table);
    let states = States::build(grammar, semantics, table, messages.as_ref(), optimisations);
    let mut draft = Draft::default();
    draft.sizes = states.sizes(grammar, lookahead);

    let actions = action_rows(&states, &mut draft);
    if !draft.sizes.fit(draft.conflicts.len()) {
        return Err(TooLarge(format!(
            "its states, and twice its alternatives, come to more than {}",
            u16::MAX
        )));
    }
    let gotos = goto_rows(grammar, &states, &draft);
    if compressed {
        draft.set_compressed(compress::compress(grammar, &draft.sizes, &actions, &gotos));
    } else {
        draft.set_dense(&actions, &gotos);
    }
    describe(grammar, &states, &mut draft);
    recovery::describe(grammar, semantics, table, &states, &mut draft);
    if let Some(messages) = &messages {
        messages::describe(grammar, messages, &states, &mut draft);
    }
    if let Some(lexer) = lexer {
        draft.lexer = lexer.draft.clone();
        draft.skip_names = lexer.skip_names.clone();
    }
    usage::describe(grammar, &mut draft);
    if let Some(kinds) = &grammar.tree {
        draft.marks = grammar
            .productions
            .iter()
            .map(|it| it.marks.clone())
            .collect();
        draft.root_kinds.clone_from(&kinds.roots);
        draft.skip_kinds.clone_from(&kinds.skips);
    }
    ambiguity::describe(grammar, semantics, &mut draft);
    if options.for_trace {
        describe_for_trace(grammar, &states, &mut draft);
    }
    if options.for_trace || draft.sizes.is_glr() {
        draft.nonterminal_names = grammar
            .nonterminals
            .iter()
            .map(|it| it.name.clone())
            .collect();
    }

    let optimised = !options.for_trace && !compressed && lookahead == 1 && !draft.sizes.shifts_end;
    Ok(Encoded {
        bytes: draft.bytes(),
        names: draft.names().cloned().collect(),
        has_conflicts: lookahead > 1,
        inlines: !compressed && grammar.productions.len() <= MAX_INLINED_PRODUCTIONS,
        direct: optimised.then(|| direct::plan(grammar, &states)).flatten(),
        gotos: states.uniform_gotos,
    })
}

/// Returns whether a table without deferred conflicts is so small that [`encode`] cannot fail,
/// however many states its optimisations add.
pub fn is_sure_to_fit(grammar: &Grammar, table: &Table) -> bool {
    let sizes = Sizes {
        // After merging has stopped, each state of the table may still be stored once more,
        // unmerged.
        stored_states: (states::MAX_GROWTH + 1) * table.resolved.states.len() + 1,
        productions: grammar.productions.len(),
        ..Sizes::default()
    };
    sizes.fit(0)
}

/// Returns whether dense matrices would have more than [`MAX_DENSE_CELLS`] cells.
fn is_large(grammar: &Grammar, table: &Table) -> bool {
    let needs_lookahead = |&state: &State| table.default_reduction(grammar, state).is_none();
    let lookahead_states = table.resolved.ids().filter(needs_lookahead).count();
    // The extra column is for a token that matches no declared terminal.
    let columns = grammar.terminals.len() + 1 + grammar.nonterminals.len();
    lookahead_states * columns > MAX_DENSE_CELLS
}

/// Returns the rows of ACTION, and stores the lists of actions of the deferred conflicts in
/// `draft`.
fn action_rows(states: &States, draft: &mut Draft) -> Vec<Row> {
    let sizes = draft.sizes;
    let mut conflicts = Interner::default();
    let mut rows = Vec::new();
    for state in &states.stored[..sizes.lookahead_states] {
        let mut row = Row::with_capacity(state.actions.len() + state.conflicts.len());
        for &(terminal, action) in &state.actions {
            row.push(Entry {
                column: terminal.index(),
                cell: sizes.cell(action),
            });
        }
        for (terminal, actions) in &state.conflicts {
            let cells: Vec<_> = actions.iter().map(|&action| sizes.cell(action)).collect();
            row.push(Entry {
                column: terminal.index(),
                cell: sizes.conflict_cell(conflicts.intern(cells)),
            });
        }
        if !state.conflicts.is_empty() {
            sort::by_key(&mut row, |entry| entry.column);
        }
        rows.push(row);
    }
    draft.conflicts = conflicts.values;
    rows
}

/// Returns the rows of GOTO. There is one for each nonterminal, with a column for each stored
/// state.
fn goto_rows(grammar: &Grammar, states: &States, draft: &Draft) -> Vec<Row> {
    let mut rows = vec![Row::new(); grammar.nonterminals.len()];
    for (column, state) in states.stored.iter().enumerate() {
        for &(lhs, next) in &state.gotos {
            let cell = draft.sizes.cell(Action::Shift(next));
            rows[lhs].push(Entry { column, cell });
        }
    }
    rows
}

/// Fills in the small sections that every parser has.
fn describe(grammar: &Grammar, states: &States, draft: &mut Draft) {
    draft.default_reductions = (states
        .stored
        .iter()
        .filter_map(|state| state.default_reduction))
    .collect();
    draft.starts = states.starts.clone();
    for production in &grammar.productions {
        draft.reductions.push(Reduction {
            length: production.rhs.len(),
            lhs: production.lhs,
        });
    }
    for (id, terminal) in Terminal::up_to(grammar.terminals.len()).zip(&grammar.terminals) {
        draft
            .with_display_name
            .extend(terminal.has_display_name.then_some(id));
        draft.terminal_names.push(terminal.label.clone());
        draft.fallbacks.push(terminal.fallback);
    }
    if draft.fallbacks.iter().all(Option::is_none) {
        draft.fallbacks.clear();
    }
}

/// Fills in the state numbers and the texts of productions that a trace shows.
fn describe_for_trace(grammar: &Grammar, states: &States, draft: &mut Draft) {
    draft.reported_states = states.stored.iter().map(|state| state.members[0]).collect();
    for production in Production::up_to(grammar.productions.len()) {
        draft
            .production_texts
            .push(grammar.show_production(production));
    }
}
