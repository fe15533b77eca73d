//! With the feature `render`, a [`Diagnostic`] is drawn with its source lines by annotate-snippets.
//!
//! That crate reads all the source that it is given, and panics on a span that does not fit it. So
//! it gets only short excerpts around the spans, in which control characters have been replaced.

use super::as_text::AsText;
use super::diagnostic::Diagnostic;
use super::line_index::LineIndex;
use super::location::Location;
use crate::core::span::Span;
use crate::core::text::{Character, Characters};
use alloc::string::String;
use alloc::vec::Vec;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// The most characters of a line that are shown before a span, and after it.
const CONTEXT_CHARACTERS: usize = 80;
/// A longer span is cut to this many bytes, and to its first line.
const MAX_SPAN_BYTES: usize = 240;
/// Two excerpts with at most this many bytes between them become one.
const MAX_GAP_BYTES: usize = 160;
const MAX_LABELS: usize = 8;
/// Stands for the part of a line that is left out.
const ELLIPSIS: &str = "...";

/// A [`Diagnostic`] with its source lines, as [`Diagnostic::render`] returns it.
///
/// `{}` displays it as plain text, and `{:#}` with the colours of a terminal. Neither ends in a
/// line break. Control characters in the text are replaced by visible ones. A long line is shown
/// only around the spans, and at most eight labels are drawn.
///
/// ```
/// lr_runtime::grammar! {
///     struct Pair;
///     %lexer { %skip " +", Name = "[a-z]+" }
///     pair : Name "=" Name ;
/// }
///
/// let text = "a = = b";
/// let diagnostic = Pair::parse(text).unwrap_err().diagnostic(text);
/// let rendered: lr_runtime::Rendered = diagnostic.render("pair.txt", text);
/// assert!(format!("{rendered}").starts_with("error: "));
/// assert!(format!("{rendered:#}").starts_with('\u{1b}'));
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Rendered<'a> {
    diagnostic: &'a Diagnostic,
    name: &'a str,
    text: &'a [u8],
    lines: Option<&'a LineIndex>,
}

impl Diagnostic {
    /// Returns a value that displays the diagnostic with the lines of `text` that it points at.
    /// `name` is what the text is called, such as its path. This needs the feature `render`.
    /// The text is a `str` or bytes, and a byte that is not UTF-8 is drawn as U+FFFD.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Pair;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     pair : Name "=" %message("a value is a name") Name ;
    /// }
    ///
    /// let text = "a = = b";
    /// let diagnostic = Pair::parse(text).unwrap_err().diagnostic(text);
    /// assert_eq!(diagnostic.render("pair.txt", text).to_string(), "\
    /// error: a value is a name
    ///  --> pair.txt:1:5
    ///   |
    /// 1 | a = = b
    ///   |     ^
    ///   |
    ///   = help: remove `=`");
    /// ```
    pub fn render<'a, Steps>(
        &'a self,
        name: &'a str,
        text: &'a (impl AsText<Steps> + ?Sized),
    ) -> Rendered<'a> {
        Rendered {
            diagnostic: self,
            name,
            text: text.text_bytes(),
            lines: None,
        }
    }
}

/// A span that is to be underlined. It lies within the text, on the boundaries of characters.
struct Underline<'a> {
    range: Range<usize>,
    /// This is `None` for the span of the diagnostic itself.
    label: Option<&'a str>,
}

impl<'a> Rendered<'a> {
    /// Takes the numbers of lines from an index of the same text. Without one, each diagnostic
    /// counts the lines before it, which is slow for thousands of them in a large text.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Pair;
    ///     %lexer { %skip r"\s+", Name = "[a-z]+" }
    ///     pair : Name "=" Name ;
    /// }
    ///
    /// let text = "\n\n= b";
    /// let lines = lr_runtime::LineIndex::new(text);
    /// let diagnostic = Pair::parse(text).unwrap_err().diagnostic(text);
    /// let rendered = diagnostic.render("pair.txt", text).with_lines(&lines);
    /// assert_eq!(rendered.to_string(), diagnostic.render("pair.txt", text).to_string());
    /// ```
    pub fn with_lines(self, lines: &'a LineIndex) -> Self {
        let lines = Some(lines);
        Self { lines, ..self }
    }

    fn locate(&self, offset: usize) -> Location {
        match self.lines {
            Some(lines) => lines.locate(offset),
            None => Location::of(offset, self.text),
        }
    }

    /// The nearest offset at or before this one that is not inside a character or a `\r\n`. It is
    /// never before the end of a byte-order mark.
    fn boundary(&self, offset: usize) -> usize {
        let text = self.text;
        let at = text.character_start(offset);
        let splits_ending = text[..at].ends_with(b"\r") && text[at..].starts_with(b"\n");
        (at - usize::from(splits_ending)).max(text.byte_order_mark_length())
    }

