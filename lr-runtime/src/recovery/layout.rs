//! Checks a parse against the way in which its text is indented.
//!
//! People indent by Landin's offside rule even where the language does not ask for it: the elements
//! of a list are aligned, a closer is aligned with its opener, and the rest of a construct is indented
//! more than its beginning. A parse that breaks those rules is probably not the one that was meant,
//! and the line at which it breaks them is probably next to the mistake.
//!
//! A [`Layout`] is a stack beside the parser's, which says for each symbol where it begins. Each
//! reduction checks the lines on which its symbols lie. The stack is persistent, so that a search can
//! keep thousands of them, and its lower part may be unknown.

use super::costs::{Cost, MISINDENTED, MISINDENTED_IN_FLAT_TEXT};
use crate::core::numbering::Numbering;
use crate::core::simulator::{Fork, Simulator};
use crate::core::span::Span;
use crate::core::text::Characters;
use alloc::vec::Vec;
use core::cmp::Ordering;
use lr_tables::{BracketPair, Production, Role, Tables, Terminal};

/// Nothing here looks at more than this many bytes of indentation, or symbols of the stack.
const MOST_SCANNED: usize = 256;

/// Where a token is in the text.
#[derive(Clone, Copy)]
pub struct Placement {
    pub span: Span,
    /// The token's column, if only white space comes before it on its line.
    pub indentation: Option<u16>,
}

impl Placement {
    /// A token that is only white space, such as one that `%indent` makes, has no placement.
    pub fn of(text: &[u8], span: Span) -> Option<Self> {
        let first = text.get(span.range())?.first();
        first.filter(|it| !it.is_ascii_whitespace())?;
        let start = text.byte_order_mark_length().min(span.start);
        let mut before = text[start..span.start].iter().rev().take(MOST_SCANNED);
        let mut column = 0;
        let indentation = loop {
            match before.next() {
                Some(b' ') => column += 1,
                Some(b'\t') => column += 8,
                Some(b'\n') | None => break Some(column),
                Some(_) => break None,
            }
        };
        Some(Self { span, indentation })
    }
}

/// Whether no line near an offset is indented.
pub fn is_flat_around(text: &[u8], offset: usize) -> bool {
    const NEAR: usize = 1_000;
    let near = text.get(offset.saturating_sub(NEAR)..offset.saturating_add(NEAR).min(text.len()));
    !near
        .unwrap_or_default()
        .windows(2)
        .any(|it| matches!(it, [b'\n', b' ' | b'\t']))
}

/// A symbol that is just one token. If a repair has inserted it, it has no length.
#[derive(Clone, Copy)]
struct SingleToken {
    terminal: Terminal,
    start: usize,
    length: u16,
}

#[derive(Clone, Copy, Default)]
struct TextLine {
    /// The offset of its first token.
    start: usize,
    indentation: u16,
    /// The terminal of its first token, once that has been shifted.
    first_terminal: Option<Terminal>,
}

/// Where a symbol begins.
#[derive(Clone, Copy)]
struct Beginning {
    line: TextLine,
    begins_line: bool,
    /// Whether its place is not to be checked, because a repair has inserted it or has deleted its
    /// indentation.
    is_excused: bool,
}

lr_tables::indices! {
    LayoutId;
}

#[derive(Clone, Copy, Default)]
struct LayoutEntry {
    below: Option<LayoutId>,
    /// This is `None` if the symbol has no token with a placement.
    beginning: Option<Beginning>,
    /// The indentation of the line on which the enclosing construct begins. It is less than that of
    /// the symbol's own line if that is a continuation line.
    base: u16,
    /// The indentation of the last element that begins a line, if the symbol is a list.
    last_element: Option<u16>,
    token: Option<SingleToken>,
    /// A hash of all in this entry and below it that can affect a later check.
    signature: u32,
}

/// The stack of beginnings for one stack of states, and the line that the parser has come to.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    top: Option<LayoutId>,
    /// The number of symbols on the parser's stack. There may be fewer entries.
    pub depth: usize,
    line: Option<TextLine>,
    /// Whether no token of the line has been shifted yet.
    is_line_empty: bool,
    /// Whether the last move has deleted an `Indent`.
    pub excuses_next: bool,
}

impl Layout {
    pub fn unknown(depth: usize) -> Self {
        Self {
            depth,
            ..Self::default()
        }
    }

    /// The offset of the line that it has come to.
    pub fn line_start(&self) -> Option<usize> {
        Some(self.line?.start)
    }

