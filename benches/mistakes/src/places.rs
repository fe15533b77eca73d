//! Finds the places in a file at which each kind of mistake can be made.

use crate::corpus::File;
use crate::language::{Language, NodeKind};
use crate::mistake::{MistakeKind, line_around};
use lr_runtime::Node;
use std::iter::successors;
use std::ops::Range;

/// The text that a mistake changes: one token, or the first tokens of a statement.
pub struct Place {
    pub range: Range<usize>,
    /// For a closer, where its opener begins.
    pub opener: Option<usize>,
}

impl From<Range<usize>> for Place {
    fn from(range: Range<usize>) -> Self {
        Self {
            range,
            opener: None,
        }
    }
}

pub fn find<K: NodeKind>(kind: MistakeKind, language: &Language<K>, file: &File<K>) -> Vec<Place> {
    let text = &file.text;
    let root = file.tree.root();
    let tokens = visible_tokens(root, text);
    let literal = |token: &Node<K>| (language.literal)(token.kind());
    match kind {
        MistakeKind::MissingSeparator => {
            let followers = tokens.clone().skip(1).map(Some).chain([None]);
            let ends_line = |(token, next): &(Node<K>, Option<Node<K>>)| {
                next.is_none_or(|next| text[token.range().end..next.range().start].contains('\n'))
            };
            tokens
                .zip(followers)
                .filter(|(token, _)| {
                    literal(token).is_some_and(|it| language.separators.contains(&it))
                })
                .filter(ends_line)
                .map(|(token, _)| token.range().into())
                .collect()
        }
        MistakeKind::MissingCloser | MistakeKind::DoubledCloser | MistakeKind::WrongCloser => {
            tokens
                .filter_map(|token| {
                    Some(Place {
                        opener: Some(opener_of(token, language)?.range().start),
                        range: token.range(),
                    })
                })
                .collect()
        }
        MistakeKind::MisspeltKeyword => tokens
            .filter(|token| literal(token).is_some_and(is_keyword))
            .map(|token| token.range().into())
            .collect(),
        MistakeKind::MissingQuote => tokens
            .filter(|token| language.strings.contains(&token.kind()))
            .filter(|token| is_quoted_on_one_line(&text[token.range()]))
            .map(|token| token.range().into())
            .collect(),
        MistakeKind::HalfTypedStatement => root
            .descendants()
            .filter(|node| language.blocks.contains(&node.kind()))
            .flat_map(Node::children)
            .filter(|statement| !statement.is_token())
            .flat_map(|statement| beginnings(statement, text))
            .collect(),
    }
}

/// Returns the node's tokens, without trivia and without those that `%indent` makes.
fn visible_tokens<'a, K: NodeKind>(
    node: Node<'a, K>,
    text: &'a str,
) -> impl Iterator<Item = Node<'a, K>> + Clone {
    node.descendants()
        .filter(|node| node.is_token() && !text[node.range()].trim().is_empty())
}

/// Returns the token that this one closes, if it is a closer.
fn opener_of<'a, K: NodeKind>(token: Node<'a, K>, language: &Language<K>) -> Option<Node<'a, K>> {
    let closer = (language.literal)(token.kind())?;
    if language.brackets.iter().all(|pair| pair.1 != closer) {
        return None;
    }
    successors(token.prev_sibling(), |node| node.prev_sibling()).find(|node| {
        (language.literal)(node.kind()).is_some_and(|it| language.brackets.contains(&(it, closer)))
    })
}

fn is_keyword(literal: &str) -> bool {
    literal.len() > 1 && literal.bytes().all(|byte| byte.is_ascii_alphabetic())
}

fn is_quoted_on_one_line(string: &str) -> bool {
    string.ends_with(['"', '\'']) && !string.contains('\n')
}

/// Returns the first one, two and three tokens of a statement, if it starts a line and as far as
/// they are on that line.
fn beginnings<K: NodeKind>(statement: Node<K>, text: &str) -> Vec<Place> {
    let start = statement.range().start;
    let line = line_around(text, start);
    if !text[line.start..start].trim().is_empty() {
        return Vec::new();
    }
    visible_tokens(statement, text)
        .take(3)
        .map(|token| token.range().end)
        .take_while(|end| *end <= line.end)
        .map(|end| (start..end).into())
        .collect()
}
