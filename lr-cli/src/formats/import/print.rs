//! Lays a [`Module`] out as Rust source. rustfmt does not format the inside of a macro call, so
//! lines are wrapped here. The printer also records where each part begins, to map errors back to
//! the input.

use super::code;
use super::module::{Block, Line, Module, Origin, OutputAlternative, OutputRule};
use crate::formats::import::comments::{Comments, sanitize};
use std::ops::Range;

const WIDTH: usize = 100;

#[derive(Default)]
pub struct Printed {
    pub text: String,
    /// The offset in `text` at which each part begins, with its origin, in ascending order.
    marks: Vec<(usize, Origin)>,
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// Turns a doc comment into a plain one. In `grammar!`, a doc comment is only allowed before a
/// rule.
fn plain(comment: &str) -> String {
    match comment.strip_prefix("///").or(comment.strip_prefix("//!")) {
        Some(rest) if !rest.starts_with('/') => format!("//{rest}"),
        _ => comment.into(),
    }
}

impl Printed {
    pub fn new(module: &Module) -> Self {
        let mut out = Self::default();
        out.mark(&module.header.origin);
        out.introduction(&module.introduction);
        for line in &module.preamble {
            out.line(0, line, "");
        }
        out.gap();
        out.text += "lr_runtime::grammar! {\n";
        out.line(4, &module.header, ";");
        module.blocks.iter().for_each(|block| out.block(block));
        out.gap();
        out.mark(&module.header.origin);
        for declaration in &module.declarations {
            out.text += &format!("    {declaration}\n");
        }
        module.rules.iter().for_each(|rule| out.rule(rule));
        out.above(4, &module.last_comments, false);
        out.text.truncate(out.text.trim_end().len());
        out.text += "\n}\n";
        out.mark(&module.header.origin);
        for item in &module.items {
            out.text += &format!("\n{}\n", item.trim());
        }
        out
    }

    /// Returns the origin of the part in which this range of the printed text begins.
    pub fn origin(&self, range: &Range<usize>) -> &Origin {
        let after = self.marks.partition_point(|(at, _)| *at <= range.start);
        &self.marks[after - 1].1
    }

    fn mark(&mut self, origin: &Origin) {
        self.marks.push((self.text.len(), origin.clone()));
    }

    /// Adds a blank line, unless there already is one or a block has just been opened.
    fn gap(&mut self) {
        if !(self.text.is_empty() || self.text.ends_with("\n\n") || self.text.ends_with("{\n")) {
            self.text.push('\n');
        }
    }

    fn column(&self) -> usize {
        width(self.text.rsplit('\n').next().unwrap_or_default())
    }

    /// Appends words to the current line and wraps them, starting each new line with `margin`.
    fn fill<'a>(&mut self, words: impl Iterator<Item = &'a str>, margin: &str) {
        for (number, word) in words.enumerate() {
            let length = width(word.lines().next().unwrap_or_default());
            if number > 0 && self.column() + 1 + length > WIDTH {
                self.text += &format!("\n{margin}");
            }
            self.text += &format!(" {word}");
        }
    }

    fn introduction(&mut self, paragraphs: &[String]) {
        for (number, paragraph) in paragraphs.iter().enumerate() {
            self.text += if number > 0 { "//\n" } else { "" };
            if paragraph.starts_with(' ') {
                let lines = paragraph.lines();
                (self.text).extend(lines.map(|line| format!("// {}\n", sanitize(line))));
            } else {
                self.text += "//";
                self.fill(sanitize(paragraph).split(' '), "//");
                self.text.push('\n');
            }
        }
        self.gap();
    }

    fn above(&mut self, margin: usize, comments: &Comments, may_be_docs: bool) {
        for comment in &comments.above {
            match comment.as_str() {
                "" => self.gap(),
                _ if may_be_docs && comment.starts_with("///") => {
                    self.text += &format!("{:margin$}{comment}\n", "")
                }
                _ => self.text += &format!("{:margin$}{}\n", "", plain(comment)),
            }
        }
    }

    fn beside(&mut self, comments: &Comments) {
        (self.text).extend(comments.beside.iter().map(|it| format!(" {}", plain(it))));
        self.text.push('\n');
    }

    fn begin(&mut self, margin: usize, line: &Line, may_be_docs: bool) {
        self.mark(&line.origin);
        self.above(margin, &line.comments, may_be_docs);
        for attribute in &line.attributes {
            self.text += &format!("{:margin$}{attribute}\n", "");
        }
        self.text += &format!("{:margin$}{}", "", line.text);
    }

    fn line(&mut self, margin: usize, line: &Line, end: &str) {
        self.begin(margin, line, false);
        self.text += end;
        self.beside(&line.comments);
    }

    fn block(&mut self, block: &Block) {
        self.gap();
        self.text += &format!("    {} {{\n", block.head);
        for entry in &block.entries {
            self.line(8, entry, ",");
        }
        self.text += "    }\n";
    }

    fn rule(&mut self, OutputRule { head, alternatives }: &OutputRule) {
        self.gap();
        self.begin(4, head, true);
        if let [only] = &alternatives[..]
            && let Some(text) = on_one_line(only)
            && head.text.contains(" -> ")
            && head.comments.beside.is_none()
            && self.column() + width(&text) + " :  ;".len() <= WIDTH
        {
            self.mark(&only.origin);
            self.text += &format!(" : {text} ;");
            return self.beside(&only.comments);
        }
        self.beside(&head.comments);
        for (number, alternative) in alternatives.iter().enumerate() {
            self.alternative(if number == 0 { ':' } else { '|' }, alternative);
        }
        if alternatives.is_empty() {
            self.text += "        : #[cfg(any())] %empty\n";
        }
        self.text += "        ;\n";
    }

    fn alternative(&mut self, sign: char, alternative: &OutputAlternative) {
        let mut comments = alternative.comments.clone();
        comments.above.retain(|line| !line.is_empty());
        self.mark(&alternative.origin);
        self.above(8, &comments, false);
        self.text += &format!("        {sign}");
        self.fill(words(alternative), "         ");
        if let Some(action) = &alternative.action {
            self.text += &match code::on_one_line(action) {
                Some(block) if self.column() + 1 + width(&block) <= WIDTH => format!(" {block}"),
                Some(block) if 12 + width(&block) <= WIDTH => format!("\n{:12}{block}", ""),
                _ => format!(" {{\n{}\n        }}", code::indent(action, 12)),
            };
        }
        self.beside(&comments);
    }
}

fn words(alternative: &OutputAlternative) -> impl Iterator<Item = &str> {
    let words = alternative.attributes.iter().chain(&alternative.words);
    words.map(String::as_str)
}

fn on_one_line(alternative: &OutputAlternative) -> Option<String> {
    let mut text = Vec::from_iter(words(alternative)).join(" ");
    if let Some(action) = &alternative.action {
        text += &format!(" {}", code::on_one_line(action)?);
    }
    let has_comments = alternative.comments.above.iter().any(|it| !it.is_empty());
    (!has_comments && !text.contains('\n')).then_some(text)
}
