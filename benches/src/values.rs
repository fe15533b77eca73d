//! What actions build. Both kinds depend on the shape of the parse, so a checksum shows any
//! disagreement. `bison.h` has the same in C.

/// Trivial actions, on integers.
pub mod sum {
    pub type V = u64;

    #[inline]
    pub fn leaf(value: u32) -> V {
        value.into()
    }

    #[inline]
    pub fn empty(span: usize) -> V {
        span as u64 + 1
    }

    #[inline]
    pub fn wrap(span: usize, inner: V) -> V {
        inner.wrapping_add(span as u64 + 1)
    }

    #[inline]
    pub fn pair(span: usize, left: V, right: V) -> V {
        left.wrapping_mul(3)
            .wrapping_add(right)
            .wrapping_add(span as u64)
    }

    pub fn checksum(value: V) -> u64 {
        value
    }
}

/// A tree, with an allocation for each node.
pub mod tree {
    pub struct Node(u64, Option<V>, Option<V>);
    pub type V = Box<Node>;

    #[inline]
    pub fn leaf(value: u32) -> V {
        Box::new(Node(value.into(), None, None))
    }

    #[inline]
    pub fn empty(span: usize) -> V {
        Box::new(Node(span as u64 + 1, None, None))
    }

    #[inline]
    pub fn wrap(span: usize, inner: V) -> V {
        Box::new(Node(span as u64 + 1, None, Some(inner)))
    }

    #[inline]
    pub fn pair(span: usize, left: V, right: V) -> V {
        Box::new(Node(span as u64, Some(left), Some(right)))
    }

    /// What the trivial actions would have given. It frees the tree, without recursion.
    pub fn checksum(root: V) -> u64 {
        let (mut sum, mut pending) = (0u64, vec![(root, 1u64)]);
        while let Some((node, weight)) = pending.pop() {
            let Node(value, left, right) = *node;
            sum = sum.wrapping_add(value.wrapping_mul(weight));
            pending.extend(left.map(|left| (left, weight.wrapping_mul(3))));
            pending.extend(right.map(|right| (right, weight)));
        }
        sum
    }
}
