//! `Display` and `Debug` for trees and nodes. A tree may be very deep, so nothing here recurses.

use super::node::Node;
use super::syntax_tree::Tree;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// Past this depth a tree is indented no further. Otherwise its text would be quadratic in size.
const INDENTED: usize = 100;

/// Pairs each of some nodes, which are in preorder, with its depth below the first.
fn with_depths<'a, Kind: Copy + 'static>(
    nodes: impl Iterator<Item = Node<'a, Kind>>,
) -> impl Iterator<Item = (Node<'a, Kind>, usize)> {
    let mut open = Vec::new();
    nodes.map(move |node| {
        while open.pop_if(|last| Some(*last) != node.parent()).is_some() {}
        open.push(node);
        (node, open.len() - 1)
    })
}

impl<Kind: Copy> Display for Node<'_, Kind> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut open = 0;
        for (node, depth) in with_depths(self.descendants()) {
            (depth..open).try_for_each(|_| f.write_str(")"))?;
            let space = if depth == 0 { "" } else { " " };
            let bracket = if node.is_token() { "" } else { "(" };
            write!(f, "{space}{bracket}{}", node.__name())?;
            open = depth + bracket.len();
        }
        (0..open).try_for_each(|_| f.write_str(")"))
    }
}

impl<Kind: Copy> Debug for Node<'_, Kind> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return write!(f, "{}@{:?}", self.__name(), self.range());
        }
        for (node, depth) in with_depths(self.__all()) {
            write!(f, "{:1$}", "", 2 * depth.min(INDENTED))?;
            if depth > INDENTED {
                write!(f, "[{depth} deep] ")?;
            }
            node.__fields().try_for_each(|name| write!(f, "{name}: "))?;
            let missing = if node.is_missing() { " (missing)" } else { "" };
            writeln!(f, "{node:?}{missing}")?;
        }
        Ok(())
    }
}

impl<Kind: Copy, Lex, Source: ?Sized> Display for Tree<Kind, Lex, Source> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<Kind: Copy, Lex, Source: ?Sized> Debug for Tree<Kind, Lex, Source> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match f.alternate() {
            true => Debug::fmt(&self.root(), f),
            false => Display::fmt(self, f),
        }
    }
}
