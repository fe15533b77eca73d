//! How a finished tree is stored: in flat arrays, at 18 bytes a node.
//!
//! Each node and each token has a *slot*. The slots are in preorder, so their starts never decrease,
//! and the descendants of a node come directly after it. Trivia has no slots. It is whatever lies
//! between two tokens, and only the stretches that have a name are listed.

use crate::lexer::tokenizer::Trivia;
use alloc::vec::Vec;
use lr_tables::KindId;

lr_tables::indices! {
    SlotId;
}

/// The kinds and the field names of a grammar, by their numbers.
#[derive(Clone, Copy)]
pub struct Vocabulary<Kind: 'static> {
    /// Each kind comes with the name under which it is displayed.
    pub kinds: &'static [(Kind, &'static str)],
    pub fields: &'static [&'static str],
}

/// A kind, with flags that say whether it is a token and whether a repair has inserted it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tag(u16);

impl Tag {
    const TOKEN: u16 = 1 << 15;
    const MISSING: u16 = 1 << 14;
    /// Marks a draft that will not become a node, and only puts its children in a field.
    pub const FIELD: Self = Self(Self::MISSING - 1);

    #[inline]
    pub fn node(kind: KindId) -> Self {
        Self(kind.0 as u16)
    }

    #[inline]
    pub fn token(kind: KindId, is_missing: bool) -> Self {
        Self(kind.0 as u16 | Self::TOKEN | if is_missing { Self::MISSING } else { 0 })
    }

    #[inline]
    pub fn kind(self) -> KindId {
        KindId((self.0 & (Self::MISSING - 1)).into())
    }

    #[inline]
    pub fn is_token(self) -> bool {
        self.0 & Self::TOKEN != 0
    }

    #[inline]
    pub fn is_missing(self) -> bool {
        self.0 & Self::MISSING != 0
    }
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub start: u32,
    /// A token's end, or the number of the slot after a node's last descendant.
    pub extent: u32,
    pub parent: SlotId,
    pub tag: Tag,
    /// The distance in slots to the previous sibling, or 0 if there is none. If the distance is
    /// [`FAR`] or more, this is `FAR` and the sibling is listed in [`Store::far`].
    pub back: u16,
}

pub const FAR: u16 = u16::MAX;

/// The set of fields that a node is in. 0 is the empty set, and a number below the grammar's count
/// of fields is the set of just that field. A larger number refers to an entry of [`Store::sets`].
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct FieldSet(pub u16);

#[derive(Clone)]
pub struct Store<Kind: 'static> {
    pub vocabulary: Vocabulary<Kind>,
    pub slots: Vec<Slot>,
    /// The fields of each slot.
    pub fields: Vec<FieldSet>,
    /// The sets of several fields. Each is stored as one field and the set of the others.
    pub sets: Vec<(FieldSet, FieldSet)>,
    /// Each slot that is [`FAR`] from the sibling before it, with that sibling.
    pub far: Vec<(SlotId, SlotId)>,
    /// The trivia that has a name. This is `None` for a tree of the user's own tokens, where what
    /// lies between two tokens belongs to no leaf.
    pub trivia: Option<Vec<Trivia>>,
    /// The last child of the root.
    pub last_child: Option<SlotId>,
    /// The end of the input. It may not fit in a slot, where `u32::MAX` stands for it.
    pub end: usize,
}

impl<Kind> Store<Kind> {
    pub const ROOT: SlotId = SlotId(0);

    /// The first slot after this one's descendants.
    #[inline]
    pub fn after(&self, id: SlotId) -> SlotId {
        let slot = &self.slots[id];
        SlotId(if slot.tag.is_token() {
            id.0 + 1
        } else {
            slot.extent
        })
    }

    pub fn offset(&self, stored: u32) -> usize {
        if stored == u32::MAX {
            self.end
        } else {
            stored as usize
        }
    }

    /// Where a token ends, or where a node with no token is.
    #[inline]
    pub fn leaf_end(&self, id: SlotId) -> u32 {
        let slot = &self.slots[id];
        if slot.tag.is_token() {
            slot.extent
        } else {
            slot.start
        }
    }

    /// Where a slot begins. For the one after the last, that is the end of the input.
    pub fn start(&self, id: SlotId) -> u32 {
        let end = u32::try_from(self.end).unwrap_or(u32::MAX);
        self.slots.get(id.index()).map_or(end, |slot| slot.start)
    }

    pub fn previous(&self, id: SlotId) -> Option<SlotId> {
        match self.slots.get(id.index()).map(|slot| slot.back) {
            None => self.last_child,
            Some(0) => None,
            Some(FAR) => Some(self.far[self.far.partition_point(|&(slot, _)| slot < id)].1),
            Some(back) => Some(SlotId(id.0 - u32::from(back))),
        }
    }

    /// The single fields of a set, the innermost first.
    pub fn members(&self, set: FieldSet) -> impl Iterator<Item = FieldSet> {
        let split = |set: FieldSet| {
            let further = usize::from(set.0).checked_sub(self.vocabulary.fields.len());
            (set.0 > 0).then(|| further.map_or((set, FieldSet(0)), |number| self.sets[number]))
        };
        core::iter::successors(split(set), move |&(_, rest)| split(rest)).map(|(first, _)| first)
    }

    /// The leaf of trivia at an offset that lies between the slot `next` and the one before it.
    pub fn trivia_at(&self, offset: u32, next: SlotId) -> Option<Trivia> {
        let named = self.trivia.as_ref()?;
        let gap = self.leaf_end(SlotId(next.0 - 1))..self.start(next);
        let number = named.partition_point(|it| it.end <= offset);
        let unnamed = |end| Trivia {
            start: number.checked_sub(1).map_or(0, |last| named[last].end),
            end,
            kind: KindId::SKIPPED,
        };
        let whole = match named.get(number) {
            Some(&it) if it.start <= offset => it,
            later => unnamed(later.map_or(u32::MAX, |it| it.start)),
        };
        // A token of `%indent` may lie inside a skip, so the skip is clipped to the gap.
        gap.contains(&offset).then(|| Trivia {
            start: whole.start.max(gap.start),
            end: whole.end.min(gap.end),
            ..whole
        })
    }
}
