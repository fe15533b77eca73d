//! Makes the [`Diagnostic`] of a syntax error.
//!
//! The repair says what the mistake most likely was, so the diagnostic is at the repair's first edit
//! and speaks of that. The token at which the parser stopped may be much further on.

use super::diagnostic::{Diagnostic, Label};
use super::fix::{after_byte_order_mark, text_edits};
use super::quote::{character_hint, hint_for_false_quote, quote};
use crate::core::error::{Details, Edit, Name};
use crate::core::message::Unexpected;
use crate::core::span::Span;
use crate::core::text::Characters;
use crate::core::unicode::confusable;
use crate::recovery::costs::misspelling;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use lr_tables::Role;

/// Of the brackets that a repair closes, this many get a label.
const MOST_OPENERS: usize = 4;

/// A help describes at most this many changes.
const MOST_CHANGES: usize = 6;

/// How messages name `Newline`, `Indent` and `Dedent`.
const INDENTATION_WORDS: [&str; 3] = [
    "the end of the line",
    "an indented line",
    "the end of the block",
];
const INDENT: usize = 1;

struct Describer<'a> {
    text: &'a [u8],
    details: &'a Details<usize>,
    /// The span of the token at which the parser stopped.
    stopped_at: Span,
}

pub fn diagnostic(text: &[u8], details: &Details<usize>, span: Span) -> Diagnostic {
    let surroundings = &details.surroundings.0;
    let describer = Describer {
        text,
        details,
        stopped_at: span,
    };
    let mut diagnostic = describer.describe();
    if let Some(name) = surroundings.closed_string {
        diagnostic.message = format!("{name} is not closed");
        if let Some(opener) = surroundings.openers.first() {
            diagnostic.span.start = diagnostic.span.start.min(opener.start);
        }
    } else if let (Some(message), None) = (details.message, surroundings.earlier_token) {
        diagnostic.message = message.into();
    }
    let allows_spaces = !surroundings.forbids_spaces;
    diagnostic.fix = text_edits(&details.repair, text, allows_spaces).unwrap_or_default();
    let unknown_text = text
        .get(span.range())
        .filter(|_| details.found == Name::Unknown);
    if let Some(hint) = unknown_text.and_then(character_hint) {
        // The character stands for the one that it looks like, or for none, but not for any other.
        let is_right = match (unknown_text.and_then(lookalike), &details.repair[..]) {
            (
                Some(ascii),
                [
                    _,
                    Edit::Insert {
                        text: Some(new), ..
                    },
                ],
            ) => new.chars().eq([ascii]),
            (None, [Edit::Delete { .. }]) => true,
            _ => false,
        };
        diagnostic.help = Some(hint);
        diagnostic.fix.retain(|_| is_right);
    }
    // A curly quote may have been meant as the closing one, and should not stay in the string.
    let string = text
        .get(diagnostic.span.range())
        .filter(|_| surroundings.closed_string.is_some());
    if let Some(hint) = string.and_then(hint_for_false_quote) {
        (diagnostic.help, diagnostic.fix) = (Some(hint), Vec::new());
    }
    diagnostic
}

/// Some edits that are side by side: any deletions, and at most one insertion after them.
#[derive(Clone, Copy)]
struct Change<'a> {
    span: Span,
    deletions: &'a [Edit],
    insertion: Option<&'a Edit>,
}

