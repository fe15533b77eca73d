//! Makes the [`Diagnostic`] of a bad token.
//!
//! The error's span is the whole token. The diagnostic is more exact, since the lexer's tables let
//! it read the token again. They also let it check each fix before it is offered.

use super::diagnostic::{Diagnostic, Label, TextEdit};
use super::quote::{character_hint, hint_for_false_quote, quote};
use crate::core::error::{Details, Edit, Error, ErrorKind, Name, Opener, Problem};
use crate::core::span::Span;
use crate::core::text::Characters;
use crate::lexer::delimited::{Inside, transition, transition_on_bytes};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

impl<Lex, Action, Source: ?Sized> Error<Lex, Action, usize, Source> {
    /// Returns `None` unless the error is of the kind `BadToken`.
    pub(crate) fn bad_token_diagnostic(
        &self,
        text: &[u8],
        details: Option<&Details<usize>>,
    ) -> Option<Diagnostic> {
        let is_bad_token = matches!(self.kind(), ErrorKind::BadToken);
        let details = details.filter(|_| is_bad_token)?;
        let span = self.span();
        // The caller may have passed another text than the one that was parsed.
        let opener_length = details.opener.map_or(0, |it| it.length);
        let token = text.get(span.range());
        let is_in_text = token.is_some_and(|it| it.character_start(opener_length) == opener_length);
        if let (Some(Problem::Unfinished(_)), None, Some(start)) =
            (&details.problem, details.opener, token)
            && let [
                Edit::Insert {
                    text: Some(literal),
                    ..
                },
            ] = details.repair[..]
        {
            return Some(unfinished_literal(start, span, literal));
        }
        Some(match (&details.problem, details.opener) {
            (Some(Problem::Unfinished(name)), Some(opener)) if is_in_text => {
                unclosed(text, span, *name, opener, details)
            }
            (Some(Problem::Malformed(name)), opener) if is_in_text => {
                malformed(text, span, *name, opener)
            }
            _ => {
                let mut details = details.clone();
                details.repair.clear();
                Diagnostic::new(details.to_string(), span)
            }
        })
    }
}

/// For the start of a literal that could come there, such as `nul`.
fn unfinished_literal(start: &[u8], span: Span, literal: &str) -> Diagnostic {
    let message = format!("expected {}, found {}", quote(literal), quote(start));
    let mut diagnostic = Diagnostic::new(message, span);
    diagnostic.help = Some(format!("did you mean {}?", quote(literal)));
    diagnostic.fix.push(TextEdit {
        span,
        text: literal.into(),
    });
    diagnostic
}

fn unclosed(
    text: &[u8],
    token: Span,
    name: Name,
    opener: Opener,
    details: &Details<usize>,
) -> Diagnostic {
    let opening = Span::from(token.start..token.start + opener.length);
    let inside = opener.inside(token.start);
    // Only a skip can be without a name.
    let name = if name == Name::Unknown {
        Name::Words("a comment")
    } else {
        name
    };
    let is_one_line = details.found != Name::Unknown && !text[token.range()].contains(&b'\n');
    let span = if is_one_line { token } else { opening };
    let mut diagnostic = Diagnostic::new(format!("{name} is not closed"), span);
    diagnostic.labels.push(Label {
        span: opening,
        message: format!("this {} is not closed", quote(&text[opening.range()])),
    });
    let Some((inside, closer)) = inside.and_then(|it| Some((it, closing_delimiter(&it)?))) else {
        return diagnostic;
    };
    let content = &text[opening.end..token.end];
    let hint = hint_for_false_quote(content);
    let has_false_quote = hint.is_some();
    diagnostic.help = hint.or_else(|| Some(format!("close it with `{closer}`")));
    // Where the delimiter belongs is known only if the parser needed nothing but this token.
    let is_all_that_is_missing = matches!(
        details.repair[..],
        [Edit::Insert { token, .. }] if Some(token) == details.found.as_str()
    );
    if is_one_line
        && is_all_that_is_missing
        && !has_false_quote
        && is_token(&inside, &[content, closer.as_bytes()].concat())
    {
        diagnostic.fix.push(TextEdit {
            span: Span::empty(token.end),
            text: closer,
        });
    }
    diagnostic
}

