//! Carries the comments of a grammar over to the imported module.
//!
//! A reader queues each comment that it passes. When it finishes a rule, an alternative or another
//! part, it takes the comments before that part and the one after it on the same line.

use crate::output::terminal;
use std::collections::VecDeque;
use std::ops::Range;

/// Replaces control characters, so that the text can go in a comment. rustc rejects comments that
/// contain marks that change the direction of text.
pub fn sanitize(text: &str) -> String {
    text.replace(|it| terminal::is_control(it) && it != '\t', "\u{fffd}")
}

/// The comments of one part of a grammar, as lines that begin with `//`.
#[derive(Clone, Default)]
pub struct Comments {
    /// The lines above the part. An empty string stands for a blank line.
    pub above: Vec<String>,
    /// The comment that follows the part on the same line.
    pub beside: Option<String>,
}

/// The comments that a reader has passed but not yet attached to a part of the grammar.
pub struct PendingComments<'a> {
    text: &'a str,
    ranges: VecDeque<Range<usize>>,
}

fn lines(comment: &str) -> Vec<String> {
    let Some(block) = comment.strip_prefix("/*") else {
        return vec![sanitize(comment.trim_end())];
    };
    let inside = block.trim_end_matches('/').trim_matches(['*', '!']).trim();
    let line = |line: &str| {
        let words = line.trim().trim_start_matches('*').trim_start();
        sanitize(format!("// {words}").trim_end())
    };
    inside.lines().map(line).collect()
}

impl<'a> PendingComments<'a> {
    pub fn new(text: &'a str) -> Self {
        let ranges = VecDeque::new();
        Self { text, ranges }
    }

    /// Queues a comment. Comments must be added in the order in which they appear.
    pub fn add(&mut self, range: Range<usize>) {
        self.ranges.push_back(range);
    }

    fn follows_blank_line(&self, at: usize) -> bool {
        let before = &self.text[..at];
        before[before.trim_end().len()..].matches('\n').count() > 1
    }

    /// Takes the comments that belong to the text in `part`. Comments inside `code` are left out,
    /// because they are copied with the code itself.
    pub fn take(&mut self, part: Range<usize>, code: Option<Range<usize>>) -> Comments {
        let mut comments = Comments::default();
        while let Some(range) = self.ranges.front().filter(|it| it.start < part.end) {
            let range = range.clone();
            self.ranges.pop_front();
            if !code.as_ref().is_some_and(|it| it.contains(&range.start)) {
                let is_apart = range.start < part.start && self.follows_blank_line(range.start);
                comments.above.extend(is_apart.then(String::new));
                comments.above.extend(lines(&self.text[range]));
            }
        }
        let is_apart = self.follows_blank_line(part.start);
        comments.above.extend(is_apart.then(String::new));
        if let Some(range) = self.ranges.front().cloned()
            && self.text[part.end..range.start]
                .chars()
                .all(|it| " \t,;".contains(it))
            && let [line] = &lines(&self.text[range])[..]
        {
            self.ranges.pop_front();
            comments.beside = Some(line.clone());
        }
        comments
    }
}
