//! The nodes of a tree while it is being built.
//!
//! A *draft* is a node or a token whose place in the finished tree is not known yet. Each symbol on
//! the parser's stack is a linked list of drafts. So a rule that makes no node, such as a list or a
//! group, is spliced into its parent in constant time.
//!
//! The tables give each production a sequence of *marks*, which pair up as brackets do and say which
//! of its symbols go in a node or in a field.

use super::store::Tag;
use crate::core::span::Span;
use crate::core::support::{pop, push};
use alloc::vec::Vec;
use lr_tables::{FieldId, KindId, Label, Production, Tables};

/// The most bytes, and the most nodes, that a tree can have.
pub const MAX_SIZE: usize = 1 << 31;

/// Stands for no draft, and for no offset.
pub const NONE: u32 = u32::MAX;

pub const NO_FIELD: u16 = u16::MAX;

#[derive(Clone, Copy)]
pub struct Draft {
    pub tag: Tag,
    pub field: u16,
    pub next: u32,
    /// Where its first token begins, if it has one.
    pub start: u32,
    /// A token's end, or a node's first child.
    pub end_or_child: u32,
}

#[derive(Clone, Copy)]
struct DraftList {
    head: u32,
    tail: u32,
    /// Where its first token begins, if it has one.
    start: u32,
}

const EMPTY: DraftList = DraftList {
    head: NONE,
    tail: NONE,
    start: NONE,
};

#[derive(Default)]
pub struct Drafts {
    pub all: Vec<Draft>,
    /// The position before the first token, at which the root begins.
    pub origin: usize,
    /// The drafts of each symbol on the stack.
    symbols: Vec<DraftList>,
    /// During a reduction, the drafts that come before each mark that is open.
    open: Vec<DraftList>,
    /// The kind, start and end of each token that recovery has skipped, in order.
    pub skipped: Vec<(KindId, u32, u32)>,
    /// The first token that lies past [`MAX_SIZE`].
    first_too_far: Option<Span>,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn offsets(span: Span) -> [u32; 2] {
    [span.start, span.end].map(|it| it.min(MAX_SIZE) as u32)
}

impl Drafts {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, tag: Tag, start: u32, end_or_child: u32) -> DraftList {
        let id = self.all.len() as u32;
        push(
            &mut self.all,
            Draft {
                tag,
                field: NO_FIELD,
                next: NONE,
                start,
                end_or_child,
            },
        );
        DraftList {
            head: id,
            tail: id,
            start,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn join(&mut self, first: DraftList, second: DraftList) -> DraftList {
        if first.head == NONE {
            return second;
        }
        if second.head == NONE {
            return first;
        }
        self.all[first.tail as usize].next = second.head;
        DraftList {
            head: first.head,
            tail: second.tail,
            start: first.start.min(second.start),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn joined(&mut self, list: DraftList, symbols: core::ops::Range<usize>) -> DraftList {
        symbols.fold(list, |list, at| self.join(list, self.symbols[at]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_field(&mut self, list: DraftList, field: FieldId) -> DraftList {
        let list = match list.head {
            NONE => return list,
            only if only == list.tail && self.all[only as usize].field == NO_FIELD => list,
            _ => self.add(Tag::FIELD, list.start, list.head),
        };
        self.all[list.head as usize].field = field.0 as u16;
        list
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, tables: &Tables, production: Production) {
        let first = self.symbols.len() - tables.reduction(production).length;
        let mut taken = first;
        let mut list = EMPTY;
        for mark in tables.marks.get(production.index()).iter() {
            list = self.joined(list, taken..first + mark.at);
            taken = first + mark.at;
            let closed = match mark.label {
                Label::Open => {
                    push(&mut self.open, core::mem::replace(&mut list, EMPTY));
                    continue;
                }
                Label::Node(kind) => self.add(Tag::node(kind), list.start, list.head),
                Label::Field(field) => self.in_field(list, field),
            };
            let before = pop(&mut self.open);
            list = self.join(before, closed);
        }
        list = self.joined(list, taken..self.symbols.len());
        self.symbols.truncate(first);
        push(&mut self.symbols, list);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, kind: KindId, span: Span) {
        if span.end > MAX_SIZE {
            self.first_too_far.get_or_insert(span);
        }
        let [start, end] = offsets(span);
        let list = self.add(Tag::token(kind, false), start, end);
        push(&mut self.symbols, list);
    }

    /// A missing token gets no offset, or its node would begin before the trivia in front of it.
    pub fn shift_missing(&mut self, kind: KindId) {
        let list = self.add(Tag::token(kind, true), NONE, NONE);
        self.symbols.push(list);
    }

    pub fn skip(&mut self, kind: KindId, span: Span) {
        let [start, end] = offsets(span);
        self.skipped
            .extend((start < end).then_some((kind, start, end)));
    }

    /// Replaces the top `count` symbols with one, which is an `Error` node unless they are empty.
    pub fn abandon(&mut self, count: usize) {
        let first = self.symbols.len() - count;
        let mut list = self.joined(EMPTY, first..first + count);
        if list.head != NONE {
            list = self.add(Tag::node(KindId::ERROR), list.start, list.head);
        }
        self.symbols.truncate(first);
        self.symbols.push(list);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_too_large(&self) -> bool {
        self.first_too_far.is_some() || self.all.len() > MAX_SIZE
    }

    /// The place at which the tree became too large.
    #[cold]
    pub fn overflow(&self) -> Span {
        let last = self.all.iter().rev().find(|draft| draft.start != NONE);
        let last = Span::empty(last.map_or(0, |draft| draft.start as usize));
        self.first_too_far.unwrap_or(last)
    }

    /// Returns the first child of the root. If the parse was given up, the root's children are all
    /// the symbols that were left on the stack.
    pub fn first_child_of_root(&mut self, root: KindId, is_accepted: bool) -> u32 {
        let list = self.joined(EMPTY, 0..self.symbols.len());
        match self.all.get(list.head as usize) {
            Some(only)
                if is_accepted
                    && list.head == list.tail
                    && only.tag == Tag::node(root)
                    && only.field == NO_FIELD =>
            {
                only.end_or_child
            }
            _ => list.head,
        }
    }
}
