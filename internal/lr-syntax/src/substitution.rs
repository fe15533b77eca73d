//! Chooses the tokens that replace `$1`, `$$` and `@1` in an action.
//!
//! The compiler and clippy build a suggestion from the source text under a span, so the expression
//! that replaces `$1` must cover both of its tokens. A macro cannot join two spans on stable Rust,
//! but the compiler's parser joins those of the first and the last token of a path. So the variable
//! is written as the path `__value1::<>`, in which the name has the span of the `$`, and the empty
//! list of arguments has the span of the `1`.

use super::rebinding::{BEFORE_EXPRESSION, ends_in_pattern_of_matches, may_be_in_pattern};
use super::walk::{Replacement, TokenSite, is_punct, is_word, rewrite};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// The macros of the standard library whose arguments are ordinary expressions. Any other macro may
/// require a single token where the user wrote `$1`, so a path cannot be used there.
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

/// Returns whether the reference at this site can be replaced by a path. If not, it must be a plain
/// identifier.
pub fn takes_path(site: &TokenSite) -> bool {
    std::iter::successors(Some(site), |it| it.enclosing).all(|site| {
        let call = site.enclosing.map_or(&[][..], |it| it.before);
        let is_expression = match macro_name(call) {
            None => true,
            name if is_word(name, &["matches"]) && ends_in_pattern_of_matches(site.before) => false,
            name => is_word(name, &EXPRESSION_MACROS) && !is_from_other_crate(call),
        };
        is_expression && !may_be_in_pattern(site)
    })
}

/// Returns whether these tokens end in `module::name!`, where the module is not the standard library.
fn is_from_other_crate(call: &[TokenTree]) -> bool {
    matches!(call, [.., module, first, second, _, _]
        if is_punct(Some(first), ':')
            && is_punct(Some(second), ':')
            && !is_word(Some(module), &["std", "core", "alloc"]))
}

/// If these tokens end in `name!`, returns the name of the macro.
fn macro_name(before: &[TokenTree]) -> Option<&TokenTree> {
    match before {
        [.., name @ TokenTree::Ident(_), bang] if is_punct(Some(bang), '!') => {
            Some(name).filter(|_| !is_word(Some(name), &BEFORE_EXPRESSION))
        }
        _ => None,
    }
}

/// Returns the tokens that replace the reference at this site. `name` is its variable, with the
/// span of the token after the sign.
pub fn substitute(mut name: Ident, site: &TokenSite, is_path: bool) -> Vec<TokenTree> {
    let next = &site.after[0];
    let mut rest: Vec<TokenTree> = Vec::new();
    if is_path {
        name.set_span(next.span().located_at(site.tree.span()));
        rest.push(Punct::new(':', Spacing::Joint).into());
        rest.extend([':', '<'].map(|it| Punct::new(it, Spacing::Alone).into()));
        // Without joint spacing, rust-analyzer puts a space before the `.`, and then offers no
        // completions.
        let spacing = match is_punct(site.after.get(1), '.') {
            true => Spacing::Joint,
            false => Spacing::Alone,
        };
        rest.push(Punct::new('>', spacing).into());
    }
    // The compiler lexes `$1.0` as `$` and the float `1.0`, and an unfinished `$1.` as `$` and
    // `1.`.
    let text = next.to_string();
    let has_field = matches!(
        site.after.get(1),
        Some(TokenTree::Ident(_) | TokenTree::Literal(_))
    );
    if text.ends_with('.') && !has_field {
        // rust-analyzer offers completions only if the token before the cursor keeps its kind, so
        // the float is passed on as it is.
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

/// Gives the parentheses around expressions the span of the macro, so that the compiler does not
/// suggest removing them. A plain identifier covers only the `1` of `$1`, so in `($1)` that
/// suggestion would remove the `$` too.
pub fn hide_parentheses(code: TokenStream) -> TokenStream {
    rewrite(code, |site| {
        let TokenTree::Group(group) = site.tree else {
            return None;
        };
        let previous = site.before.last();
        let begins_expression = match previous {
            None => true,
            Some(TokenTree::Punct(_)) => macro_name(site.before).is_none(),
            _ => is_word(previous, &BEFORE_EXPRESSION) || is_word(previous, &["let", "for"]),
        };
        (begins_expression && group.delimiter() == Delimiter::Parenthesis).then(|| {
            let mut hidden = Group::new(Delimiter::Parenthesis, hide_parentheses(group.stream()));
            hidden.set_span(Span::call_site().located_at(group.span()));
            Replacement::of([hidden.into()])
        })
    })
}
