//! Reads ahead of the real parser as far as the next error, so that a repair can begin before that.
//!
//! An action cannot be undone, and neither can a node of a tree. So the real parser never goes back.
//! Instead it stays behind, while the input is parsed on forks and each configuration on the way is
//! kept. When a repair has been chosen, the real parser moves up to its first edit.

use super::costs::Cost;
use super::explorer::{Configuration, Explorer, MOST_STACKS, Response};
use super::layout::is_flat_around;
use super::lookahead::Peeked;
use crate::core::span::Span;
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::{Terminal, count_steps};

/// At most this many tokens are read ahead, which bounds the memory.
const MOST_TOKENS: usize = 48_000;

/// After that, the real parser moves up to this many tokens behind. So a repair can always go back
/// at least so far.
const KEPT_TOKENS: usize = 16_000;

/// Reading ahead stops if it takes more steps than these allow. That happens where each token
/// reduces a long list in vain, which the real parser does quickly by way of shortcuts.
const STEPS_PER_TOKEN: usize = 16;
const SPARE_STEPS: usize = 64;

/// Every edit is tried on the line of the error and the one before it, as far as this many tokens back.
const NEAR_TOKENS: usize = 24;

/// Further back, repairs begin only at this many of the last lines that are indented too little, as
/// many that are otherwise misindented, and at this many of the last lines on which an unfinished
/// construct begins.
const EARLIER_LINES: usize = 12;

/// Of a long line, only this many tokens are tried.
const TOKENS_OF_A_LINE: usize = 60;

/// Why reading ahead has stopped.
#[derive(Clone, Copy)]
pub enum Halt<Pos> {
    /// No stack can shift this token.
    Error(Peeked<Pos>),
    /// The next token is a string with no closing quote.
    UnfinishedString,
    /// It has read [`MOST_TOKENS`].
    AtTokenLimit,
    /// What comes next is for the real parser: the end of a valid input, a lexer's error, or a
    /// token that takes many stacks or many steps.
    ForRealParser,
}

/// The configurations of the unedited input, from the real parser's to the one at an error.
pub struct History {
    /// Under GLR there may be several for one token. They are in the order of the input.
    configurations: Vec<Configuration>,
    tokens: Vec<TokenRecord>,
    /// For each line, the number of its first token, and that token's offset.
    lines: Vec<(usize, usize)>,
    /// Whether the error is a string with no closing quote, and not a token that cannot be shifted.
    pub ends_at_unfinished_string: bool,
}

/// What was known just before a token was read.
#[derive(Clone, Copy)]
struct TokenRecord {
    first_configuration: usize,
    misindented_lines: usize,
}

impl History {
    /// The history of a parser that is at an error already.
    pub fn new(configurations: Vec<Configuration>) -> Self {
        Self {
            configurations,
            tokens: alloc::vec![TokenRecord {
                first_configuration: 0,
                misindented_lines: 0
            }],
            lines: Vec::new(),
            ends_at_unfinished_string: false,
        }
    }

    /// The number of tokens that have been shifted.
    pub fn len(&self) -> usize {
        self.tokens.len() - 1
    }

    /// The configurations just before the token with this number.
    pub fn before(&self, token: usize) -> &[Configuration] {
        &self.configurations[self.range(token)]
    }

    fn range(&self, token: usize) -> Range<usize> {
        let next = self.tokens.get(token + 1);
        self.tokens[token].first_configuration
            ..next.map_or(self.configurations.len(), |it| it.first_configuration)
    }

    /// Whether a configuration is one that the unedited input has too, and so leads to the same error.
    pub fn has(&self, other: &Configuration) -> bool {
        let token = self
            .len()
            .checked_add_signed(other.tokens_past_error as isize);
        let same = |it: &Configuration| (it.fork, it.cursor) == (other.fork, other.cursor);
        token.is_some_and(|token| token <= self.len() && self.before(token).iter().any(same))
    }

    /// Reads on from the last configurations, which must be all that the real parser has.
    /// `tokens_taken` is the number of tokens that came before those.
    pub fn read_ahead<Pos: Copy>(
        &mut self,
        explorer: &mut Explorer<Pos>,
        tokens_taken: usize,
    ) -> Halt<Pos> {
        (explorer.steps_left, explorer.keeps_misindented) = (SPARE_STEPS, true);
        let halt = loop {
            explorer.steps_left += STEPS_PER_TOKEN;
            if let Some(halt) = self.read_token(explorer) {
                break halt;
            }
        };
        explorer.keeps_misindented = false;
        explorer.budget.refill(tokens_taken + self.len());
        halt
    }

    /// The number of tokens that the real parser should shift, if no repair is to be made.
    pub fn safe_length<Pos>(&self, halt: Halt<Pos>) -> usize {
        match halt {
            Halt::AtTokenLimit => self.len() - KEPT_TOKENS,
            _ => self.len(),
        }
    }

    /// The empty span at the end of the token before the one with this number. For the first token,
    /// that is `start`.
    pub fn end_of_token_before<Pos: Copy>(
        &self,
        token: usize,
        explorer: &mut Explorer<Pos>,
        start: Span<Pos>,
    ) -> Span<Pos> {
        let Some(previous) = token.checked_sub(1) else {
            return start;
        };
        let peeked = self.peek(previous, explorer);
        peeked.map_or(start, |(it, _)| Span::empty(it.token.span.end))
    }