impl<'a> Describer<'a> {
    fn changes(&self) -> Vec<Change<'a>> {
        let (repair, mut changes) = (&self.details.repair, Vec::<Change>::new());
        for (at, edit) in repair.iter().enumerate() {
            let (Edit::Insert { span, .. } | Edit::Delete { span, .. }) = *edit;
            let span = after_byte_order_mark(span, self.text);
            let is_adjacent = |last: &mut Change| {
                let gap = self.text.get(last.span.end..span.start);
                last.insertion.is_none() && gap.is_some_and(|it| it.trim_ascii().is_empty())
            };
            let fresh = Change {
                span,
                deletions: &[],
                insertion: None,
            };
            let mut change = changes.pop_if(is_adjacent).unwrap_or(fresh);
            change.span.end = span.end;
            match edit {
                Edit::Insert { .. } => change.insertion = Some(edit),
                Edit::Delete { .. } => change.deletions = &repair[at - change.deletions.len()..=at],
            }
            changes.push(change);
        }
        changes
    }

    fn describe(&self) -> Diagnostic {
        let changes = self.changes();
        let Some(&first) = changes.first() else {
            return Diagnostic::new(self.message_at_stop(), self.stopped_at);
        };
        let (message, help) = self.message_and_help(first);
        let mut diagnostic = Diagnostic::new(message, first.span);
        let surroundings = &self.details.surroundings.0;
        // If a closer is only misspelt, then its opener is not the trouble.
        let openers = surroundings.openers.iter().filter(|_| help.is_none());
        diagnostic
            .labels
            .extend(openers.take(MOST_OPENERS).filter_map(|&span| {
                let message = format!("this {} is not closed", quote(self.text.get(span.range())?));
                Some(Label { span, message })
            }));
        diagnostic.help = help.or_else(|| self.in_words(&changes));
        let own_message = self
            .details
            .message
            .filter(|_| surroundings.earlier_token.is_some());
        if self.stops_on_later_line(first.span) || own_message.is_some() {
            let found = self.show(self.details.found, self.stopped_at);
            let message = match (own_message, surroundings.earlier_token) {
                (Some(message), _) => message.into(),
                (None, None) => format!("{found} is unexpected"),
                (None, Some(_)) if self.details.summary.len() == 1 => self.message_at_stop(),
                (None, Some(_)) => format!("as a result, {found} is unexpected"),
            };
            diagnostic.labels.push(Label {
                span: self.stopped_at,
                message,
            });
        }
        diagnostic
    }

    /// The message for the first change, and its help if there is a better one than to list the changes.
    fn message_and_help(&self, change: Change) -> (String, Option<String>) {
        let earlier_token = self.details.surroundings.0.earlier_token;
        let (name, span) = earlier_token.unwrap_or((self.details.found, self.stopped_at));
        let found = self.show(name, span);
        match (change.deletions, change.insertion) {
            (
                [_],
                Some(Edit::Insert {
                    text: Some(keyword),
                    ..
                }),
            ) if self
                .text
                .get(change.span.range())
                .is_some_and(|word| misspelling(word, keyword).is_some()) =>
            {
                let keyword = quote(keyword);
                (
                    format!("expected {keyword}, found {found}"),
                    Some(format!("did you mean {keyword}?")),
                )
            }
            ([], Some(edit)) if self.inserted(edit) == found => (format!("missing {found}"), None),
            _ if earlier_token.is_none() && self.details.repair.iter().any(is_guess) => {
                (self.message_at_stop(), None)
            }
            (_, Some(edit)) => (
                format!("expected {}, found {found}", self.inserted(edit)),
                None,
            ),
            (deletions, None) if deletions.iter().all(is_closer) => {
                (format!("{found} has nothing to close"), None)
            }
            ([_], None) if self.indentation_role(name) == Some(INDENT) => {
                ("unexpected indentation".into(), None)
            }
            _ if earlier_token.is_none() => (self.message_at_stop(), None),
            _ if self.is_whole_line(change.span) => {
                let help = "finish this line, or remove it".into();
                (
                    format!("{} is incomplete", self.show(name, change.span)),
                    Some(help),
                )
            }
            _ => (format!("unexpected {}", self.show(name, change.span)), None),
        }
    }

    /// The message about the token at which the parser stopped.
    fn message_at_stop(&self) -> String {
        let found = self.show(self.details.found, self.stopped_at);
        Unexpected {
            expected: &Vec::from_iter(
                self.details
                    .summary
                    .iter()
                    .map(|&it| self.in_plain_words(it)),
            ),
            found: &found,
        }
        .to_string()
    }

    /// Quotes a token's text, unless it has none that can be seen.
    fn show(&self, name: Name, span: Span) -> String {
        let text = self.text.get(span.range()).unwrap_or_default();
        match (text.trim_ascii().is_empty(), name) {
            (false, _) => quote(text.trim_ascii_end()),
            (true, Name::Unknown) if !text.is_empty() => quote(text),
            (true, _) => self.in_plain_words(name).to_string(),
        }
    }

    fn is_whole_line(&self, span: Span) -> bool {
        let before = self.text.get(..span.start).unwrap_or_default();
        let before = before.trim_blanks_end();
        let from_last = self
            .text
            .get(span.end.saturating_sub(1)..)
            .unwrap_or_default();
        let mut rest = from_last
            .chars()
            .skip(1)
            .skip_while(|it| " \t".contains(*it));
        let ends_line =
            from_last.starts_with(b"\n") || rest.next().is_none_or(|it| "\r\n".contains(it));
        (before.is_empty() || before.ends_with(b"\n")) && ends_line
    }

    /// Whether the parser stopped on a later line than the one on which a span begins.
    fn stops_on_later_line(&self, span: Span) -> bool {
        let between = self.text.get(span.start..self.stopped_at.start);
        between.is_some_and(|it| it.contains(&b'\n'))
    }

    /// Says what the repair does, unless that is long or a guess.
    fn in_words(&self, changes: &[Change]) -> Option<String> {
        let in_words = |change: &Change| {
            let deleted = change
                .deletions
                .first()
                .map(|it| self.show(it.verb_and_object().1, change.span));
            match (deleted, change.insertion) {
                _ if change
                    .deletions
                    .iter()
                    .chain(change.insertion)
                    .any(|it| self.indentation_role(it.verb_and_object().1).is_some()) =>
                {
                    None
                }
                (_, Some(edit)) if is_guess(edit) => None,
                (Some(old), Some(new)) => {
                    Some(format!("replace {old} with {}", self.inserted(new)))
                }
                (Some(old), None) => Some(format!("remove {old}")),
                (None, new) => Some(format!("insert {}", self.inserted(new?))),
            }
        };
        let steps = changes.iter().map(in_words).collect::<Option<Vec<_>>>()?;
        (steps.len() <= MOST_CHANGES).then(|| steps.join(", then "))
    }

    fn inserted(&self, edit: &Edit) -> String {
        match edit {
            Edit::Insert {
                text: Some(text), ..
            } if !text.trim_ascii().is_empty() => quote(text),
            _ => self.in_plain_words(edit.verb_and_object().1).to_string(),
        }
    }

    /// If a token is one of those that `%indent` makes, its index in [`INDENTATION_WORDS`].
    fn indentation_role(&self, name: Name) -> Option<usize> {
        let tables = self.details.surroundings.0.tables?;
        tables
            .lexer
            .layout
            .iter()
            .position(|it| Name::of(tables, it) == name)
    }

    /// The writer of a text has never seen the names of those tokens.
    fn in_plain_words(&self, name: Name) -> Name {
        self.indentation_role(name)
            .map_or(name, |it| Name::Words(INDENTATION_WORDS[it]))
    }
}

fn is_closer(edit: &Edit) -> bool {
    matches!(
        edit,
        Edit::Delete {
            role: Some(Role::Closer),
            ..
        }
    )
}

/// The ASCII character that a text of one character looks like.
fn lookalike(text: &[u8]) -> Option<char> {
    Some(confusable(core::str::from_utf8(text).ok()?)?.1)
}

/// If an operand or an operator is missing, then any would do, and the repair's choice means nothing.
fn is_guess(edit: &Edit) -> bool {
    matches!(
        edit,
        Edit::Insert {
            role: Role::Operand | Role::Operator,
            ..
        }
    )
}
