//! Traverses and rewrites nested Rust tokens without changing what they mean.
//!
//! A fragment that a `macro_rules!` macro passes on, such as an `$e:expr`, arrives in a group with
//! invisible delimiters. The compiler treats those as parentheses only inside groups that it built
//! itself. So wherever a group is rebuilt or taken apart here, invisible delimiters that affect
//! precedence are replaced by real parentheses.

use lr_grammar::limits;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// A token tree that [`rewrite`] is visiting, with its surroundings.
pub struct TokenSite<'a> {
    /// The earlier trees of the same group, after rewriting.
    pub before: &'a [TokenTree],
    pub tree: &'a TokenTree,
    pub after: &'a [TokenTree],
    /// Whether the tree is inside the arguments of a macro call, at any depth.
    pub in_macro: bool,
    /// The site of the group that contains the tree.
    pub enclosing: Option<&'a TokenSite<'a>>,
}

/// The tokens to write in place of the tree at a [`TokenSite`].
pub struct Replacement {
    pub trees: Vec<TokenTree>,
    /// How many of the following trees are replaced too.
    pub skip: usize,
}

impl Replacement {
    /// Returns a replacement for the visited tree alone.
    pub fn of(trees: impl IntoIterator<Item = TokenTree>) -> Self {
        Self {
            trees: trees.into_iter().collect(),
            skip: 0,
        }
    }
}

type Edit<'a> = dyn FnMut(&TokenSite) -> Option<Replacement> + 'a;

/// Calls `edit` for each token tree, and descends into the groups that it does not replace. A group
/// in which nothing changes is kept as the compiler built it.
pub fn rewrite(
    tokens: TokenStream,
    mut edit: impl FnMut(&TokenSite) -> Option<Replacement>,
) -> TokenStream {
    rewrite_inside(tokens.clone(), None, &mut edit).unwrap_or(tokens)
}

/// Rewrites the contents of one group. Returns `None` if nothing in it changed.
fn rewrite_inside(
    tokens: TokenStream,
    enclosing: Option<&TokenSite>,
    edit: &mut Edit,
) -> Option<TokenStream> {
    let in_macro = enclosing.is_some_and(|it| it.in_macro || is_punct(it.before.last(), '!'));
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut rest = trees.as_slice();
    let mut out = Vec::with_capacity(trees.len());
    let mut changed = false;
    while let [tree, after @ ..] = rest {
        let site = TokenSite {
            before: &out,
            tree,
            after,
            in_macro,
            enclosing,
        };
        let replacement = edit(&site).or_else(|| {
            let TokenTree::Group(group) = tree else {
                return None;
            };
            let inside = rewrite_inside(group.stream(), Some(&site), edit)?;
            let mut rebuilt = Group::new(group.delimiter(), inside);
            rebuilt.set_span(group.span());
            Some(Replacement::of([rebuilt.into()]))
        });
        rest = after;
        match replacement {
            Some(Replacement { trees, skip }) => {
                out.extend(trees);
                rest = &after[skip..];
                changed = true;
            }
            None => out.push(tree.clone()),
        }
    }
    changed.then(|| make_brackets_visible(out).into_iter().collect())
}

/// Returns the token trees, with each group in invisible delimiters either unwrapped or put in real
/// parentheses.
pub(super) fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    for tree in make_brackets_visible(tokens.into_iter().collect()) {
        match invisible(&tree) {
            Some(inside) => flat.extend(standalone(flatten(inside))),
            None => flat.push(tree),
        }
    }
    flat
}

/// Marks the last token as not joined to the next. Otherwise the `..` of `'a'..,` would join with a
/// generated `=>` to form `..=`.
pub(super) fn standalone(mut trees: Vec<TokenTree>) -> Vec<TokenTree> {
    if let Some(TokenTree::Punct(last)) = trees.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
    trees
}

/// Returns the span of the first group that is nested too deeply to be traversed recursively.
pub(super) fn too_deep(input: &TokenStream) -> Option<Span> {
    let mut open = vec![input.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > limits::CODE_NESTING => {
                return Some(group.span_open());
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => {
                open.pop();
            }
        }
    }
    None
}

/// Appends the text of each token to `out`. Each bracket counts as a token.
pub(super) fn words(tokens: impl IntoIterator<Item = TokenTree>, out: &mut Vec<String>) {
    for tree in tokens {
        let TokenTree::Group(group) = tree else {
            out.push(tree.to_string());
            continue;
        };
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::None => {
                words(group.stream(), out);
                continue;
            }
        };
        out.push(open.into());
        words(group.stream(), out);
        out.push(close.into());
    }
}

/// Returns whether the identifier `name` occurs anywhere in `code`.
pub fn mentions(code: TokenStream, name: &Ident) -> bool {
    code.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(ident) => ident == *name,
        _ => false,
    })
}

pub fn is_punct(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

pub fn is_group(tree: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(tree, Some(TokenTree::Group(it)) if it.delimiter() == delimiter)
}

pub(super) fn is_word(tree: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

/// Returns the contents of `tree` if it is a group with invisible delimiters.
fn invisible(tree: &TokenTree) -> Option<TokenStream> {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group.stream()),
        _ => None,
    }
}

fn make_brackets_visible(mut trees: Vec<TokenTree>) -> Vec<TokenTree> {
    for at in 0..trees.len() {
        if let Some(inside) = invisible(&trees[at])
            && needs_parentheses(inside.clone(), &trees[at + 1..])
        {
            trees[at] = Group::new(Delimiter::Parenthesis, inside).into();
        }
    }
    trees
}

/// Returns whether the contents of an invisible group could be parsed differently without it, given
/// the tokens `after` it.
fn needs_parentheses(inside: TokenStream, after: &[TokenTree]) -> bool {
    let inside: Vec<_> = inside.into_iter().collect();
    match &inside[..] {
        [only] => invisible(only).is_some_and(|inside| needs_parentheses(inside, after)),
        // A negative literal may be a generic argument or the end of a range pattern, where
        // parentheses are not allowed. It needs them only before a method call, which binds tighter
        // than the sign.
        [sign, TokenTree::Literal(_)] if is_punct(Some(sign), '-') => {
            is_punct(after.first(), '.') && !is_punct(after.get(1), '.')
        }
        _ => has_operator(&inside),
    }
}

/// Returns whether the tokens are an expression, a pattern or a type with an operator outside all
/// brackets.
fn has_operator(trees: &[TokenTree]) -> bool {
    let mut angles = 0;
    let mut operator = false;
    let mut after_minus = false;
    for tree in trees {
        match tree.to_string().as_str() {
            ";" | "#" | "let" | "fn" | "impl" if angles == 0 => return false,
            "<" => angles += 1,
            ">" if !after_minus => angles -= 1,
            "+" | "-" | "*" | "/" | "%" | "^" | "&" | "|" | "=" | "." | "!" | "as" => {
                operator |= angles == 0
            }
            _ => {}
        }
        after_minus = is_punct(Some(tree), '-');
    }
    // Angle brackets that are not balanced must be comparisons or shifts.
    operator || angles != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn invisible_delimiters_become_parentheses_only_around_an_operator() {
        let flattened = |inside: &str| {
            let group = Group::new(Delimiter::None, inside.parse().unwrap());
            let mut text = Vec::new();
            words(flatten(TokenTree::from(group).into()), &mut text);
            text.concat()
        };
        assert_eq!(flattened("a + b"), "(a+b)");
        assert_eq!(flattened("Vec<&str>"), "Vec<&str>");
        assert_eq!(flattened("-1"), "-1");
    }
}