    /// Reads the token with this number. As in the real parser, it is whatever some stack can shift.
    fn peek<Pos: Copy>(
        &self,
        token: usize,
        explorer: &mut Explorer<Pos>,
    ) -> Option<(Peeked<Pos>, Terminal)> {
        let Explorer {
            simulator,
            input,
            shifting_state,
            ..
        } = explorer;
        let (tables, before) = (simulator.tables, self.before(token));
        let mut can_shift = |terminal: Terminal| {
            before
                .iter()
                .any(|it| shifting_state(simulator, it.fork, terminal).is_some())
        };
        let peeked = input.peek_unedited(before[0].cursor, &mut can_shift)?;
        Some((peeked, peeked.token.candidates.choose(tables, can_shift)))
    }

    fn read_token<Pos: Copy>(&mut self, explorer: &mut Explorer<Pos>) -> Option<Halt<Pos>> {
        count_steps(1);
        let (number, stacks) = (self.len(), self.range(self.len()));
        if number == MOST_TOKENS {
            return Some(Halt::AtTokenLimit);
        }
        let Some((peeked, terminal)) = self.peek(number, explorer) else {
            let string = explorer.input.open_string(self.before(number)[0].cursor);
            if string.is_none_or(|it| !it.is_unfinished) {
                return Some(Halt::ForRealParser);
            }
            self.ends_at_unfinished_string = true;
            self.count_from_error(explorer);
            return Some(Halt::UnfinishedString);
        };
        if let Some(placement) = peeked.placement.filter(|it| it.indentation.is_some()) {
            self.lines.push((number, placement.span.start));
        }
        let mut misindented_lines = None;
        for at in stacks.clone() {
            let response = explorer.take_as(&self.configurations[at], &peeked, terminal);
            for successor in &explorer.successors {
                if !self.configurations[stacks.end..]
                    .iter()
                    .any(|it| it.fork == successor.fork)
                {
                    self.configurations.push(*successor);
                }
                // The lines are counted for one stack only.
                let misindented = &mut explorer.layouts.misindented;
                misindented.truncate(*misindented_lines.get_or_insert(misindented.len()));
            }
            let has_too_many = self.configurations.len() > stacks.end + MOST_STACKS;
            if response.is_none_or(|it| it == Response::Accepted)
                || has_too_many
                || explorer.has_dropped_stacks
            {
                self.configurations.truncate(stacks.end);
                return Some(Halt::ForRealParser);
            }
        }
        let Some(misindented_lines) = misindented_lines else {
            self.count_from_error(explorer);
            return Some(Halt::Error(peeked));
        };
        let first_configuration = stacks.end;
        self.tokens.push(TokenRecord {
            first_configuration,
            misindented_lines,
        });
        None
    }

    /// Now that the error and the habits of the text are known, makes each configuration's count of
    /// tokens and its cost relative to those at the error.
    fn count_from_error<Pos>(&mut self, explorer: &mut Explorer<Pos>) {
        explorer.layouts.learn_habits();
        if let Some((text, &(_, offset))) = explorer.input.text().zip(self.lines.last()) {
            explorer.layouts.is_flat = is_flat_around(text, offset);
        }
        let layouts = &*explorer.layouts;
        let (mut cost, mut counted_from) = (0, layouts.misindented.len());
        for token in (0..=self.len()).rev() {
            let from = self.tokens[token].misindented_lines;
            let since = layouts.misindented[from..counted_from].iter();
            cost -= since.map(|&it| layouts.cost(it)).sum::<Cost>();
            counted_from = from;
            let (range, tokens_past_error) = (self.range(token), token as i32 - self.len() as i32);
            for configuration in &mut self.configurations[range] {
                (configuration.text_cost, configuration.tokens_past_error) =
                    (cost, tokens_past_error);
            }
        }
    }

    /// The first of the tokens before the error at which every edit is worth trying.
    pub fn first_near_token(&self) -> usize {
        let lines_begun = self
            .lines
            .partition_point(|&(token, _)| token <= self.len());
        let previous_line = lines_begun
            .checked_sub(2)
            .map_or(0, |line| self.lines[line].0);
        previous_line.max(self.len().saturating_sub(NEAR_TOKENS))
    }

    /// The numbers of the earlier tokens at which the layout suggests a mistake, with the last first.
    pub fn earlier_edit_sites<Pos>(&self, explorer: &Explorer<Pos>) -> Vec<usize> {
        let layouts = &*explorer.layouts;
        let line_at = |offset| self.lines.binary_search_by_key(&offset, |it| it.1).ok();
        let mut lines = Vec::new();
        // Lines that are indented too little are the rarer, and the surer sign.
        for is_dedented in [true, false] {
            let found = layouts.misindented.iter().rev();
            let unusual =
                found.filter(|&&it| it.is_dedented() == is_dedented && !layouts.is_habit(it));
            for line in unusual
                .filter_map(|it| line_at(it.line_start))
                .take(EARLIER_LINES)
            {
                lines.extend([line, line.saturating_sub(1)]);
            }
        }
        let mut unfinished = Vec::from_iter(layouts.line_starts(self.before(self.len())[0].layout));
        unfinished.dedup();
        lines.extend(
            unfinished
                .into_iter()
                .filter_map(line_at)
                .take(EARLIER_LINES),
        );
        let mut tokens = Vec::new();
        for line in lines {
            // A token may be missing at the end of the line, which is just before the next line.
            let (first, next) = (self.lines[line].0, self.lines.get(line + 1));
            let last = next.map_or(self.len(), |it| it.0);
            tokens.extend((first..last).take(TOKENS_OF_A_LINE).chain([last]));
        }
        tokens.extend(self.lines.last().map(|it| it.0));
        let first_near = self.first_near_token();
        tokens.retain(|&it| it < first_near);
        tokens.sort_unstable_by(|first, second| second.cmp(first));
        tokens.dedup();
        tokens
    }
}
