//! Decides where an indented block ends in a tree.
//!
//! The lexer makes a `Dedent` when it meets the next token, so all the comments before that token
//! would lie in the block. Those that are indented less than the block describe what follows it. So each
//! `Dedent` is moved back, to just after the last of the comments that are indented as far as its block.

use super::drafts::{Drafts, NONE};
use crate::lexer::indent::indentation;
use crate::lexer::tokenizer::Tokenizer;
use alloc::vec::Vec;
use lr_tables::KindId;

/// Moves each `Dedent` among the drafts, whose tokens are in the order of the text.
pub fn move_dedents(drafts: &mut Drafts, tokenizer: &Tokenizer) {
    let text = tokenizer.text;
    let [indent, dedent] = [1, 2].map(|at| KindId::of(tokenizer.tables.lexer.layout.get(at)));
    let mut comments = (tokenizer.comments.iter())
        .map(|it| (it.clone(), column_if_first(&text[..it.start])))
        .peekable();
    let mut skipped = drafts.skipped.iter().peekable();
    // The column of each open block. An `Indent` that a repair has inserted has no column of its own.
    let mut columns: Vec<u32> = Vec::new();
    // The end of the last token or comment that has its place.
    let mut end = 0;
    for draft in drafts.all.iter_mut().filter(|it| it.tag.is_token()) {
        let kind = draft.tag.kind();
        if kind == indent {
            let blanks = text.get(draft.start as usize..draft.end_or_child as usize);
            let least = columns.last().map_or(1, |outer| outer + 1);
            columns.push(blanks.map_or(least, |it| indentation(it).1));
        }
        let column = if kind == dedent { columns.pop() } else { None };
        if draft.start == NONE {
            continue;
        }
        let Some(column) = column else {
            end = draft.end_or_child as usize;
            continue;
        };
        while let Some(&(.., skipped_end)) = skipped.next_if(|&&(.., end)| end <= draft.start) {
            end = end.max(skipped_end as usize);
        }
        while let Some((comment, _)) = comments.next_if(|(comment, own_column)| {
            let is_indented = own_column.is_none_or(|it| it >= column);
            comment.start < end || is_indented && comment.end <= draft.start as usize
        }) {
            end = end.max(comment.end);
        }
        draft.start = draft.start.min(end as u32);
        draft.end_or_child = draft.start;
    }
    update_starts_of_nodes(drafts);
}

/// The column after `before`, if its last line has only white space.
fn column_if_first(before: &[u8]) -> Option<u32> {
    let blanks = (before.iter().rev()).take_while(|it| b" \t\x0c".contains(it));
    let (rest, blanks) = before.split_at(before.len() - blanks.count());
    matches!(rest.last(), None | Some(b'\n' | b'\r')).then(|| indentation(blanks).1)
}

/// A node may begin with a `Dedent`. Each node comes after its children in the drafts.
fn update_starts_of_nodes(drafts: &mut Drafts) {
    for at in 0..drafts.all.len() {
        let node = drafts.all[at];
        if !node.tag.is_token() {
            let draft = |id: u32| drafts.all.get(id as usize);
            let children = core::iter::successors(draft(node.end_or_child), |it| draft(it.next));
            let start = children.map(|it| it.start).find(|&it| it != NONE);
            drafts.all[at].start = start.unwrap_or(NONE);
        }
    }
}