fn malformed(text: &[u8], token: Span, name: Name, opener: Option<Opener>) -> Diagnostic {
    let inside = opener.and_then(|it| it.inside(token.start));
    let mut mistakes = Vec::new();
    if let Some(inside) = inside {
        inside.read(&text[..token.end], token.end, &mut |it| mistakes.push(it));
    }
    let span = mistakes.first().copied().unwrap_or(token);
    let found = &text[span.range()];
    let mut diagnostic = Diagnostic::new(format!("{} is not a valid escape", quote(found)), span);
    let Some(inside) = inside.filter(|_| !mistakes.is_empty()) else {
        // Only an escape that is a token of its own has no opening delimiter.
        if opener.is_some() {
            diagnostic.message = format!("{name} is not valid");
        }
        return diagnostic;
    };
    let has_escapes = transition(inside.tables, inside.first, '\\').is_some();
    // The content of a character literal is one character, after which only the closer can come.
    let is_full = (' '..='~').filter(|&it| inside.allows(it)).count() == 1;
    let is_escape = has_escapes && found.starts_with(b"\\");
    if span.start == inside.start && span.end == token.end {
        diagnostic.message = format!("{name} cannot be empty");
    } else if is_full
        && is_token(
            &inside,
            &[
                &text[inside.start..span.start],
                closing_delimiter(&inside).unwrap_or_default().as_bytes(),
            ]
            .concat(),
        )
    {
        diagnostic.message = format!("{name} is too long: it should end before {}", quote(found));
    } else if !is_escape {
        diagnostic.message = format!("{name} cannot have {} here", quote(found));
    }
    diagnostic.labels.push(Label {
        span: (token.start..inside.start).into(),
        message: format!("{name} begins here"),
    });
    diagnostic.fix = escapes(text, token, &inside, &mistakes).unwrap_or_default();
    diagnostic.help = match diagnostic.fix.first() {
        Some(_) if is_escape => Some("to write a backslash, double it".into()),
        Some(edit) => Some(format!("write it as `{}`", edit.text)),
        None => character_hint(found),
    };
    diagnostic
}

/// Returns the edits that escape each mistake in the usual way, if the token then matches.
fn escapes(text: &[u8], token: Span, inside: &Inside, mistakes: &[Span]) -> Option<Vec<TextEdit>> {
    let (mut edits, mut fixed, mut copied) = (Vec::new(), Vec::new(), inside.start);
    for mistake in mistakes {
        let character = text[mistake.range()].chars().next()?;
        let code = u32::from(character);
        let spellings = [
            character.escape_default().to_string(),
            format!("\\x{code:02x}"),
            format!("\\u{code:04x}"),
        ];
        // Above ASCII, `\x` may be a byte, and the others may take too few digits for the code.
        let mut spellings = spellings
            .into_iter()
            .filter(|it| character.is_ascii() && it.len() > 1);
        let is_content = |it: &String| {
            let step = |state, it| transition(inside.tables, state, it)?.next;
            it.chars().try_fold(inside.first, step).is_some()
        };
        let spelling = spellings.find(is_content)?;
        fixed.extend(text.get(copied..mistake.start)?);
        fixed.extend(spelling.bytes());
        copied = mistake.start + 1;
        edits.push(TextEdit {
            span: (mistake.start..copied).into(),
            text: spelling,
        });
    }
    fixed.extend(&text[copied..token.end]);
    is_token(inside, &fixed).then_some(edits)
}

/// Whether a text that follows the opening delimiter completes the token.
fn is_token(inside: &Inside, rest: &[u8]) -> bool {
    let start = (Some(inside.first), false);
    let end = rest.characters().try_fold(start, |(state, _), character| {
        transition_on_bytes(inside.tables, state?, character.bytes)
            .map(|it| (it.next, it.has_match))
    });
    end.is_some_and(|(_, has_match)| has_match)
}

/// Finds the shortest punctuation that closes the token.
fn closing_delimiter(inside: &Inside) -> Option<String> {
    let mut paths = vec![(inside.body, String::new())];
    let mut done = 0;
    while let Some((state, path)) = paths.get(done).cloned() {
        done += 1;
        for character in ('!'..='~').filter(char::is_ascii_punctuation) {
            match transition(inside.tables, state, character) {
                Some(it) if it.has_match => return Some(format!("{path}{character}")),
                Some(it) => {
                    let unseen = it.next.filter(|next| paths.iter().all(|it| it.0 != *next));
                    paths.extend(unseen.map(|next| (next, format!("{path}{character}"))));
                }
                None => {}
            }
        }
    }
    None
}
