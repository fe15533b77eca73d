//! [`Node`], a place in a tree, and the ways to move from it.
//!
//! A node is an index into the [`Store`]. Trivia is not stored as nodes, so a `Node` for trivia also
//! holds the range that was worked out for it.

use super::store::{FieldSet, Slot, SlotId, Store};
use crate::lexer::tokenizer::Trivia;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;
use lr_tables::KindId;

/// A rule's node, a token, or a leaf of trivia, in a [`Tree`](crate::Tree).
///
/// Only [`tokens`](Self::tokens) and [`token_at`](crate::Tree::token_at) lead to trivia. Two are
/// equal if they are the same place in the same tree.
#[derive(Clone, Copy)]
pub struct Node<'tree, Kind: 'static> {
    store: &'tree Store<Kind>,
    /// For trivia, this is the slot after it, which may be past the last one.
    id: SlotId,
    trivia: Option<Trivia>,
}

impl<'tree, Kind: Copy> Node<'tree, Kind> {
    pub(super) fn root(store: &'tree Store<Kind>) -> Self {
        Self {
            store,
            id: Store::<Kind>::ROOT,
            trivia: None,
        }
    }

    pub(super) fn leaf_at(store: &'tree Store<Kind>, offset: usize) -> Option<Self> {
        let offset = (offset < store.end).then(|| offset.min(u32::MAX as usize - 1) as u32)?;
        let next = SlotId::new(store.slots.partition_point(|slot| slot.start <= offset));
        let last = SlotId(next.0 - 1);
        let root = Self::root(store);
        match offset < store.leaf_end(last) {
            true => Some(root.at(last)),
            false => root.trivia_at(offset, next),
        }
    }

    fn at(self, id: SlotId) -> Self {
        Self {
            id,
            trivia: None,
            ..self
        }
    }

    fn trivia_at(self, offset: u32, id: SlotId) -> Option<Self> {
        let trivia = Some(self.store.trivia_at(offset, id)?);
        Some(Self { id, trivia, ..self })
    }

    fn slot(self) -> Option<&'tree Slot> {
        self.trivia.is_none().then(|| &self.store.slots[self.id])
    }

    fn kind_id(self) -> KindId {
        self.trivia
            .map_or_else(|| self.store.slots[self.id].tag.kind(), |it| it.kind)
    }

    /// Which rule, `%node`, token or skip it is.
    pub fn kind(self) -> Kind {
        self.store.vocabulary.kinds[self.kind_id().index()].0
    }

    /// How a tree displays its kind.
    #[doc(hidden)]
    pub fn __name(self) -> &'static str {
        self.store.vocabulary.kinds[self.kind_id().index()].1
    }

    /// The names of the fields that it is in.
    #[doc(hidden)]
    pub fn __fields(self) -> impl Iterator<Item = &'static str> {
        let set = self
            .slot()
            .map_or(FieldSet(0), |_| self.store.fields[self.id]);
        self.store
            .members(set)
            .map(move |it| self.store.vocabulary.fields[usize::from(it.0)])
    }

    /// From its first token to its last, so with no trivia at either end. The root's is the whole
    /// input.
    pub fn range(self) -> Range<usize> {
        let store = self.store;
        let (start, end) = match self.trivia {
            Some(trivia) => (trivia.start, trivia.end),
            None if self.id == Store::<Kind>::ROOT => return 0..store.end,
            None => (
                store.start(self.id),
                store.leaf_end(SlotId(store.after(self.id).0 - 1)),
            ),
        };
        store.offset(start)..store.offset(end)
    }

    /// Whether it is a leaf: a token, or trivia.
    pub fn is_token(self) -> bool {
        self.slot().is_none_or(|slot| slot.tag.is_token())
    }

    /// Whether it is text that a `%skip` has passed over.
    pub fn is_trivia(self) -> bool {
        self.trivia.is_some()
    }

    /// Whether it is a token that a repair has inserted. Its range is empty.
    pub fn is_missing(self) -> bool {
        self.slot().is_some_and(|slot| slot.tag.is_missing())
    }

    /// The node that it is in. For trivia, that is the lowest with a token on both sides of it, or
    /// else the root.
    pub fn parent(self) -> Option<Self> {
        let slot = self.store.slots.get(self.id.index());
        let parent = slot.map_or(Store::<Kind>::ROOT, |slot| slot.parent);
        (parent != self.id).then(|| self.at(parent))
    }

    /// Itself, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(Some(self), |node| node.parent())
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        let next = if self.is_trivia() {
            self.id
        } else {
            self.store.after(self.id)
        };
        (next < self.store.after(self.parent()?.id)).then(|| self.at(next))
    }

    /// The child of its parent before it.
    pub fn prev_sibling(self) -> Option<Self> {
        Some(self.at(self.store.previous(self.id)?))
    }

    /// The slots of its descendants, without its own.
    fn inside(self) -> Range<u32> {
        self.id.0 + 1..self.slot().map_or(0, |_| self.store.after(self.id).0)
    }

    /// The nodes and tokens that are directly in it.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let first = self.inside().next().map(|id| self.at(SlotId(id)));
        successors(first, |node| node.next_sibling())
    }

    /// Itself, and all that is in it, each before its own children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        [self]
            .into_iter()
            .chain(self.inside().map(move |id| self.at(SlotId(id))))
    }

    /// The first child that the grammar names with `name=symbol`.
    pub fn field(self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// All of those children. Of a list, they are the elements and not the separators.
    pub fn fields(self, name: &str) -> impl Iterator<Item = Self> + Clone + use<'tree, Kind> {
        let number = self
            .store
            .vocabulary
            .fields
            .iter()
            .position(|it| *it == name);
        let is_named = move |child: &Self| {
            let mut members = self.store.members(self.store.fields[child.id]);
            members.any(|it| Some(usize::from(it.0)) == number)
        };
        self.children().filter(is_named)
    }

    /// The trivia just before a slot.
    fn trivia_before(self, id: SlotId) -> impl Iterator<Item = Self> + Clone {
        let from = self.store.leaf_end(SlotId(id.0 - 1));
        let end = self.store.start(id);
        let next = move |offset| (offset < end).then(|| self.trivia_at(offset, id)).flatten();
        successors(next(from), move |last| next(last.trivia?.end))
    }

    /// Like [`descendants`](Self::descendants), but with the trivia too.
    #[doc(hidden)]
    pub fn __all(self) -> impl Iterator<Item = Self> + Clone {
        let is_root = self == Self::root(self.store);
        let past_all = is_root.then(|| SlotId::new(self.store.slots.len()));
        let inside = self.inside().map(SlotId);
        let inside = inside.flat_map(move |id| self.trivia_before(id).chain([self.at(id)]));
        let last = past_all
            .into_iter()
            .flat_map(move |id| self.trivia_before(id));
        [self].into_iter().chain(inside).chain(last)
    }

    /// All the leaves in it, trivia too. With `%lexer`, their ranges make up its own.
    pub fn tokens(self) -> impl Iterator<Item = Self> + Clone {
        self.__all().filter(|node| node.is_token())
    }
}

impl<Kind> PartialEq for Node<'_, Kind> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && (self.id, self.trivia) == (other.id, other.trivia)
    }
}

impl<Kind> Eq for Node<'_, Kind> {}

impl<Kind> Hash for Node<'_, Kind> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.id, self.trivia).hash(hasher);
    }
}
