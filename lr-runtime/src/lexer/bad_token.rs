//! [`BadToken`], the ways in which text can fail to be a token, and the errors for them.

use super::delimited::Inside;
use crate::core::error::{Edit, Error, ErrorKind, Excerpt, Name, Opener, Problem};
use crate::core::span::Span;
use lr_tables::{EntryId, LexState, Tables, Terminal};

const NO_STATE: u16 = u16::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BadToken {
    /// An entry was begun and not finished. `at_end` says whether more text could finish it.
    Unfinished { begun: Begun, at_end: bool },
    /// A delimited token is closed but has a character that it may not have, or an escape that is a
    /// token of its own is wrong.
    Malformed(Begun),
    /// The `%scan` of this entry gave a length that is no boundary in the rest of the text.
    ScanLength(EntryId),
    /// A line goes back to a column at which no open block begins.
    Indentation,
}

/// The beginning of a bad token. It is small because every token of the slow path has room for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Begun {
    pub(super) entry: EntryId,
    /// The length of its opening delimiter, or 0 if it has none.
    opener_length: u16,
    /// The state of the DFA after that, or [`NO_STATE`] if a mode or a `%scan` reads the rest.
    state: u16,
}

impl Begun {
    pub(super) fn new(entry: EntryId, opener_length: usize) -> Self {
        Self {
            entry,
            opener_length: opener_length.try_into().unwrap_or(0),
            state: NO_STATE,
        }
    }

    /// The beginning of the delimited token that starts at an offset.
    pub(super) fn delimited(start: usize, inside: &Inside) -> Self {
        let entry = inside.tables.begun.get(inside.body.index());
        Self {
            state: inside.first.0 as u16,
            ..Self::new(entry, inside.start - start)
        }
    }
}

impl Opener {
    /// The inside of the token that starts at an offset, if the DFA reads it.
    pub(crate) fn inside(&self, start: usize) -> Option<Inside> {
        Inside::new(self.tables, start + self.length, self.state?)
    }
}

impl BadToken {
    fn begun(self) -> Option<Begun> {
        match self {
            Self::Unfinished { begun, .. } | Self::Malformed(begun) => Some(begun),
            Self::ScanLength(entry) => Some(Begun::new(entry, 0)),
            Self::Indentation => None,
        }
    }

    /// The terminal that the token would have had.
    pub(crate) fn terminal(self, tables: &Tables) -> Option<Terminal> {
        let entry = self.begun()?.entry;
        tables.lexer.entries.get(entry.index()).terminal
    }

    #[cold]
    pub fn error<Lex, Action>(
        self,
        tables: &'static Tables,
        text: &[u8],
        span: Span,
    ) -> Error<Lex, Action> {
        let Some(begun) = self.begun() else {
            // The terminals of `%indent` are listed as `Newline`, `Indent`, `Dedent`.
            let dedent = Name::of(tables, tables.lexer.layout.get(2));
            return Error::with_problem(dedent, Problem::BadIndentation, span);
        };
        let entry = tables.lexer.entries.get(begun.entry.index());
        let found = (entry.terminal).map_or(Name::Unknown, |it| Name::of(tables, it));
        // For a skip, `variant` is the index of its display name.
        let subject = match found {
            Name::Unknown if !tables.skip_name(entry.variant).is_empty() => {
                Name::Words(tables.skip_name(entry.variant))
            }
            _ => found,
        };
        let opener = Opener {
            length: begun.opener_length.into(),
            state: (begun.state != NO_STATE && begun.opener_length > 0)
                .then_some(LexState(begun.state.into())),
            tables: &tables.lexer,
        };
        let mut quoted = (subject == Name::Unknown).then_some(span);
        let problem = match self {
            Self::Unfinished { .. } => Problem::Unfinished(subject),
            Self::Malformed(_) => {
                let mut first_mistake = None;
                if let Some(inside) = opener.inside(span.start) {
                    inside.read(text, span.end, &mut |it| {
                        _ = first_mistake.get_or_insert(it)
                    });
                }
                quoted = first_mistake.or(Some(span));
                Problem::Malformed(match subject {
                    Name::Unknown => Name::Words("a comment"),
                    _ => subject,
                })
            }
            _ => Problem::BadScanLength {
                token: subject,
                has_guard: entry.guard.is_some(),
            },
        };
        let mut error = Error::with_problem(found, problem, span);
        if let Some(details) = &mut error.details {
            details.at_end = matches!(self, Self::Unfinished { at_end: true, .. });
            details.found_text = quoted.map(|it| Excerpt::of(&text[it.range()]));
            details.opener = (opener.length > 0).then_some(opener);
        }
        error
    }
}

/// Whether a token that the parser has refused must be called by its text. The name of a contextual
/// token is only a guess where that cannot come, since the text could be several such tokens.
fn has_misleading_name(tables: &Tables, name: &str, text: &[u8]) -> bool {
    let contextual = tables.lexer.entries.iter().filter(|it| it.is_contextual);
    let mut terminals = contextual.filter_map(|it| it.terminal);
    terminals.any(|it| tables.terminal_name(it) == name)
        && !name.as_bytes().eq_ignore_ascii_case(text)
}

impl<Lex, Action> Error<Lex, Action> {
    /// Adds to an error what only the text can tell.
    #[cold]
    pub(crate) fn describe_from(&mut self, tables: &Tables, text: &[u8]) {
        let (span, is_syntax) = (self.span(), matches!(self.kind(), ErrorKind::Syntax));
        let Some(details) = &mut self.details else {
            return;
        };
        let needs_text = |name: Option<&str>, span: Span| {
            name.is_none_or(|name| has_misleading_name(tables, name, &text[span.range()]))
        };
        if is_syntax {
            // The tokens that `%indent` makes at the end of the text count as that end.
            details.at_end |= span.start == text.len();
            if needs_text(details.found.as_str(), span) {
                details.found_text = Some(Excerpt::of(&text[span.range()]));
            }
        }
        details.deleted_texts.clear();
        for edit in &mut details.repair {
            if let Edit::Delete { token, span, .. } = edit
                && needs_text(*token, *span)
            {
                *token = None;
                details.deleted_texts.push(Excerpt::of(&text[span.range()]));
            }
        }
    }
}
