//! Turns the table into the tables that the driver runs on. `lr-tables` has their format.

mod ambiguity;
mod bypass;
pub mod direct;
mod pack;
mod recovery;
mod states;

use crate::table::Table;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::intern::Interner;
use lr_grammar::limits::TooLarge;
use lr_grammar::semantics::Semantics;
use lr_tables::{Action, Draft, Entry, LexDraft, Reduction, Row, Sizes};
use states::{Optimisations, States};

/// The most cells that ACTION and GOTO may have together before they are packed.
const WHOLE_CELLS: usize = 32_768;

/// More would be slow to optimise as one function.
const INLINED_PRODUCTIONS: usize = 400;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Keep every state and every step, and their names, for a trace.
    pub for_trace: bool,
    /// Pack or not, whatever the size.
    pub compressed: Option<bool>,
}

/// A lexer, ready to be put in the tables.
pub struct Lexer {
    pub draft: LexDraft,
    pub skip_names: Vec<String>,
}

pub struct Encoded {
    pub bytes: Vec<u8>,
    pub names: Vec<String>,
    /// Whether the grammar is small enough for its actions to be inlined into the loop of `parse`.
    pub inlines: bool,
    pub has_conflicts: bool,
    /// For each nonterminal, where its gotos lead, if they all agree.
    pub gotos: Vec<Option<State>>,
    /// For the grammars where it pays.
    pub direct: Option<direct::Plan>,
}

pub fn encode(
    grammar: &Grammar,
    semantics: &Semantics,
    table: &Table,
    lexer: Option<&Lexer>,
    lookahead: usize,
    options: Options,
) -> Result<Encoded, TooLarge> {
    let packed = options
        .compressed
        .unwrap_or_else(|| is_large(grammar, table));
    let optimisations = Optimisations {
        fuse: !options.for_trace,
        // It makes tables larger, which for large ones only a ladder is worth.
        bypass: !options.for_trace
            && matches!(lookahead, 1 | Sizes::UNBOUNDED)
            && (!packed || bypass::has_ladder(grammar, table)),
    };
    let states = States::build(grammar, semantics, table, optimisations);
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
    if packed {
        draft.set_compressed(pack::pack(grammar, &draft.sizes, &actions, &gotos));
    } else {
        draft.set_dense(&actions, &gotos);
    }
    describe(grammar, &states, &mut draft);
    recovery::describe(grammar, semantics, table, &states, &mut draft);
    if let Some(lexer) = lexer {
        draft.lexer = lexer.draft.clone();
        draft.skip_names = lexer.skip_names.clone();
    }
    if let Some(kinds) = &grammar.tree {
        draft.marks = grammar
            .productions
            .iter()
            .map(|it| it.marks.clone())
            .collect();
        draft.root_kinds.clone_from(&kinds.roots);
        draft.skip_kinds.clone_from(&kinds.skips);
        draft.tree_insertable = Terminal::up_to(kinds.is_fixed.len()).collect();
        draft.tree_insertable.sort_by_key(|&it| !kinds.is_fixed[it]);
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

    let optimised = !options.for_trace && !packed && lookahead == 1 && !draft.sizes.shifts_end;
    Ok(Encoded {
        bytes: draft.bytes(),
        names: draft.names().cloned().collect(),
        has_conflicts: lookahead > 1,
        inlines: !packed && grammar.productions.len() <= INLINED_PRODUCTIONS,
        direct: optimised.then(|| direct::plan(grammar, &states)).flatten(),
        gotos: states.agreed_gotos,
    })
}

/// Whether [`encode`] cannot refuse a table that has no choices, whatever it fuses or bypasses.
pub fn surely_fits(grammar: &Grammar, table: &Table) -> bool {
    let sizes = Sizes {
        // Past the bound on growth, each state may still be stored once on its own.
        stored_states: (states::GROWTH + 1) * table.resolved.states.len() + 1,
        productions: grammar.productions.len(),
        ..Sizes::default()
    };
    sizes.fit(0)
}

fn is_large(grammar: &Grammar, table: &Table) -> bool {
    let reads = |&state: &State| bypass::eager(grammar, table, state).is_none();
    let lookahead_states = table.resolved.ids().filter(reads).count();
    // One more column stands for a token that matches no entry.
    let columns = grammar.terminals.len() + 1 + grammar.nonterminals.len();
    lookahead_states * columns > WHOLE_CELLS
}

/// Also lists the choices in the draft.
fn action_rows(states: &States, draft: &mut Draft) -> Vec<Row> {
    let sizes = draft.sizes;
    let mut choices = Interner::default();
    let mut rows = Vec::new();
    for state in &states.stored[..sizes.lookahead_states] {
        let mut row = Row::with_capacity(state.actions.len() + state.choices.len());
        for &(terminal, action) in &state.actions {
            row.push(Entry {
                column: terminal.index(),
                cell: sizes.cell(action),
            });
        }
        for (terminal, actions) in &state.choices {
            let cells: Vec<_> = actions.iter().map(|&action| sizes.cell(action)).collect();
            row.push(Entry {
                column: terminal.index(),
                cell: sizes.conflict_cell(choices.intern(cells)),
            });
        }
        if !state.choices.is_empty() {
            row.sort_by_key(|entry| entry.column);
        }
        rows.push(row);
    }
    draft.conflicts = choices.values;
    rows
}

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

/// The small sections that every parse may read.
fn describe(grammar: &Grammar, states: &States, draft: &mut Draft) {
    draft.default_reductions = (states.stored.iter().filter_map(|state| state.eager)).collect();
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
            .extend(terminal.is_worded.then_some(id));
        draft.terminal_names.push(terminal.label.clone());
        draft.fallbacks.push(terminal.fallback);
    }
    if draft.fallbacks.iter().all(Option::is_none) {
        draft.fallbacks.clear();
    }
}

fn describe_for_trace(grammar: &Grammar, states: &States, draft: &mut Draft) {
    draft.reported_states = states.stored.iter().map(|state| state.members[0]).collect();
    for production in Production::up_to(grammar.productions.len()) {
        draft
            .production_texts
            .push(grammar.show_production(production));
    }
}