    fn underline(&self, span: Span, label: Option<&'a str>) -> Underline<'a> {
        let start = self.boundary(span.start);
        let mut covered = &self.text[start..self.boundary(span.end).max(start)];
        if covered.len() > MAX_SPAN_BYTES {
            covered = &self.text[start..self.boundary(start + MAX_SPAN_BYTES)];
            covered = covered.first_line();
        }
        let last = covered.iter().rposition(|it| !b"\r\n".contains(it));
        let range = start..start + last.map_or(0, |at| at + 1);
        Underline { range, label }
    }

    /// Extends a range to whole lines, or as far towards that as the context may go.
    fn with_context(&self, range: &Range<usize>) -> Range<usize> {
        let before = self.text[self.boundary(0)..range.start].characters().rev();
        let after = self.text[range.end..].characters();
        let end = self.boundary(range.end + context_length(after));
        range.start - context_length(before)..end
    }

    /// Makes the snippet of an excerpt of the text, which contains all these underlines.
    fn snippet(
        &self,
        excerpt: Range<usize>,
        underlines: &[Underline<'a>],
    ) -> Snippet<'a, Annotation<'a>> {
        let before = &self.text[self.boundary(0)..excerpt.start];
        let after = &self.text[excerpt.end..];
        let is_line_start = before.is_empty() || before.ends_with(b"\n");
        let is_line_end =
            after.is_empty() || after.starts_with(b"\n") || after.starts_with(b"\r\n");
        let [prefix, suffix] =
            [is_line_start, is_line_end].map(|it| if it { "" } else { ELLIPSIS });
        let shown_up_to = |end| mask(&self.text[excerpt.start..end]);
        let annotation = |underline: &Underline| {
            let Range { start, end } = underline.range;
            let [start, end] = [start, end].map(|it| prefix.len() + shown_up_to(it).len());
            match underline.label {
                Some(label) => AnnotationKind::Context
                    .span(start..end)
                    .label(escape(label)),
                None => AnnotationKind::Primary.span(start..end),
            }
        };
        // Without a line break after it, an empty last line would not be drawn.
        Snippet::source([prefix, &shown_up_to(excerpt.end), suffix, "\n"].concat())
            .line_start(self.locate(excerpt.start).line)
            .annotations(underlines.iter().map(annotation))
    }

    fn snippets(&self) -> Vec<Snippet<'a, Annotation<'a>>> {
        let labels = self.diagnostic.labels.iter().take(MAX_LABELS);
        let mut underlines = Vec::from([self.underline(self.diagnostic.span, None)]);
        underlines.extend(labels.map(|it| self.underline(it.span, Some(&it.message))));
        underlines.sort_by_key(|it| it.range.start);

        let mut snippets = Vec::new();
        let mut rest = &underlines[..];
        while let Some(first) = rest.first() {
            let (mut excerpt, mut count) = (self.with_context(&first.range), 1);
            while let Some(next) = rest.get(count).map(|it| self.with_context(&it.range))
                && next.start <= excerpt.end + MAX_GAP_BYTES
            {
                (excerpt.end, count) = (excerpt.end.max(next.end), count + 1);
            }
            snippets.push(self.snippet(excerpt, &rest[..count]));
            rest = &rest[count..];
        }
        snippets
    }
}

impl Display for Rendered<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Diagnostic {
            message,
            span,
            help,
            ..
        } = self.diagnostic;
        let Location { line, column } = self.locate(span.start);
        let group = Group::with_title(Level::ERROR.primary_title(escape(message)))
            .element(
                Origin::path(escape(self.name))
                    .line(line)
                    .char_column(column),
            )
            .elements(self.snippets())
            .elements(help.iter().map(|help| Level::HELP.message(escape(help))));
        let renderer = if f.alternate() {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        // The excerpts are short already, so the renderer need not cut them further.
        write_as_one_file(f, &renderer.term_width(u16::MAX.into()).render(&[group]))
    }
}

/// The renderer takes each snippet for a file of its own, and begins it with a line that has only
/// `:::`. This leaves out the first such line, and writes the others as gaps.
fn write_as_one_file(f: &mut Formatter<'_>, drawn: &str) -> fmt::Result {
    const HEADER_LINES: usize = 2;
    let mut is_first_snippet = true;
    for (number, line) in drawn.split_inclusive('\n').enumerate() {
        // A line of source or of labels has a `|` in its margin, and the help has a `=`.
        if number < HEADER_LINES || line.contains(['|', '=']) || !line.contains("::: ") {
            f.write_str(line)?;
        } else if !core::mem::take(&mut is_first_snippet) {
            f.write_str(&line.trim_start().replace("::: ", ELLIPSIS))?;
        }
    }
    Ok(())
}

/// The number of bytes of context, given the characters that lead away from a span.
fn context_length<'a>(characters: impl Iterator<Item = Character<'a>>) -> usize {
    let on_line = characters
        .take(CONTEXT_CHARACTERS)
        .take_while(|it| it.value != '\n');
    on_line.map(|it| it.bytes.len()).sum()
}

