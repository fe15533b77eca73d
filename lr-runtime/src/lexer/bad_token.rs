//! [`BadToken`], the ways in which text can fail to be a token, and the errors for them.

use crate::core::error::{Error, ErrorKind, Excerpt, Name, Problem};
use crate::core::span::Span;
use lr_tables::{EntryId, Tables, Terminal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BadToken {
    /// This entry was begun and not finished.
    Unfinished(EntryId),
    /// The `%scan` of this entry gave a length that is no boundary in the rest of the text.
    ScanLength(EntryId),
    /// A line goes back to a column at which no open block begins.
    Indentation,
}

impl BadToken {
    /// The terminal that the token would have had.
    pub(crate) fn terminal(self, tables: &Tables) -> Option<Terminal> {
        match self {
            Self::Unfinished(entry) | Self::ScanLength(entry) => {
                tables.lexer.entries.get(entry.index()).terminal
            }
            Self::Indentation => None,
        }
    }

    #[cold]
    pub fn error<Lex, Action>(self, tables: &Tables, text: &str, span: Span) -> Error<Lex, Action> {
        let (Self::Unfinished(entry) | Self::ScanLength(entry)) = self else {
            // The terminals of `%indent` are listed as `Newline`, `Indent`, `Dedent`.
            let dedent = Name::of(tables, tables.lexer.layout.get(2));
            return Error::with_problem(dedent, Problem::BadIndentation, span);
        };
        let entry = tables.lexer.entries.get(entry.index());
        let found = (entry.terminal).map_or(Name::Unknown, |it| Name::of(tables, it));
        // For a skip, `variant` is the index of its display name.
        let subject = match found {
            Name::Unknown if !tables.skip_name(entry.variant).is_empty() => {
                Name::Words(tables.skip_name(entry.variant))
            }
            _ => found,
        };
        let problem = match self {
            Self::Unfinished(_) => Problem::Unfinished(subject),
            _ => Problem::BadScanLength(subject),
        };
        let mut error = Error::with_problem(found, problem, span);
        if let Some(details) = &mut error.details {
            details.at_end = matches!(self, Self::Unfinished(_)) && span.end == text.len();
            details.found_text =
                (subject == Name::Unknown).then(|| Excerpt::of(&text[span.range()]));
        }
        error
    }
}

impl<Lex, Action> Error<Lex, Action> {
    /// Adds to a syntax error what only the text can tell.
    #[cold]
    pub(crate) fn describe_from(&mut self, text: &str) {
        let (span, is_syntax) = (self.span(), matches!(self.kind(), ErrorKind::Syntax));
        if let Some(details) = self.details.as_mut().filter(|_| is_syntax) {
            // The tokens that `%indent` makes at the end of the text count as that end.
            details.at_end |= span.start == text.len();
            if details.found == Name::Unknown {
                details.found_text = Some(Excerpt::of(&text[span.range()]));
            }
        }
    }
}
