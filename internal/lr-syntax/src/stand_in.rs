//! The tokens that are written in the place of `$1`, `$$` and `@1`.
//!
//! The compiler and clippy build a suggestion from the source text under a span, so the expression
//! that stands for `$1` must cover both of its tokens. Stable Rust lets no macro join two spans, but
//! the compiler's parser joins those of the first and the last token of a path. So the variable is
//! written as `__value1::<>`, with the name at the `$` and the empty list of arguments at the `1`.

use super::walk::{Place, Replacement, is_punct, is_word, rewrite};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// The keywords that an expression may follow.
pub const BEFORE_EXPRESSION: [&str; 8] = [
    "return", "break", "in", "match", "if", "while", "else", "mut",
];

/// The macros of the standard library whose arguments are ordinary expressions. Any other macro may
/// want one identifier, or one token, where a mention is.
const EXPRESSION_MACROS: [&str; 21] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// How many trees are searched, to each side of a mention, for the signs of a pattern.
const PATTERN_LENGTH: usize = 32;

/// Whether a path can be written for the mention at this place. If not, it takes a bare name.
pub fn takes_path(place: &Place) -> bool {
    std::iter::successors(Some(place), |it| it.enclosing).all(|place| {
        let called = macro_name(place.before);
        !is_in_pattern(place) && (called.is_none() || is_word(called, &EXPRESSION_MACROS))
    })
}

/// The name of the macro whose arguments come after these trees.
fn macro_name(before: &[TokenTree]) -> Option<&TokenTree> {
    match before {
        [.., name @ TokenTree::Ident(_), bang] if is_punct(Some(bang), '!') => {
            Some(name).filter(|_| !is_word(Some(name), &BEFORE_EXPRESSION))
        }
        _ => None,
    }
}

/// Whether this place is in the pattern of a `let`, a `for`, a closure or an arm, as in
/// `let $1 = $1.trim();`.
fn is_in_pattern(place: &Place) -> bool {
    let is_block = |tree: &TokenTree| matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
    for (at, tree) in place.before.iter().enumerate().rev().take(PATTERN_LENGTH) {
        let (tree, previous) = (Some(tree), place.before[..at].last());
        let opens_closure = is_punct(tree, '|')
            && (previous.is_none()
                || is_word(previous, &["move"])
                || ",=".chars().any(|it| is_punct(previous, it)))
            && !is_punct(place.before.get(at + 1), '|');
        if opens_closure || is_word(tree, &["let", "for"]) {
            return true;
        }
        if is_word(tree, &["in", "if"]) {
            return false;
        }
        if "=;|".chars().any(|it| is_punct(tree, it)) {
            break;
        }
    }
    let ends_arm = |tree: &TokenTree| is_block(tree) || is_punct(Some(tree), ',');
    let rest = place.after.windows(2).take(PATTERN_LENGTH);
    let mut rest = rest.take_while(|pair| !ends_arm(&pair[0]));
    !is_block(place.tree)
        && rest.any(|pair| is_punct(pair.first(), '=') && is_punct(pair.last(), '>'))
}

/// The trees for the mention at this place. `name` has the span of its second token.
pub fn stand_in(mut name: Ident, place: &Place, is_path: bool) -> Vec<TokenTree> {
    let next = &place.after[0];
    let mut rest: Vec<TokenTree> = Vec::new();
    if is_path {
        name.set_span(next.span().located_at(place.tree.span()));
        rest.push(Punct::new(':', Spacing::Joint).into());
        rest.extend([':', '<'].map(|it| Punct::new(it, Spacing::Alone).into()));
        // rust-analyzer would put a space before a `.`, and then not find the path to complete on.
        let spacing = match is_punct(place.after.get(1), '.') {
            true => Spacing::Joint,
            false => Spacing::Alone,
        };
        rest.push(Punct::new('>', spacing).into());
    }
    // `$1.0` arrives as `$` and the float `1.0`, and a half-typed `$1.` as `$` and `1.`.
    let text = next.to_string();
    let has_field = matches!(
        place.after.get(1),
        Some(TokenTree::Ident(_) | TokenTree::Literal(_))
    );
    if text.ends_with('.') && !has_field {
        // rust-analyzer completes only if the token before the cursor is still of its kind.
        rest.push(next.clone());
    } else if let Some((_, field)) = text.split_once('.') {
        rest.push(Punct::new('.', Spacing::Alone).into());
        if let Ok(index) = field.parse() {
            rest.push(Literal::usize_unsuffixed(index).into());
        }
    }
    for tree in &mut rest {
        tree.set_span(next.span());
    }
    rest.insert(0, name.into());
    rest
}

/// Makes the parentheses around expressions the macro's own, so that the compiler does not offer to
/// remove them. Before a bare name, which covers only the `1` of `$1`, it would remove the `$` too.
pub fn hide_parentheses(code: TokenStream) -> TokenStream {
    rewrite(code, |place| {
        let TokenTree::Group(group) = place.tree else {
            return None;
        };
        let previous = place.before.last();
        let begins_expression = match previous {
            None => true,
            Some(TokenTree::Punct(_)) => macro_name(place.before).is_none(),
            _ => is_word(previous, &BEFORE_EXPRESSION) || is_word(previous, &["let", "for"]),
        };
        (begins_expression && group.delimiter() == Delimiter::Parenthesis).then(|| {
            let mut hidden = Group::new(Delimiter::Parenthesis, hide_parentheses(group.stream()));
            hidden.set_span(Span::call_site().located_at(group.span()));
            Replacement::of([hidden.into()])
        })
    })
}