/// Whether a terminal could take a character for a command, a line break or a change of direction.
fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Writes each control character of a message as a Rust escape, such as `\u{1b}`.
fn escape(message: &str) -> String {
    let mut escaped = String::with_capacity(message.len());
    for character in message.chars() {
        match is_control(character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    escaped
}

/// Replaces each control character of the source by one visible character, so that the carets below
/// it stay aligned. Line breaks and tabs are left to the renderer.
fn mask(source: &[u8]) -> String {
    let visible = |character: char| match character {
        '\n' | '\t' => character,
        // Unicode has a picture of each of these.
        ..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap_or_default(),
        // These have no width, so there would be nothing to point at.
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => char::REPLACEMENT_CHARACTER,
        _ if is_control(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let source = String::from_iter(source.chars());
    source.replace("\r\n", "\n").chars().map(visible).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::diagnostic::Label;
    use alloc::format;
    use alloc::string::ToString;

    /// A diagnostic with these spans, of which all but the first are labels.
    fn diagnostic(message: &str, spans: &[Span]) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(message.into(), spans[0]);
        let label = |&span| Label {
            span,
            message: message.into(),
        };
        diagnostic.labels.extend(spans[1..].iter().map(label));
        diagnostic
    }

    #[test]
    fn labels_that_are_far_away_get_their_own_lines() {
        let text = format!("\u{feff}é [\r\n{}\tb\r\n", "a,\r\n".repeat(998));
        let end = text.len() - 2;
        let mut diagnostic = diagnostic("words", &[(end..end).into(), (6..7).into()]);
        diagnostic.help = Some("advice".into());
        let wanted = "\
error: words
    --> name:1000:3
     |
   1 | é [
     |   - words
     |
...
1000 |     b
     |      ^
     |
     = help: advice";
        assert_eq!(diagnostic.render("name", &text).to_string(), wanted);
    }

    #[test]
    fn a_long_line_is_shown_only_around_the_span() {
        let text = format!("{0}!{0}", "é".repeat(100_000));
        let diagnostic = diagnostic("words", &[(200_000..200_001).into()]);
        let rendered = diagnostic.render("name", &text).to_string();
        let context = "é".repeat(80);
        let wanted = format!("1 | ...{context}!{context}...\n  | {}^", " ".repeat(83));
        assert!(
            rendered.contains("name:1:100001\n") && rendered.ends_with(&wanted),
            "{rendered}"
        );
    }

    #[test]
    fn any_spans_in_any_text_give_short_plain_text() {
        let rng = &mut fastrand::Rng::with_seed(5);
        let pieces = [
            "a",
            " ",
            "\t",
            "\n",
            "\r",
            "\r\n",
            "é",
            "漢",
            "𝄞",
            "\u{301}",
            "\u{200b}",
            "\u{200d}",
            "\u{feff}",
            "\0",
            "\u{1b}[2J",
            "\u{9b}",
            "\u{7f}",
            "\u{202e}",
            "\u{2028}",
        ];
        for _ in 0..3_000 {
            let mut random_text = |runs, longest| {
                let count = rng.usize(..runs);
                let run = |_| {
                    let repeats = if rng.u8(..6) == 0 {
                        rng.usize(..longest)
                    } else {
                        1
                    };
                    pieces[rng.usize(..pieces.len())].repeat(repeats)
                };
                String::from_iter((0..count).map(run))
            };
            let (text, words) = (random_text(20, 2_000), random_text(4, 3));
            let count = rng.usize(1..5);
            let span = |_| {
                let start = rng.usize(..text.len() + 2);
                let ends = [
                    start,
                    start + rng.usize(..9),
                    rng.usize(..text.len() + 2),
                    usize::MAX,
                ];
                Span::from(start..ends[rng.usize(..4)])
            };
            let spans = Vec::from_iter((0..count).map(span));
            let mut diagnostic = diagnostic(&words, &spans);
            diagnostic.help = Some(words.clone());
            let rendered = diagnostic.render(&words, &text);
            let shown = rendered.to_string();
            let is_unsafe =
                |it: char| it != '\n' && (it.is_control() || "\u{202e}\u{2028}".contains(it));
            assert!(
                !shown.contains(is_unsafe) && shown.len() < 30_000,
                "{text:?} {spans:?}"
            );
            let place = format!(":{}\n", spans[0].locate(&text));
            assert!(
                shown.contains(&place) && (count > 1 || shown.contains('^')),
                "{text:?} {spans:?}\n{shown}"
            );
            assert_eq!(
                rendered.with_lines(&LineIndex::new(&text)).to_string(),
                shown
            );
        }
    }
}
