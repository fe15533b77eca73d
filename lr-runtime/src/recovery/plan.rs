//! [`Plan`], the repair that a search has chosen, in the form in which the parser applies it.

use super::candidate::{Candidate, Move};
use super::explorer::Explorer;
use super::history::History;
use super::layout::Layout;
use crate::core::error::{Edit, Name, Surroundings};
use crate::core::span::Span;
use crate::lexer::closing_points::{Closer, OpenString};
use alloc::vec::Vec;
use lr_tables::{Role, Tables, Terminal};

pub struct Plan<Pos> {
    /// The number of tokens that the real parser must shift before the first edit.
    pub shifts_before: usize,
    pub moves: Vec<Move>,
    /// For each insertion and deletion among the moves, the edit that the user sees.
    pub edits: Vec<Edit<Pos>>,
    /// The layout after the last move.
    pub layout: Layout,
    pub surroundings: Surroundings,
}

pub fn insertion<Pos>(tables: &Tables, terminal: Terminal, span: Span<Pos>) -> Edit<Pos> {
    Edit::Insert {
        token: tables.terminal_name(terminal),
        span,
        text: tables.token_text(terminal),
        role: tables.usage(terminal).map_or(Role::Operand, |it| it.role),
        has_display_name: tables.with_display_name.contains(terminal),
    }
}

fn deletion<Pos>(tables: &Tables, terminal: Terminal, span: Span<Pos>) -> Edit<Pos> {
    Edit::Delete {
        token: Name::of(tables, terminal).as_str(),
        span,
        role: tables.usage(terminal).map(|it| it.role),
        has_display_name: tables.with_display_name.contains(terminal),
    }
}

/// The index of the last edit in a path that is for the first mistake.
///
/// An edit that comes after the error has been passed is for another mistake, unless it closes a
/// bracket that the repair has opened. It is left out here, so that the parser meets that mistake and
/// reports it by itself. A parser that cannot go back might then miss the edit, so for that one the
/// edits of a line stay together.
fn last_edit_of_first_mistake(tables: &Tables, path: &[Candidate], joins_line: bool) -> usize {
    let (mut last_edit, mut has_opened) = (0, false);
    for (at, pair) in (1..).zip(path.windows(2)) {
        let role = match pair[1].last_move {
            Move::Shift => continue,
            Move::Delete | Move::CloseString(_) | Move::Shorten(_) => None,
            Move::Insert(terminal) => tables.usage(terminal).map(|it| it.role),
        };
        let line = |it: &Candidate| it.configuration.layout.line_start();
        let is_joined = joins_line && line(&pair[1]) == line(&path[last_edit])
            || has_opened && role == Some(Role::Closer);
        if at > last_edit + 1 && pair[0].configuration.tokens_past_error > 0 && !is_joined {
            break;
        }
        last_edit = at;
        has_opened |= role == Some(Role::Opener);
    }
    last_edit
}

impl<Pos: Copy> Plan<Pos> {
    /// `path` is what the search returned, and `start` is where the last token before the history ends.
    pub fn new(
        explorer: &mut Explorer<Pos>,
        history: &History,
        path: &[Candidate],
        start: Span<Pos>,
    ) -> Self {
        let tables = explorer.tables();
        let path = match explorer.input.text() {
            Some(_) => &path[..=last_edit_of_first_mistake(tables, path, explorer.makes_values)],
            None => path,
        };
        let first = &path[0].configuration;
        let mut plan = Self {
            shifts_before: history.len() - first.tokens_past_error.unsigned_abs() as usize,
            moves: Vec::new(),
            edits: Vec::new(),
            layout: path[path.len() - 1].configuration.layout,
            surroundings: Surroundings::default(),
        };
        if first.tokens_past_error < 0 {
            let token = explorer.peek(first).token;
            let name = Name::of(tables, token.candidates.terminal);
            plan.surroundings.earlier_token =
                explorer.input.offsets(token.span).map(|span| (name, span));
        }
        let mut insertion_span = history.end_of_token_before(plan.shifts_before, explorer, start);
        for pair in path.windows(2) {
            let (before, next) = (&pair[0].configuration, pair[1].last_move);
            plan.moves.push(next);
            if let Move::CloseString(end) | Move::Shorten(end) = next {
                let closed = explorer.input.peek_closed_at(before.cursor, end);
                insertion_span = closed.map_or(insertion_span, |it| Span::empty(it.token.span.end));
                if let Some(string) = explorer.input.open_string(before.cursor) {
                    plan.note_closed_string(tables, &string, end, insertion_span);
                }
                continue;
            }
            if let Move::Insert(terminal) = next {
                let mut edit = insertion(tables, terminal, insertion_span);
                if let (Some(opener), Edit::Insert { role, .. }) =
                    (explorer.opener(before, terminal), &mut edit)
                {
                    // A token such as `>` is an operator elsewhere, but here it closes something.
                    *role = Role::Closer;
                    plan.surroundings.openers.push(opener);
                }
                plan.edits.push(edit);
                continue;
            }
            let token = explorer.peek(before).token;
            if next == Move::Delete {
                plan.edits
                    .push(deletion(tables, token.candidates.terminal, token.span));
            }
            insertion_span = Span::empty(token.span.end);
        }
        plan
    }

    fn note_closed_string(
        &mut self,
        tables: &Tables,
        string: &OpenString,
        end: usize,
        span: Span<Pos>,
    ) {
        let Closer::Quote {
            quote,
            opener,
            first_mistake,
        } = string.closer
        else {
            self.surroundings.closed_string = Some(Name::Words("a string"));
            return;
        };
        self.edits.push(Edit::Insert {
            token: quote,
            span,
            // The quote alone would not make a good token of a string with a wrong escape.
            text: first_mistake.is_none_or(|it| it >= end).then_some(quote),
            role: Role::Closer,
            has_display_name: false,
        });
        self.surroundings.openers.push(opener);
        self.surroundings.closed_string = Some(Name::of(tables, string.terminal));
    }
}
