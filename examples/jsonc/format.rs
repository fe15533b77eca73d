//! Lays out JSON with comments. Only white space changes, and none on a line that has an error.

use lr_runtime::{Node, Tree};
use std::ops::Range;

lr_runtime::grammar! {
    pub struct Jsonc;
    %tree Kind;

    %lexer {
        %skip r"[ \t\r\n]+",
        %skip LineComment = r"//[^\r\n]*",
        %skip BlockComment "a comment" = r"/\*(?s:.)*?\*/",
        Text "a string" = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        Number "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    }

    document : value ;
    value "a value" : object | array | Text | Number | "true" | "false" | "null" ;
    object : "{" trailing<member, ","> "}" ;
    member : Text ":" value ;
    array : "[" trailing<value, ","> "]" ;
}

/// Deeper lines are indented no further, or the output would grow with the square of the input.
const DEEPEST: usize = 100;

fn is_deleted(leaf: Node<Kind>) -> bool {
    leaf.parent().is_some_and(|it| it.kind() == Kind::Error)
}

/// The lines on which the tree has an error, in order.
fn broken_lines(tree: &Tree<Kind>, text: &str) -> Vec<Range<usize>> {
    let mut lines: Vec<Range<usize>> = Vec::new();
    for leaf in tree.root().tokens() {
        let Range { start, end } = leaf.range();
        if (leaf.is_missing() || is_deleted(leaf)) && lines.last().is_none_or(|it| it.end < end) {
            let start = text[..start].rfind('\n').map_or(0, |at| at + 1);
            lines.push(start..text[end..].find('\n').map_or(text.len(), |at| end + at));
        }
    }
    lines
}

/// What should stand between two leaves, in place of `gap`.
fn space(before: Kind, after: Kind, gap: &str, depth: usize) -> String {
    use Kind::{BlockComment, LineComment, Literal};
    let breaks = gap.matches('\n').count();
    let is_new_line = match (before, after) {
        (LineComment, _) => true,
        (_, LineComment | BlockComment) => breaks > 0,
        (Literal("{" | "["), Literal("}" | "]")) | (_, Literal("," | ":")) => return String::new(),
        (Literal("{" | "[" | ","), _) | (_, Literal("}" | "]")) => true,
        (BlockComment, _) => breaks > 0,
        _ => false,
    };
    match is_new_line {
        true => "\n".repeat(breaks.clamp(1, 2)) + &"  ".repeat(depth.min(DEEPEST)),
        false => " ".into(),
    }
}

pub fn format(tree: &Tree<Kind>, text: &str) -> String {
    let mut broken = broken_lines(tree, text).into_iter().peekable();
    let mut output = String::new();
    let mut depth = 0;
    // The last leaf's kind, and whether its line has an error.
    let mut last = None;
    let mut copied = 0;
    for leaf in tree.root().tokens().filter(|it| it.kind() != Kind::Skipped) {
        let (kind, Range { start, end }) = (leaf.kind(), leaf.range());
        while broken.next_if(|line| line.end < start).is_some() {}
        let is_kept = broken.peek().is_some_and(|line| line.start <= end);
        let counts = !is_deleted(leaf);
        depth -= usize::from(counts && matches!(kind, Kind::Literal("}" | "]")));
        let gap = &text[copied..start];
        match last {
            Some((before, false)) if !is_kept => output += &space(before, kind, gap, depth),
            None if !is_kept => output += gap.trim_end(),
            _ => output += gap,
        }
        output += &text[start..end];
        depth += usize::from(counts && matches!(kind, Kind::Literal("{" | "[")));
        last = Some((kind, is_kept));
        copied = end;
    }
    match last {
        Some((_, false)) => output + "\n",
        _ => output + &text[copied..],
    }
}