    /// Takes note of a token that is about to be shifted or deleted.
    pub fn arrive_at(&mut self, placement: Option<Placement>) {
        if let Some(Placement {
            span,
            indentation: Some(indentation),
        }) = placement
        {
            self.line = Some(TextLine {
                start: span.start,
                indentation,
                first_terminal: None,
            });
            self.is_line_empty = true;
        }
    }
}

/// A line that is not indented as a reduction would have it.
#[derive(Clone, Copy)]
pub struct Misindented {
    /// The offset of the line's first token.
    pub line_start: usize,
    production: Production,
    /// The position of the symbol in the production.
    at: usize,
    first_terminal: Option<Terminal>,
    /// How the line's indentation compares with the one that it was checked against.
    ordering: Ordering,
}

impl Misindented {
    pub fn is_dedented(self) -> bool {
        self.ordering == Ordering::Less
    }

    /// Two lines with the same key break the rules in the same way.
    fn key(self) -> (u64, u32) {
        let terminal = self.first_terminal.map_or(0, |it| it.0 + 1);
        let place = u64::from(self.production.0) << 32 | self.at as u64;
        (place, terminal << 2 | (self.ordering as i32 + 1) as u32)
    }
}

/// Holds the entries of many layouts.
#[derive(Default)]
pub struct Layouts {
    entries: Vec<LayoutEntry>,
    /// The symbols of the reduction that is being checked.
    symbols: Vec<LayoutEntry>,
    /// What the reductions have found.
    pub misindented: Vec<Misindented>,
    /// How often the text has been seen to break the rules in each way.
    habits: Numbering,
    habit_counts: Vec<Cost>,
    /// Whether the text near the error has no indentation, which then says little.
    pub is_flat: bool,
}

impl Layouts {
    /// Forgets the habits and all the entries but those at the top of one layout, and returns that.
    pub fn keep_only(&mut self, layout: Layout) -> Layout {
        let kept = Vec::from_iter(self.top_down(layout).take(MOST_SCANNED));
        *self = Self::default();
        let mut layout = Layout {
            top: None,
            ..layout
        };
        for entry in kept.into_iter().rev() {
            layout.top = self.add(layout.top, entry);
        }
        layout
    }

    /// A layout of which only the last token is known, which ends at `offset`. The top symbol is
    /// taken to begin that token's line.
    pub fn after_token(&mut self, text: &[u8], offset: usize, depth: usize) -> Layout {
        let mut layout = Layout::unknown(depth);
        let before = text
            .get(offset.saturating_sub(MOST_SCANNED)..offset)
            .unwrap_or_default();
        let line = before.rsplit(|&it| it == b'\n').next().unwrap_or_default();
        let start = offset - line.trim_ascii_start().len();
        if depth > 0
            && let Some(placement) = Placement::of(text, Span::from(start..offset))
        {
            layout.arrive_at(Some(placement));
            layout.depth -= 1;
            self.push_token(&mut layout, None, None, false);
        }
        layout
    }

    fn top_down(&self, layout: Layout) -> impl Iterator<Item = LayoutEntry> {
        let entry = |id: Option<LayoutId>| Some(self.entries[id?]);
        core::iter::successors(entry(layout.top), move |it| entry(it.below))
    }

    pub fn signature(&self, layout: Layout) -> u32 {
        layout.top.map_or(0, |top| self.entries[top].signature)
    }

    /// The offsets of the lines on which the symbols at the top of a layout begin.
    pub fn line_starts(&self, layout: Layout) -> impl Iterator<Item = usize> {
        let entries = self.top_down(layout).take(MOST_SCANNED);
        entries.filter_map(|it| Some(it.beginning?.line.start))
    }

    /// The nearest token on the stack that a closer would close, unless that is not in the text.
    pub fn opener(&self, tables: &Tables, layout: Layout, closer: Terminal) -> Option<Span> {
        let mut tokens = self
            .top_down(layout)
            .take(MOST_SCANNED)
            .filter_map(|it| it.token);
        let SingleToken { start, length, .. } = tokens.find(
            |&SingleToken {
                 terminal: opener, ..
             }| {
                tables
                    .bracket_pairs
                    .iter()
                    .any(|it| it == BracketPair { opener, closer })
            },
        )?;
        (length > 0).then(|| Span::from(start..start + usize::from(length)))
    }

    /// Takes all that has been found so far as a sample of how this text is written.
    pub fn learn_habits(&mut self) {
        for found in &self.misindented {
            let (place, kind) = found.key();
            match self.habits.find_or_add(place, kind) {
                Some(number) => self.habit_counts[number] += 1,
                None => self.habit_counts.push(1),
            }
        }
    }

