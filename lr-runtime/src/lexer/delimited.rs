//! Finds the end of a *delimited* token that has a mistake. That is a string, a character literal, a
//! block comment or the like: an opening delimiter, some content, and a closing delimiter.
//!
//! The tables give each state within such a token a *body*, which is the state after a character of
//! content. Where the DFA refuses a character, [`Inside::read`] goes on from the body as if the
//! character had been allowed. So the grammar's own pattern says where the token is closed.

use crate::core::span::Span;
use crate::core::text::{Character, Characters};
use lr_tables::{LexState, LexStep, LexTables, Mode, count_steps};

/// How far past its first mistake the closing delimiter of a token is looked for, if the text that
/// was searched in vain will be lexed again. It keeps the time linear.
const FURTHEST_CLOSER: usize = 1024;

pub fn is_quote(byte: u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

/// The offset of the first line break from `at` on, or else the end of the text.
pub fn line_end(text: &[u8], at: usize) -> usize {
    let length = text[at..].iter().position(|it| b"\r\n".contains(it));
    count_steps(length.unwrap_or(text.len() - at));
    length.map_or(text.len(), |length| at + length)
}

/// What the DFA does on a whole character.
#[derive(Clone, Copy)]
pub struct Transition {
    /// The state after it, if the token could go on.
    pub next: Option<LexState>,
    pub has_match: bool,
}

/// Returns `None` if the DFA refuses the character.
pub fn transition(tables: &LexTables, state: LexState, character: char) -> Option<Transition> {
    transition_on_bytes(tables, state, character.encode_utf8(&mut [0; 4]).as_bytes())
}

/// Like [`transition`], for the bytes of a [`Character`] of the text.
pub fn transition_on_bytes(
    tables: &LexTables,
    mut state: LexState,
    character: &[u8],
) -> Option<Transition> {
    for &byte in character {
        state = match tables.next(state, byte) {
            LexStep::Go(next) => next,
            LexStep::Stop { takes, .. } => {
                let (next, has_match) = (None, true);
                return takes.then_some(Transition { next, has_match });
            }
        };
    }
    // A byte that only begins a character is refused.
    (state.index() < tables.sizes.boundary_states).then(|| Transition {
        next: Some(state),
        has_match: tables.accepts.get(state.index()) != tables.sizes.no_match(),
    })
}

/// The inside of a delimited token.
#[derive(Clone, Copy)]
pub struct Inside {
    pub tables: &'static LexTables,
    /// The offset after the opening delimiter.
    pub start: usize,
    /// The state at that offset.
    pub first: LexState,
    pub body: LexState,
}

/// Where [`Inside::read`] has stopped.
#[derive(Clone, Copy)]
pub enum Ending {
    /// After the closing delimiter.
    Closed(usize),
    /// Before a line break that the token may not have.
    Line(usize),
    /// At the end of the text, or where the search for a closing delimiter was given up.
    Open(usize),
}

impl Inside {
    /// Returns `None` unless `first` is a state within a delimited token.
    pub fn new(tables: &'static LexTables, start: usize, first: LexState) -> Option<Self> {
        let is_boundary = first.index() < tables.sizes.boundary_states;
        Some(Self {
            body: is_boundary.then(|| tables.bodies.get(first.index()))??,
            tables,
            start,
            first,
        })
    }

    /// Runs the DFA over a span of the text, and finds the first opening delimiter that ends later
    /// than `after`. It includes any prefix, such as the `r` of `r"`.
    pub fn find(
        tables: &'static LexTables,
        mode: Mode,
        text: &[u8],
        span: Span,
        after: usize,
    ) -> Option<Self> {
        let mut step = (span.start < text.len()).then(|| tables.first(mode, text, span.start))?;
        for at in span.start + 1..=span.end.min(text.len()) {
            count_steps(1);
            let LexStep::Go(state) = step else { break };
            if at > after
                && let Some(inside) = Self::new(tables, at, state)
                && !text[..at].ends_with_char(|it: char| it.is_alphanumeric() || it == '_')
            {
                return Some(inside);
            }
            step = tables.next(state, *text.get(at)?);
        }
        None
    }

    /// Whether the content may have this character.
    pub fn allows(&self, character: char) -> bool {
        transition(self.tables, self.body, character).is_some()
    }

    /// Whether the content may be nearly any text, as that of a string or a comment may. The
    /// content of a character literal may not, and nor may that of `'[a-z]*'`.
    pub fn is_free_text(&self) -> bool {
        const MOST_FORBIDDEN: usize = 12;
        (' '..='~').filter(|&it| !self.allows(it)).count() <= MOST_FORBIDDEN
    }

    /// The closing delimiter, if it is one character.
    pub fn closer(&self) -> Option<char> {
        let closes =
            |&it: &char| transition(self.tables, self.body, it).is_some_and(|it| it.has_match);
        ('!'..='~').filter(char::is_ascii_punctuation).find(closes)
    }

    /// Whether the token is a string that may have several lines, but that ends with its first line
    /// if it is not closed. A comment or a string in triple quotes, on the other hand, is made for
    /// several lines.
    pub fn is_multiline_string(&self) -> bool {
        let entry = self.tables.begun.get(self.body.index());
        self.allows('\n')
            && self.tables.entries.get(entry.index()).terminal.is_some()
            && self.closer().is_some()
    }

    /// Reads on to the end of the token, but not past `limit`, and reports each mistake on the way.
    /// A mistake is one character, or an escape from its backslash on.
    pub fn read(&self, text: &[u8], limit: usize, report: &mut dyn FnMut(Span)) -> Ending {
        let (is_free_text, is_multiline_string) = (self.is_free_text(), self.is_multiline_string());
        let (mut state, mut at) = (self.first, self.start);
        let (mut backslash, mut closed) = (None, None);
        let mut give_up_at = usize::MAX;
        while let Some(read) = text[at..].characters().next().filter(|_| at < limit) {
            let character = read.value;
            count_steps(1);
            // Free text takes the rest of its line in any case.
            if at >= give_up_at && (!is_free_text || character == '\n') {
                break;
            }
            if state == self.body || state == self.first {
                backslash = (character == '\\').then_some(at);
            }
            let mut end = at + read.bytes.len();
            match transition_on_bytes(self.tables, state, read.bytes) {
                // This is another token that begins in the same way, such as the lifetime `'a`.
                Some(it)
                    if it.has_match && closed.is_none() && !character.is_ascii_punctuation() =>
                {
                    state = self.body;
                }
                Some(Transition { next, has_match }) => {
                    closed = has_match.then_some(end).or(closed);
                    let Some(next) = next else { break };
                    state = next;
                }
                None if closed.is_some() => break,
                None if matches!(character, '\r' | '\n') && !self.allows(character) => {
                    return Ending::Line(at);
                }
                None => {
                    let mistake;
                    (mistake, end) = self.mistake(text, read, at, backslash);
                    report(mistake);
                    if !is_free_text || is_multiline_string {
                        give_up_at = give_up_at.min(at + FURTHEST_CLOSER);
                    }
                    state = self.body;
                }
            }
            at = end;
        }
        match closed {
            // The quote that was found begins the next token, as it does in `'a, 'b'`.
            Some(end) if !is_free_text && begins_content(&text[end..]) => Ending::Open(end),
            Some(end) => Ending::Closed(end),
            None => Ending::Open(at),
        }
    }

    /// Returns the mistake that the refused character at `at` makes, and the offset from which the
    /// body goes on. `backslash` is the start of the escape that the character is in.
    fn mistake(
        &self,
        text: &[u8],
        refused: Character,
        at: usize,
        backslash: Option<usize>,
    ) -> (Span, usize) {
        let mut end = at + refused.bytes.len();
        let rest = &text[end..];
        let is_closer = transition_on_bytes(self.tables, self.body, refused.bytes)
            .is_some_and(|it| it.has_match);
        match backslash {
            // An escape is content even if it is one too many, as in `'a\''`.
            Some(start) if start == at && transition(self.tables, self.first, '\\').is_some() => {
                end += usize::from(rest.starts_with_char(|it: char| it.is_ascii_graphic()));
            }
            // The closer cuts an escape short, as in `"\u12"`.
            Some(start) if is_closer && start + 1 < at => return ((start..at).into(), at),
            // The closer comes too early, as in `''`. In `'''`, it is meant as the content.
            None if is_closer && !(at == self.start && rest.starts_with(refused.bytes)) => {
                return ((at..end).into(), at);
            }
            _ => {}
        }
        ((backslash.unwrap_or(at)..end).into(), end)
    }
}

fn begins_content(rest: &[u8]) -> bool {
    rest.starts_with_char(|it: char| it.is_alphanumeric() || it == '_' || it == '\\')
}
