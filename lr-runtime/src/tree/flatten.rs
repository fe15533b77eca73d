//! Lays the drafts out in preorder, and adds `Error` nodes for the input that recovery has skipped.
//!
//! Like trivia, such a node goes in the lowest node that has a token on both sides of it. That is
//! just before the highest draft that begins with the next token.

use super::drafts::{Draft, MAX_SIZE, NO_FIELD, NONE};
use super::store::{FAR, FieldSet, Slot, SlotId, Store, Tag};
use crate::core::numbering::Numbering;
use alloc::vec::Vec;
use lr_tables::{FieldId, KindId};

/// Says where to go on after the children of a draft have been laid out.
struct Frame {
    /// The draft's next sibling, and the fields that enclose them both.
    next: u32,
    fields: FieldSet,
    is_node: bool,
}

pub struct Flattener<'a, Kind: 'static> {
    store: &'a mut Store<Kind>,
    skipped: &'a [(KindId, u32, u32)],
    parent: SlotId,
    /// The last child that `parent` has been given so far.
    previous: Option<SlotId>,
    /// Where the last token ends. Later ranges are clamped to this, whatever spans a lexer has given.
    offset: u32,
    sets: Numbering,
}

impl<'a, Kind> Flattener<'a, Kind> {
    pub fn new(
        store: &'a mut Store<Kind>,
        root: KindId,
        origin: usize,
        skipped: &'a [(KindId, u32, u32)],
    ) -> Self {
        let mut flattener = Self {
            store,
            skipped,
            parent: SlotId(0),
            previous: None,
            offset: origin.min(MAX_SIZE) as u32,
            sets: Numbering::default(),
        };
        flattener.open(root, 0, FieldSet(0));
        flattener
    }

    #[inline(always)]
    fn add(&mut self, tag: Tag, start: u32, extent: u32, fields: FieldSet) -> SlotId {
        let id = SlotId::new(self.store.slots.len());
        let previous = self.previous.replace(id).unwrap_or(id);
        let back = u16::try_from(id.0 - previous.0).unwrap_or(FAR);
        if back == FAR {
            self.store.far.push((id, previous));
        }
        self.store.slots.push(Slot {
            start,
            extent,
            parent: self.parent,
            tag,
            back,
        });
        self.store.fields.push(fields);
        id
    }

    #[inline(always)]
    fn token(&mut self, tag: Tag, start: u32, end: u32, fields: FieldSet) {
        let start = start.max(self.offset);
        self.offset = end.max(start);
        self.add(tag, start, self.offset, fields);
    }

    /// Begins a node. One that has no token lies at the end of the token before it, or at the start
    /// of its parent if that is later.
    #[inline(always)]
    fn open(&mut self, kind: KindId, start: u32, fields: FieldSet) {
        if start != NONE {
            self.offset = self.offset.max(start);
        }
        self.parent = self.add(Tag::node(kind), self.offset, 0, fields);
        self.previous = None;
    }

    #[inline(always)]
    fn close(&mut self) {
        let after = self.store.slots.len() as u32;
        let slot = &mut self.store.slots[self.parent];
        slot.extent = after;
        self.previous = Some(core::mem::replace(&mut self.parent, slot.parent));
    }

    #[cold]
    fn add_skipped(&mut self, before: u32) {
        let count = self
            .skipped
            .iter()
            .take_while(|&&(.., end)| end <= before)
            .count();
        let (tokens, rest) = self.skipped.split_at(count);
        self.skipped = rest;
        self.open(KindId::ERROR, tokens[0].1, FieldSet(0));
        for &(kind, start, end) in tokens {
            self.token(Tag::token(kind, false), start, end, FieldSet(0));
        }
        self.close();
    }

    #[inline(always)]
    fn within(&mut self, outer: FieldSet, field: u16) -> FieldSet {
        match field {
            NO_FIELD => outer,
            _ if outer.0 == 0 || FieldId(field.into()) == FieldId::SEPARATOR => FieldSet(field),
            _ => self.union(outer, FieldSet(field)),
        }
    }

    /// Adds a field to a set. If there are more sets than a slot can number, only the inner field
    /// is kept.
    #[cold]
    fn union(&mut self, outer: FieldSet, inner: FieldSet) -> FieldSet {
        if self.store.members(outer).any(|it| it == inner) {
            return outer;
        }
        let number = self
            .sets
            .find_or_add(outer.0.into(), inner.0.into())
            .unwrap_or_else(|| {
                self.store.sets.push((inner, outer));
                self.store.sets.len() - 1
            });
        u16::try_from(self.store.vocabulary.fields.len() + number).map_or(inner, FieldSet)
    }

    /// Adds the children of the root.
    pub fn add_drafts(&mut self, drafts: &[Draft], first: u32) {
        let mut frames: Vec<Frame> = Vec::new();
        let (mut next, mut fields) = (first, FieldSet(0));
        loop {
            let Some(draft) = drafts.get(next as usize) else {
                let Some(frame) = frames.pop() else { return };
                if frame.is_node {
                    self.close();
                }
                (next, fields) = (frame.next, frame.fields);
                continue;
            };
            if draft.start != NONE
                && self
                    .skipped
                    .first()
                    .is_some_and(|&(.., end)| end <= draft.start)
            {
                self.add_skipped(draft.start);
            }
            let own = self.within(fields, draft.field);
            if draft.tag.is_token() {
                match draft.start {
                    NONE => self.token(draft.tag, self.offset, self.offset, own),
                    start => self.token(draft.tag, start, draft.end_or_child, own),
                }
                next = draft.next;
                continue;
            }
            let is_node = draft.tag != Tag::FIELD;
            frames.push(Frame {
                next: draft.next,
                fields,
                is_node,
            });
            if is_node {
                self.open(draft.tag.kind(), draft.start, own);
            }
            (next, fields) = (draft.end_or_child, if is_node { FieldSet(0) } else { own });
        }
    }

    /// Ends the root. `has_rest` says that the parser stopped early, so the rest of the input becomes
    /// one `Error` token.
    pub fn finish(mut self, has_rest: bool) {
        if !self.skipped.is_empty() {
            self.add_skipped(NONE);
        }
        if has_rest && (self.offset as usize) < self.store.end {
            self.open(KindId::ERROR, NONE, FieldSet(0));
            let end = u32::try_from(self.store.end).unwrap_or(u32::MAX);
            self.token(
                Tag::token(KindId::ERROR, false),
                self.offset,
                end,
                FieldSet(0),
            );
            self.close();
        }
        self.store.end = self.store.end.max(self.offset as usize);
        self.store.last_child = self.previous;
        self.close();
        self.store.slots.shrink_to_fit();
        self.store.fields.shrink_to_fit();
    }
}