    /// One mistake may misindent a line or two in the same way. What happens more often is a matter
    /// of style, as with `case` labels that are not indented, and so it counts for less and less.
    pub fn cost(&self, found: Misindented) -> Cost {
        let full = if self.is_flat {
            MISINDENTED_IN_FLAT_TEXT
        } else {
            MISINDENTED
        };
        2 * full / self.times_seen(found).max(2)
    }

    /// Whether the text does this so often that it is no sign of a mistake.
    pub fn is_habit(&self, found: Misindented) -> bool {
        self.times_seen(found) > 6
    }

    fn times_seen(&self, found: Misindented) -> Cost {
        let (place, kind) = found.key();
        self.habits
            .find(place, kind)
            .map_or(0, |number| self.habit_counts[number])
    }

    fn add(&mut self, below: Option<LayoutId>, mut entry: LayoutEntry) -> Option<LayoutId> {
        let (line_start, begins_line) =
            (entry.beginning).map_or((0, false), |it| (it.line.start as u32, it.begins_line));
        let last_element = entry.last_element.map_or(0, |it| it + 1);
        let parts = [
            line_start,
            begins_line.into(),
            entry.base.into(),
            last_element.into(),
        ];
        let signature_below = below.map_or(0, |it| self.entries[it].signature);
        let mix = |hash: u32, part: u32| (hash.rotate_left(5) ^ part).wrapping_mul(0x9e37_79b9);
        (entry.below, entry.signature) = (below, parts.into_iter().fold(signature_below, mix));
        self.entries.push(entry);
        Some(LayoutId::new(self.entries.len() - 1))
    }

    /// Pushes a symbol that has no beginning.
    fn push_empty(&mut self, layout: &mut Layout) {
        let below = layout.top.map(|it| self.entries[it].base);
        let base = below.or(layout.line.map(|it| it.indentation)).unwrap_or(0);
        layout.top = self.add(
            layout.top,
            LayoutEntry {
                base,
                ..LayoutEntry::default()
            },
        );
        layout.depth += 1;
    }

    fn push_token(
        &mut self,
        layout: &mut Layout,
        token: Option<SingleToken>,
        terminal: Option<Terminal>,
        is_inserted: bool,
    ) {
        let Some(line) = &mut layout.line else {
            return self.push_empty(layout);
        };
        let begins_line = core::mem::take(&mut layout.is_line_empty);
        if begins_line {
            line.first_terminal = terminal;
        }
        let below = layout.top.filter(|_| !begins_line);
        let entry = LayoutEntry {
            beginning: Some(Beginning {
                line: *line,
                begins_line,
                is_excused: core::mem::take(&mut layout.excuses_next) || is_inserted,
            }),
            base: line
                .indentation
                .min(below.map_or(u16::MAX, |it| self.entries[it].base)),
            last_element: begins_line.then_some(line.indentation),
            token,
            ..LayoutEntry::default()
        };
        layout.top = self.add(layout.top, entry);
        layout.depth += 1;
    }

    /// Pushes a token of the text.
    pub fn shift(&mut self, layout: &mut Layout, terminal: Terminal, placement: Option<Placement>) {
        let Some(Placement { span, .. }) = placement else {
            return self.push_empty(layout);
        };
        layout.arrive_at(placement);
        let length = u16::try_from(span.end - span.start).ok();
        let token = length.map(|length| SingleToken {
            terminal,
            start: span.start,
            length,
        });
        self.push_token(layout, token, Some(terminal), false);
    }

    /// Pushes a token that a repair has inserted. It goes at the end of the last line that was read.
    pub fn insert(&mut self, layout: &mut Layout, terminal: Terminal) {
        let token = SingleToken {
            terminal,
            start: 0,
            length: 0,
        };
        self.push_token(layout, Some(token), Some(terminal), true);
    }

    /// Follows the reductions that lead from one fork to another, which are those for a lookahead or
    /// else the default ones.
    pub fn follow(
        &mut self,
        simulator: &mut Simulator,
        layout: &mut Layout,
        (from, to): (Fork, Fork),
        lookahead: Option<Terminal>,
    ) {
        if from == to {
            return;
        }
        let (tables, lowest) = (simulator.tables, layout.depth.saturating_sub(MOST_SCANNED));
        simulator.observe_reductions(from, lookahead, |production| {
            self.reduce(tables, layout, production);
            layout.depth > lowest
        });
        // If that stopped at a conflict or deep in the stack, the rest is not checked.
        let depth = simulator.length(to.tail);
        if depth < lowest {
            (layout.top, layout.depth) = (None, depth);
        } else if depth < layout.depth {
            let first = self.pop_symbols(layout, layout.depth + 1 - depth);
            self.push_reduced(layout, first);
        }
        while layout.depth < depth {
            self.push_empty(layout);
        }
    }

