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

/// A node of a [`Tree`](crate::Tree). It stands for a rule, for a token, or for *trivia*, which is
/// text that a `%skip` matched.
///
/// Only [`tokens`](Self::tokens) and [`token_at`](crate::Tree::token_at) return trivia. Two nodes
/// are equal if they are the same node of the same tree.
///
/// ```
/// lr_runtime::grammar! {
///     struct List;
///     %tree Kind;
///     %lexer { %skip " +", Name = "[a-z]+" }
///     list : "[" (Name | list)* "]" ;
/// }
///
/// let text = "[a [b c]]";
/// let tree = List::tree(text);
/// let inner = tree.root().children().find(|node| node.kind() == Kind::List).unwrap();
/// assert_eq!(&text[inner.range()], "[b c]");
/// assert_eq!(inner.to_string(), r#"(List "[" Name Name "]")"#);
/// ```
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

    /// Returns which rule, `%node`, token or skip this is, as a variant of the enum that `%tree`
    /// names.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a]");
    /// let kinds: Vec<_> = tree.root().children().map(|node| node.kind()).collect();
    /// assert_eq!(kinds, [Kind::Literal("["), Kind::Name, Kind::Literal("]")]);
    /// ```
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

    /// Returns the range from the node's first token to its last, without trivia at either end. The
    /// range of the root is the whole input.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let text = "[ [a] ]";
    /// let tree = List::tree(text);
    /// assert_eq!(&text[tree.root().children().nth(1).unwrap().range()], "[a]");
    /// ```
    pub fn range(self) -> Range<usize> {
        let store = self.store;
        let (start, end) = match self.trivia {
            Some(trivia) => (trivia.start, trivia.end),
            None if self.id == Store::<Kind>::ROOT => {
                return store.start(self.id) as usize..store.end;
            }
            None => (
                store.start(self.id),
                store.leaf_end(SlotId(store.after(self.id).0 - 1)),
            ),
        };
        store.offset(start)..store.offset(end)
    }

    /// Returns whether this is a leaf, which is a token or trivia.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a]");
    /// assert!(!tree.root().is_token());
    /// assert!(tree.root().children().all(|node| node.is_token()));
    /// ```
    pub fn is_token(self) -> bool {
        self.slot().is_none_or(|slot| slot.tag.is_token())
    }

    /// Returns whether this is text that a `%skip` matched.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a b]");
    /// assert!(tree.token_at(2).unwrap().is_trivia());
    /// assert!(!tree.token_at(3).unwrap().is_trivia());
    /// ```
    pub fn is_trivia(self) -> bool {
        self.trivia.is_some()
    }

    /// Returns whether this is a token that a repair inserted. The range of such a token is empty.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a");
    /// let bracket = tree.root().children().last().unwrap();
    /// assert!(bracket.is_missing());
    /// assert_eq!(bracket.range(), 2..2);
    /// ```
    pub fn is_missing(self) -> bool {
        self.slot().is_some_and(|slot| slot.tag.is_missing())
    }

    /// Returns the node that directly contains this one, or `None` for the root.
    ///
    /// The parent of trivia is the lowest node that has a token on both sides of it, or else the
    /// root.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a]");
    /// assert_eq!(tree.token_at(1).unwrap().parent(), Some(tree.root()));
    /// assert_eq!(tree.root().parent(), None);
    /// ```
    pub fn parent(self) -> Option<Self> {
        let slot = self.store.slots.get(self.id.index());
        let parent = slot.map_or(Store::<Kind>::ROOT, |slot| slot.parent);
        (parent != self.id).then(|| self.at(parent))
    }

    /// Returns this node, its parent, and so on up to the root.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[[a]]");
    /// let ranges: Vec<_> = tree.token_at(2).unwrap().ancestors().map(|it| it.range()).collect();
    /// assert_eq!(ranges, [2..3, 1..4, 0..5]);
    /// ```
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(Some(self), |node| node.parent())
    }

    /// Returns the next child of this node's parent. Trivia is skipped.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a b]");
    /// assert_eq!(tree.token_at(1).unwrap().next_sibling(), tree.token_at(3));
    /// ```
    pub fn next_sibling(self) -> Option<Self> {
        let next = if self.is_trivia() {
            self.id
        } else {
            self.store.after(self.id)
        };
        (next < self.store.after(self.parent()?.id)).then(|| self.at(next))
    }

    /// Returns the previous child of this node's parent. Trivia is skipped.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a b]");
    /// assert_eq!(tree.token_at(3).unwrap().prev_sibling(), tree.token_at(1));
    /// ```
    pub fn prev_sibling(self) -> Option<Self> {
        Some(self.at(self.store.previous(self.id)?))
    }

    /// The slots of its descendants, without its own.
    fn inside(self) -> Range<u32> {
        self.id.0 + 1..self.slot().map_or(0, |_| self.store.after(self.id).0)
    }

    /// Returns the nodes and tokens that are directly inside this node, without trivia.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let text = "[a [b]]";
    /// let tree = List::tree(text);
    /// let children: Vec<_> = tree.root().children().map(|it| &text[it.range()]).collect();
    /// assert_eq!(children, ["[", "a", "[b]", "]"]);
    /// ```
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let first = self.inside().next().map(|id| self.at(SlotId(id)));
        successors(first, |node| node.next_sibling())
    }

    /// Returns this node and all the nodes and tokens inside it, without trivia. Each node comes
    /// before its children.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[a [b [c]]]");
    /// assert_eq!(tree.root().descendants().filter(|it| it.kind() == Kind::List).count(), 3);
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        [self]
            .into_iter()
            .chain(self.inside().map(move |id| self.at(SlotId(id))))
    }

    /// Returns the first child that the grammar labels with this name, by `name=symbol`.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Calls;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     call : function=Name "(" arguments=separated<Name, ","> ")" ;
    /// }
    ///
    /// let text = "max(a, b)";
    /// let tree = Calls::tree(text);
    /// assert_eq!(&text[tree.root().field("function").unwrap().range()], "max");
    /// ```
    pub fn field(self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// Returns all the children that the grammar labels with this name, by `name=symbol`. If the
    /// symbol is a list, they are its elements and not its separators.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Calls;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     call : function=Name "(" arguments=separated<Name, ","> ")" ;
    /// }
    ///
    /// let text = "max(a, b)";
    /// let tree = Calls::tree(text);
    /// assert!(tree.root().fields("arguments").map(|it| &text[it.range()]).eq(["a", "b"]));
    /// ```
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

    /// Returns all the leaves inside this node, trivia included. With `%lexer`, their ranges cover
    /// the node's range with no gap.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let text = "[a [b]]";
    /// let tree = List::tree(text);
    /// let leaves: Vec<_> = tree.root().tokens().map(|it| &text[it.range()]).collect();
    /// assert_eq!(leaves, ["[", "a", " ", "[", "b", "]", "]"]);
    /// ```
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
