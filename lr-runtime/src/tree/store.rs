//! A finished tree: flat arrays, of 18 bytes a node.
//!
//! Nodes and tokens are in preorder, so their starts never go back, and a node's descendants follow
//! it. Trivia is not among them. It is whatever lies between two tokens, and only that which has a
//! name is listed.

use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::{EntryId, KindId, Tables};

lr_tables::indices! {
    SlotId;
}

/// What a grammar's numbers stand for.
#[derive(Clone, Copy)]
pub struct Vocabulary<Kind: 'static> {
    /// Each with how it is displayed.
    pub kinds: &'static [(Kind, &'static str)],
    pub fields: &'static [&'static str],
}

/// A kind, with two flags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tag(u16);

impl Tag {
    const TOKEN: u16 = 1 << 15;
    const MISSING: u16 = 1 << 14;
    /// In a draft, of what only puts its children in a field.
    pub const FIELD: Self = Self(Self::MISSING - 1);

    #[inline(always)]
    pub fn node(kind: KindId) -> Self {
        Self(kind.0 as u16)
    }

    #[inline(always)]
    pub fn token(kind: KindId, is_missing: bool) -> Self {
        Self(kind.0 as u16 | Self::TOKEN | if is_missing { Self::MISSING } else { 0 })
    }

    #[inline(always)]
    pub fn kind(self) -> KindId {
        KindId((self.0 & (Self::MISSING - 1)).into())
    }

    #[inline(always)]
    pub fn is_token(self) -> bool {
        self.0 & Self::TOKEN != 0
    }

    #[inline(always)]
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
    /// How many slots back the sibling before it is: 0 if there is none, or else up to [`FAR`].
    pub back: u16,
}

pub const FAR: u16 = u16::MAX;

/// Some fields. Those up to the grammar's number of fields have just that one, and 0 has none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct FieldSet(pub u16);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trivia {
    pub start: u32,
    pub end: u32,
    pub kind: KindId,
}

impl Trivia {
    /// If the entry is a skip with a name.
    pub fn of(tables: &Tables, entry: EntryId, range: Range<usize>) -> Option<Self> {
        let is_written = entry.index() < tables.skip_kinds.len();
        Some(Self {
            kind: is_written.then(|| tables.skip_kinds.get(entry.index()))??,
            start: range.start as u32,
            end: range.end as u32,
        })
    }
}

#[derive(Clone)]
pub struct Store<Kind: 'static> {
    pub vocabulary: Vocabulary<Kind>,
    pub slots: Vec<Slot>,
    /// For each slot.
    pub fields: Vec<FieldSet>,
    /// The further sets, each one field and the others.
    pub sets: Vec<(FieldSet, FieldSet)>,
    /// Each slot that is [`FAR`] from the sibling before it, with that sibling.
    pub far: Vec<(SlotId, SlotId)>,
    /// Missing if what lies between tokens is in no leaf.
    pub trivia: Option<Vec<Trivia>>,
    pub last_child: Option<SlotId>,
    /// The end of the input. In a slot, an offset too large to hold stands for it.
    pub end: usize,
}

impl<Kind> Store<Kind> {
    pub const ROOT: SlotId = SlotId(0);

    /// The slot after all its descendants.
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

    /// Where the slot begins, or past the last, where the input ends.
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

    /// The leaf of trivia that has this offset, which is before the slot `next` and after all others.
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
        // A token of `%indent` may be part of a skip.
        gap.contains(&offset).then(|| Trivia {
            start: whole.start.max(gap.start),
            end: whole.end.min(gap.end),
            ..whole
        })
    }
}