    /// Moves the top symbols to `self.symbols`, and returns the position of the first that has a
    /// beginning.
    fn pop_symbols(&mut self, layout: &mut Layout, count: usize) -> Option<usize> {
        self.symbols.clear();
        self.symbols.resize(count, LayoutEntry::default());
        for symbol in self.symbols.iter_mut().rev() {
            let Some(top) = layout.top else { break };
            *symbol = self.entries[top];
            layout.top = symbol.below;
        }
        layout.depth = layout.depth.saturating_sub(count);
        self.symbols.iter().position(|it| it.beginning.is_some())
    }

    fn push_reduced(&mut self, layout: &mut Layout, first: Option<usize>) {
        let Some(first) = first else {
            return self.push_empty(layout);
        };
        let entry = LayoutEntry {
            token: None,
            ..self.symbols[first]
        };
        layout.top = self.add(layout.top, entry);
        layout.depth += 1;
    }

    fn reduce(&mut self, tables: &Tables, layout: &mut Layout, production: Production) {
        // Some tables bypass unit productions, so those must make no difference.
        let length = tables.reduction(production).length;
        if length == 1 {
            return;
        }
        let first = self.pop_symbols(layout, length);
        if let Some(first) = first {
            let last_element = self.check(tables, production, first);
            self.symbols[first].last_element = last_element;
        }
        self.push_reduced(layout, first);
    }

    /// Checks the lines of `self.symbols`, and returns the `last_element` of their nonterminal.
    fn check(&mut self, tables: &Tables, production: Production, first: usize) -> Option<u16> {
        let alignment = tables.alignments.get(production.index());
        // This is 0 unless the production adds an element to a list.
        let next_element = usize::from(alignment.next_element);
        let LayoutEntry {
            beginning,
            base,
            mut last_element,
            ..
        } = self.symbols[first];
        let mut previous_line = beginning?.line;
        if next_element == 0 {
            last_element = beginning?.begins_line.then_some(previous_line.indentation);
        }
        for (at, symbol) in self.symbols.iter().enumerate().skip(first + 1) {
            let Some(Beginning {
                line,
                begins_line,
                is_excused,
            }) = symbol.beginning
            else {
                continue;
            };
            let is_new_line = core::mem::replace(&mut previous_line, line).start != line.start;
            // The separators of a list, and its later elements, may lie anywhere within a line.
            if !is_new_line || is_excused || (at <= next_element && !begins_line) {
                continue;
            }
            let may_be_level = u32::from(alignment.may_be_level) >> at.min(16) & 1 == 1;
            let indentation = line.indentation;
            let is_with_opener = || {
                let mut earlier = self.symbols[first..at].iter().filter_map(|it| it.beginning);
                // If a closer is lost from the start of a line such as `} else {`, a space is left.
                let is_aligned = |opener: u16| opener == indentation || opener == indentation + 1;
                is_aligned(base)
                    || earlier.any(|it| is_aligned(it.line.indentation) && !it.begins_line)
            };
            let begins_with_closer = line.first_terminal.is_some_and(|it| is_closer(tables, it));
            let closes = symbol
                .token
                .is_some_and(|it| is_closer(tables, it.terminal));
            let (is_right, expected) = match last_element {
                Some(expected) if at == next_element => (indentation == expected, expected),
                _ if closes && begins_with_closer => (is_with_opener(), base),
                _ if may_be_level && at != next_element || begins_with_closer => {
                    (indentation >= base, base)
                }
                _ => (indentation > base, base),
            };
            if at == next_element {
                last_element = Some(indentation);
            }
            if !is_right {
                self.misindented.push(Misindented {
                    line_start: line.start,
                    production,
                    at,
                    first_terminal: line.first_terminal,
                    ordering: indentation.cmp(&expected),
                });
            }
        }
        last_element
    }
}

/// Whether a terminal is the `Indent` of `%indent`, which comes between `Newline` and `Dedent`.
pub fn is_indent(tables: &Tables, terminal: Terminal) -> bool {
    tables.lexer.layout.iter().nth(1) == Some(terminal)
}

pub fn is_closer(tables: &Tables, terminal: Terminal) -> bool {
    tables
        .usage(terminal)
        .is_some_and(|it| it.role == Role::Closer)
}
