//! The one walk over groups of tokens, and what it takes to move Rust code without changing its
//! meaning.
//!
//! What a `macro_rules!` passes on comes in invisible brackets. The compiler honours those only
//! inside groups that it made itself, so wherever a group is rebuilt or taken apart, those that
//! matter are made real.

use lr_grammar::limits;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// Where [`rewrite`] stands in one group.
pub struct Place<'a> {
    /// The trees before, as they have been rewritten.
    pub before: &'a [TokenTree],
    pub tree: &'a TokenTree,
    pub after: &'a [TokenTree],
    /// Whether they are inside a macro call, however deep.
    pub in_macro: bool,
    /// The place of the group that they are in.
    pub enclosing: Option<&'a Place<'a>>,
}

/// What to write for the tree at a [`Place`].
pub struct Replacement {
    pub trees: Vec<TokenTree>,
    /// How many of the trees after it go too.
    pub skip: usize,
}

impl Replacement {
    /// Replaces the one tree.
    pub fn of(trees: impl IntoIterator<Item = TokenTree>) -> Self {
        Self {
            trees: trees.into_iter().collect(),
            skip: 0,
        }
    }
}

type Edit<'a> = dyn FnMut(&Place) -> Option<Replacement> + 'a;

/// Offers each tree to `edit`, and enters the groups that it leaves. A group in which nothing
/// changes is kept as the compiler made it.
pub fn rewrite(
    tokens: TokenStream,
    mut edit: impl FnMut(&Place) -> Option<Replacement>,
) -> TokenStream {
    rewrite_inside(tokens.clone(), None, &mut edit).unwrap_or(tokens)
}

/// Returns `None` if nothing changed.
fn rewrite_inside(
    tokens: TokenStream,
    enclosing: Option<&Place>,
    edit: &mut Edit,
) -> Option<TokenStream> {
    let in_macro = enclosing.is_some_and(|it| it.in_macro || is_punct(it.before.last(), '!'));
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut rest = trees.as_slice();
    let mut out = Vec::with_capacity(trees.len());
    let mut changed = false;
    while let [tree, after @ ..] = rest {
        let place = Place {
            before: &out,
            tree,
            after,
            in_macro,
            enclosing,
        };
        let replacement = edit(&place).or_else(|| {
            let TokenTree::Group(group) = tree else {
                return None;
            };
            let inside = rewrite_inside(group.stream(), Some(&place), edit)?;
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

/// The trees, with the wrapping taken off what a `macro_rules!` passed on.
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

/// Frees the last tree from what followed it. Else the `..` of `'a'..,` would join a later `=>`
/// into `..=`.
pub(super) fn standalone(mut trees: Vec<TokenTree>) -> Vec<TokenTree> {
    if let Some(TokenTree::Punct(last)) = trees.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
    trees
}

/// The first group that is nested too deeply to be walked by recursion.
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

/// The tokens as text, with each bracket a word of its own.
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

pub(super) fn is_word(tree: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

/// What is inside a tree's invisible brackets, if it has them.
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

fn needs_parentheses(inside: TokenStream, after: &[TokenTree]) -> bool {
    let inside: Vec<_> = inside.into_iter().collect();
    match &inside[..] {
        [only] => invisible(only).is_some_and(|inside| needs_parentheses(inside, after)),
        // A generic argument or the end of a range pattern may be a negative literal, but not in
        // parentheses. Only a method call binds tighter than its sign.
        [sign, TokenTree::Literal(_)] if is_punct(Some(sign), '-') => {
            is_punct(after.first(), '.') && !is_punct(after.get(1), '.')
        }
        _ => has_operator(&inside),
    }
}

/// Whether the trees are an expression, a pattern or a type with an operator outside any brackets.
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
    // Angle brackets that do not match are comparisons or shifts.
    operator || angles != 0
}
