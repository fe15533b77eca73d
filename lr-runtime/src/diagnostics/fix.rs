//! Turns a repair, which edits tokens, into edits of the text.

use super::diagnostic::TextEdit;
use crate::core::error::Edit;
use crate::core::span::Span;
use crate::core::text::Characters;
use alloc::string::String;
use alloc::vec::Vec;

/// Returns `None` if the repair inserts a token that has no fixed text, changes the indentation, or
/// does not fit the text.
pub fn text_edits(repair: &[Edit], text: &[u8], allows_spaces: bool) -> Option<Vec<TextEdit>> {
    let mut edits: Vec<TextEdit> = Vec::new();
    for edit in repair {
        let (span, new) = match *edit {
            Edit::Insert {
                span, text: new, ..
            } => (after_byte_order_mark(span, text), new?),
            Edit::Delete { span, .. } => (span, ""),
        };
        let old = text.get(span.range())?;
        let gap = text.get(edits.last().map_or(0, |it| it.span.end)..span.start)?;
        let is_adjacent = !edits.is_empty() && gap.trim_blanks_end().is_empty();
        if new.is_empty() && old.chars().all(char::is_whitespace) {
            // Of the tokens that are only white space, just a line break can be deleted, and only if
            // it does not end a comment.
            let follows_token = edits.is_empty() || is_adjacent;
            (old.ends_with(b"\n") && follows_token).then_some(())?;
        }
        match edits.last_mut().filter(|_| is_adjacent) {
            Some(last) => {
                last.span.end = span.end;
                if allows_spaces && needs_space(last.text.as_bytes(), new.as_bytes()) {
                    last.text.push(' ');
                }
                last.text += new;
            }
            None => edits.push(TextEdit {
                span,
                text: String::from(new),
            }),
        }
    }
    for edit in &mut edits {
        fit_between_neighbours(edit, text, allows_spaces);
    }
    Some(edits)
}

/// Moves an insertion at the very start of a text to after its byte-order mark, if it has one.
pub fn after_byte_order_mark(span: Span, text: &[u8]) -> Span {
    match span.end {
        0 => Span::empty(text.byte_order_mark_length()),
        _ => span,
    }
}

fn fit_between_neighbours(edit: &mut TextEdit, text: &[u8], allows_spaces: bool) {
    let Span { start, end } = edit.span;
    let first = text.byte_order_mark_length().min(start);
    let (before, after) = (&text[first..start], &text[end..]);
    let unindented = before.trim_blanks_end();
    let begins_line = unindented.is_empty() || unindented.ends_with(b"\n");
    if edit.text.is_empty() && begins_line {
        // What is left of the line, or the next one if all of it goes, must keep its indentation.
        match text[start..end].ends_with(b"\n") {
            true => edit.span.start = first + unindented.len(),
            false => edit.span.end += after.iter().take_while(|it| b" \t".contains(it)).count(),
        }
        return;
    }
    if text[start..end].starts_with(b"\n") && before.ends_with(b"\r") {
        edit.span.start -= 1;
    }
    if allows_spaces {
        let next = if edit.text.is_empty() {
            after
        } else {
            edit.text.as_bytes()
        };
        if needs_space(before, next) {
            edit.text.insert(0, ' ');
        }
        let follows_comma = start == end
            && edit.text.ends_with(',')
            && after.starts_with_char(char::is_alphanumeric);
        if needs_space(edit.text.as_bytes(), after) || follows_comma {
            edit.text.push(' ');
        }
    }
}

/// Whether two pieces of text might be read as other tokens if they stood side by side.
fn needs_space(left: &[u8], right: &[u8]) -> bool {
    let (Some(left), Some(right)) = (left.chars().next_back(), right.chars().next()) else {
        return false;
    };
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let is_among = |set: &str| set.contains(left) || set.contains(right);
    match (left, right) {
        _ if left.is_whitespace() || right.is_whitespace() => false,
        (')' | ']' | '}', _) if is_word(right) => true,
        // Tokens such as `[[` and `(*` begin with a bracket.
        ('(' | '[' | '{', _) => !is_word(right) && !")]}\"'`".contains(right),
        (_, ':' | '.') if left.is_alphabetic() => false,
        _ => !is_among(",;()[]{}\"'`"),
    }
}
