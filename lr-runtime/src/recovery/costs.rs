//! What each kind of edit costs. The more likely the mistake that an edit undoes, the less it costs.
//!
//! People often leave out a token that only ends or separates things, and seldom one that begins
//! something. So a repair that completes what was written ranks above one that invents a construct.

use crate::core::text::Characters;
use lr_tables::{Role, TokenUsage};

/// Costs can be negative, because a repair before the error may undo a cost that the text has had.
pub type Cost = i32;

/// If a repair costs no more than this and the parser goes on well after it, the search tries no
/// repairs with more edits.
pub const GOOD_ENOUGH: Cost = 6;

/// A repair is much dearer than another if it costs over this much more, which is one ordinary edit.
pub const MUCH_DEARER: Cost = 8;

/// The cost of a line that is not indented as the parse says it should be.
pub const MISINDENTED: Cost = 10;

/// The same, where no line nearby is indented at all.
pub const MISINDENTED_IN_FLAT_TEXT: Cost = 3;

/// The cost of leaving the parser to stop at another error, where some other repair gets past it.
pub const ANOTHER_ERROR: Cost = 12;

/// Where the parser stops or the comparison ends, each further symbol on the stack costs this much,
/// up to [`MOST_FOR_DEPTH`], since each is a construct that has yet to be completed.
pub const DEEPER: Cost = 3;
pub const MOST_FOR_DEPTH: Cost = 9;

/// An edit before the error costs this much more than the same edit at the error.
pub const GOING_BACK: Cost = 2;

/// Replacing a closer with another, or a separator or terminator with another.
pub const WRONG_ENDING: Cost = 5;

/// Replacing a character with the ASCII one that it looks like.
pub const LOOKALIKE: Cost = 2;

/// Deleting the `Indent` of `%indent`.
pub const UNEXPECTED_INDENTATION: Cost = 4;

/// Inserting a token that `%avoid_insert` names costs this much more.
const AVOIDED: Cost = 40;

/// Putting a closing quote into a string.
pub const CLOSING_STRING: Cost = 4;

/// Where an edit makes the lexer see the text in another way, there may be more bad tokens, or fewer.
pub fn bad_tokens(count: u8) -> Cost {
    ANOTHER_ERROR * Cost::from(count)
}

/// `ends_line` says whether the token would be the last of its line, if there is a text.
/// `makes_value` says whether it would get a value from `%insert`, which the writer never wrote.
pub fn insertion(usage: TokenUsage, ends_line: Option<bool>, makes_value: bool) -> Cost {
    let cost = match (usage.role, ends_line) {
        (Role::Terminator, Some(false)) => 6,
        (Role::Terminator | Role::Closer, _) => 4,
        (Role::Separator, _) => 5,
        (Role::Operator, Some(true)) => 10,
        (Role::Opener, _) => 10,
        _ if makes_value => 9,
        _ => 7,
    };
    cost + if usage.avoids_insertion { AVOIDED } else { 0 }
}

/// `is_repeated` says whether the token before this one is the same, and on the same line.
pub fn deletion(usage: Option<TokenUsage>, is_repeated: bool) -> Cost {
    match (usage.map(|it| it.role), is_repeated) {
        (Some(Role::Closer | Role::Separator), true) => 2,
        // Text that is no token at all has to go in any case.
        (None | Some(Role::Separator), _) => 4,
        (Some(Role::Closer), false) => 5,
        (_, true) if usage.is_some_and(|it| it.has_fixed_text) => 6,
        _ => 8,
    }
}

/// Deleting the last `tokens` of a line, which may be all of it.
///
/// If the parser stops at the first token of a line, then more often than not it is the line before
/// that was left unfinished. So here it is the edit at the error that costs more.
pub fn deleting_rest_of_line(tokens: usize, is_at_error: bool) -> Cost {
    5 + 2 * tokens as Cost + 3 * Cost::from(is_at_error)
}

/// The cost of reading a word as a keyword, if it is close enough to be a misspelling of that.
pub fn misspelling(word: &[u8], keyword: &str) -> Option<Cost> {
    let lowercase = |text: &[u8]| {
        let mut letters = ['\0'; MOST_LETTERS];
        let mut characters = text.chars().flat_map(char::to_lowercase);
        let pairs = letters.iter_mut().zip(&mut characters);
        let length = pairs.map(|(letter, character)| *letter = character).count();
        characters.next().is_none().then_some((letters, length))
    };
    if word.len().abs_diff(keyword.len()) > 4 || !word.starts_with_char(char::is_alphabetic) {
        return None;
    }
    let (word, keyword) = (lowercase(word)?, lowercase(keyword.as_bytes())?);
    let (word, keyword) = (&word.0[..word.1], &keyword.0[..keyword.1]);
    let has_same_letters =
        word.len() == keyword.len() && word.iter().all(|it| keyword.contains(it));
    // Nearly every short name is within an edit or two of some short keyword.
    match keyword.len() {
        _ if word == keyword => Some(3),
        _ if word.len() < 2 => None,
        _ if has_same_letters && is_within_edits(word, keyword, 1) => Some(3),
        ..4 => is_within_edits(word, keyword, 1).then_some(6),
        _ if is_within_edits(word, keyword, 1) => Some(4),
        4 => None,
        _ => is_within_edits(word, keyword, 2).then_some(5),
    }
}

const MOST_LETTERS: usize = 32;

/// An edit inserts, deletes or replaces a letter, or swaps two that are side by side.
fn is_within_edits(first: &[char], second: &[char], edits: usize) -> bool {
    let common = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let (first, second) = (&first[common..], &second[common..]);
    if first.is_empty() || second.is_empty() || edits == 0 {
        return first.len().max(second.len()) <= edits;
    }
    let is_swap = matches!((first, second), ([a, b, ..], [c, d, ..]) if (a, b) == (d, c));
    let rest_is_within = |(a, b)| is_within_edits(&first[a..], &second[b..], edits - 1);
    [(1, 0), (0, 1), (1, 1)]
        .into_iter()
        .chain(is_swap.then_some((2, 2)))
        .any(rest_is_within)
}

#[cfg(test)]
mod tests {
    use super::misspelling;

    #[test]
    fn a_word_may_be_further_from_a_long_keyword_than_from_a_short_one() {
        let near = [
            ("WHILE", "while"),
            ("whlie", "while"),
            ("fi", "if"),
            ("els", "else"),
            ("Retrn", "return"),
            ("fnuctoin", "function"),
            ("retn", "return"),
        ];
        for (word, keyword) in near {
            assert!(misspelling(word.as_bytes(), keyword).is_some(), "{word}");
        }
        for (word, keyword) in [
            ("i", "if"),
            ("to", "if"),
            ("nun", "null"),
            ("ret", "return"),
        ] {
            assert_eq!(misspelling(word.as_bytes(), keyword), None, "{word}");
        }
        assert!(misspelling(b"fi", "if") < misspelling(b"id", "if"));
    }
}
