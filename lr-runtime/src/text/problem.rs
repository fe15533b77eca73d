//! Bad tokens, and the words for them.

use crate::error::{Error, Phrase};
use crate::message::excerpt;
use crate::span::Span;
use alloc::format;
use lr_tables::{EntryId, Tables, Terminal};

const BAD_LENGTH: &str = "gave a length that is no boundary in the text";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    Unfinished(EntryId),
    /// Its `%scan` gave a length that is no boundary in the rest of the text.
    BadLength(EntryId),
    /// A dedent to no open level.
    NoLevel,
}

impl Problem {
    /// For `lr parse`, which cannot run a `%scan`.
    pub fn is_bad_length(error: &Error) -> bool {
        error
            .problem()
            .is_some_and(|words| words.ends_with(BAD_LENGTH))
    }

    /// What it would have been.
    pub(super) fn terminal(self, tables: &Tables) -> Option<Terminal> {
        match self {
            Self::Unfinished(entry) | Self::BadLength(entry) => {
                tables.lexer.entries.get(entry.index()).terminal
            }
            Self::NoLevel => None,
        }
    }

    #[cold]
    pub fn error<Lex, Action>(self, tables: &Tables, text: &str, span: Span) -> Error<Lex, Action> {
        let (Self::Unfinished(entry) | Self::BadLength(entry)) = self else {
            let found = Phrase::of(tables, tables.lexer.layout.get(2));
            let message = format!("{found} goes back to no open level of indentation");
            return Error::bad_token(found, message, span);
        };
        let entry = tables.lexer.entries.get(entry.index());
        let found = entry
            .terminal
            .map_or(Phrase::Unknown, |it| Phrase::of(tables, it));
        let name = match found {
            Phrase::Unknown => match tables.skip_name(entry.variant) {
                "" => format!("what begins with {}", excerpt(&text[span.start..span.end])),
                name => name.into(),
            },
            _ => format!("{found}"),
        };
        let message = match self {
            Self::Unfinished(_) => format!("{name} is unfinished"),
            _ => format!("the `%scan` of {name} {BAD_LENGTH}"),
        };
        let mut error = Error::bad_token(found, message, span);
        if let (Some(details), Self::Unfinished(_)) = (error.details(), self) {
            details.at_end = span.end == text.len();
        }
        error
    }
}
