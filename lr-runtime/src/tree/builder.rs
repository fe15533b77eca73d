//! The sink that builds a tree, in the place of a grammar's actions.
//!
//! Each symbol on the stack is a linked list of drafts, so that what makes no node costs nothing to
//! splice into what does.

use super::store::Tag;
use crate::driver::{Driver, States, Stop};
use crate::evaluate::{Evaluate, Generated};
use crate::generated::{
    Actions, Automaton, Classifier, Failure, Merges, Supplies, Values, pop, push,
};
use crate::span::Span;
use crate::text::{BadValue, Lexical, Match};
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{FieldId, KindId, Label, Production, Scan, Tables, Terminal};

/// The most bytes, and the most nodes, that a tree can have.
pub const LARGEST: usize = 1 << 31;

/// No draft, and no offset.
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
    pub inner: u32,
}

#[derive(Clone, Copy)]
pub struct List {
    pub head: u32,
    tail: u32,
    /// Where its first token begins, if it has one.
    start: u32,
}

const EMPTY: List = List {
    head: NONE,
    tail: NONE,
    start: NONE,
};

#[derive(Default)]
pub struct Drafts {
    pub all: Vec<Draft>,
    /// For each symbol on the stack.
    symbols: Vec<List>,
    /// What comes before each mark that is open.
    open: Vec<List>,
    /// What recovery has passed, in order.
    pub skipped: Vec<(KindId, u32, u32)>,
    /// A token was past [`LARGEST`].
    is_too_large: bool,
}

pub struct Builder<G> {
    pub grammar: G,
    pub drafts: Drafts,
}

#[inline(always)]
fn offsets(span: Span) -> [u32; 2] {
    [span.start, span.end].map(|it| it.min(LARGEST) as u32)
}

impl Drafts {
    #[inline(always)]
    fn add(&mut self, tag: Tag, start: u32, inner: u32) -> List {
        let id = self.all.len() as u32;
        push(
            &mut self.all,
            Draft {
                tag,
                field: NO_FIELD,
                next: NONE,
                start,
                inner,
            },
        );
        List {
            head: id,
            tail: id,
            start,
        }
    }

    #[inline(always)]
    fn join(&mut self, first: List, second: List) -> List {
        if first.head == NONE {
            return second;
        }
        if second.head == NONE {
            return first;
        }
        self.all[first.tail as usize].next = second.head;
        List {
            head: first.head,
            tail: second.tail,
            start: first.start.min(second.start),
        }
    }

    #[inline(always)]
    fn joined(&mut self, list: List, symbols: core::ops::Range<usize>) -> List {
        symbols.fold(list, |list, at| self.join(list, self.symbols[at]))
    }

    #[inline(always)]
    fn in_field(&mut self, list: List, field: FieldId) -> List {
        let list = match list.head {
            NONE => return list,
            only if only == list.tail && self.all[only as usize].field == NO_FIELD => list,
            _ => self.add(Tag::FIELD, list.start, list.head),
        };
        self.all[list.head as usize].field = field.0 as u16;
        list
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, production: Production) {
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

    /// The first child of the root. If the parse has been given up, that has all the symbols.
    pub fn children(&mut self, root: KindId, is_accepted: bool) -> u32 {
        let list = self.joined(EMPTY, 0..self.symbols.len());
        match self.all.get(list.head as usize) {
            Some(only)
                if is_accepted
                    && list.head == list.tail
                    && only.tag == Tag::node(root)
                    && only.field == NO_FIELD =>
            {
                only.inner
            }
            _ => list.head,
        }
    }
}

impl<G: Automaton> Automaton for Builder<G> {
    const LOOKS_AHEAD: bool = G::LOOKS_AHEAD;

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }
}

impl<G: Classifier> Classifier for Builder<G> {
    type Token = G::Token;
    const FALLS_BACK: bool = G::FALLS_BACK;

    #[inline(always)]
    fn classify(token: &G::Token) -> Terminal {
        G::classify(token)
    }

    fn matches(token: &G::Token, terminal: Terminal) -> bool {
        G::matches(token, terminal)
    }
}

impl<G: Generated> Actions for Builder<G> {
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    /// An ambiguity has a span.
    const SPANS: bool = G::LOOKS_AHEAD;

    #[inline(always)]
    fn shift(&mut self, _: Terminal, _: G::Token) -> Option<()> {
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        let tables = values.stacks.tables();
        let drafts = &mut values.stacks.drafts;
        if drafts.is_too_large || drafts.all.len() > LARGEST {
            return Err(Failure::TooLarge);
        }
        drafts.reduce(tables, production);
        values.join_spans(depth, tables.reduction(production).length);
        Ok(())
    }
}

impl<G: Generated> Supplies for Builder<G> {}
impl<G: Generated> Merges for Builder<G> {}

impl<G: Generated> Generated for Builder<G> {
    const BUILDS_TREE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_step<S: States>(
        driver: &mut Driver<S, Evaluate<Self>>,
        production: Production,
    ) -> Result<(), Stop<Failure<Self>>> {
        G::with_constant(
            production,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |production| driver.reduce(production),
        )
    }

    #[inline(always)]
    fn shifted(&mut self, terminal: Terminal, span: Span, is_missing: bool) {
        let drafts = &mut self.drafts;
        drafts.is_too_large |= span.end > LARGEST;
        let tag = Tag::token(KindId::of(terminal), is_missing);
        let [start, end] = offsets(span);
        // One that is missing has no place of its own, or its node would begin before its trivia.
        let list = drafts.add(tag, if is_missing { NONE } else { start }, end);
        push(&mut drafts.symbols, list);
    }

    fn skipped(&mut self, terminal: Option<Terminal>, span: Span) {
        let terminal = terminal.filter(|&it| it < self.tables().sizes.end());
        let kind = terminal.map_or(KindId::ERROR, KindId::of);
        let [start, end] = offsets(span);
        self.drafts
            .skipped
            .extend((start < end).then_some((kind, start, end)));
    }

    fn abandoned(&mut self, count: usize) {
        let drafts = &mut self.drafts;
        let first = drafts.symbols.len() - count;
        let mut list = drafts.joined(EMPTY, first..first + count);
        if list.head != NONE {
            list = drafts.add(Tag::node(KindId::ERROR), list.start, list.head);
        }
        drafts.symbols.truncate(first);
        drafts.symbols.push(list);
    }
}

impl<'src, G: Lexical<'src>> Lexical<'src> for Builder<G> {
    #[inline(always)]
    fn shift_text(_: &mut Values<Self>, _: Terminal, _: Match<'src>) -> Result<(), BadValue> {
        Ok(())
    }

    fn scan(scan: Scan, matched: &str, rest: &str) -> Option<usize> {
        G::scan(scan, matched, rest)
    }
}
