//! Finds the `grammar!` invocations in a Rust file, and parses each with the macro's own parser.
//!
//! The file is only split into token trees, not parsed as Rust, so an invocation is found wherever
//! it is nested. Macros are not expanded.

use crate::source::unit::{ReadError, Unit};
use lr_generator::syntax::{self, Configuration};
use proc_macro2::{Group, TokenStream, TokenTree};

/// Returns each grammar in the text. `options` are the `#[cfg]` options that are set.
pub fn read(text: &str, options: &[String]) -> Vec<Unit> {
    // A `#!` line is not Rust. It is replaced by spaces rather than removed, so that offsets stay
    // the same.
    let shebang = text
        .lines()
        .next()
        .filter(|line| line.starts_with("#!/"))
        .map_or(0, str::len);
    match (" ".repeat(shebang) + &text[shebang..]).parse() {
        Ok(tokens) => invocations(tokens)
            .into_iter()
            .map(|it| unit(it, options))
            .collect(),
        Err(error) => {
            let start = proc_macro2::LexError::span(&error).byte_range().start;
            let message = "this is not Rust: \
                a bracket, a string or a comment is unclosed, or a character is stray";
            vec![Unit::failed(
                "grammar",
                ReadError(start..start, message.into()),
            )]
        }
    }
}

fn unit(body: Group, options: &[String]) -> Unit {
    let configuration =
        Configuration::with_options(options.iter().filter_map(|it| it.parse().ok()));
    let syntax::Parsed {
        ast,
        rust,
        diagnostics,
        ..
    } = syntax::parse(body.stream(), body.span_open(), configuration);
    let range = |(first, last): &(proc_macro2::Span, proc_macro2::Span)| {
        let start = first.byte_range().start;
        start..last.byte_range().end.max(start)
    };
    Unit {
        ast,
        ranges: rust.spans.iter().map(range).collect(),
        diagnostics,
        ..Unit::default()
    }
}

/// Calls `visit` on each token tree, with the text of the trees before it in the same group, and
/// with whether it is inside a `macro_rules!`. The walk enters a group only if `visit` returns
/// true.
fn walk(tokens: TokenStream, mut visit: impl FnMut(&[String], &TokenTree, bool) -> bool) {
    let mut open = vec![(tokens.into_iter(), Vec::new(), false)];
    while let Some((trees, before, in_macro)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            open.pop();
            continue;
        };
        let enter = visit(before, &tree, *in_macro);
        let in_macro =
            *in_macro || matches!(&before[..], [.., rules, _, _] if rules == "macro_rules");
        before.push(if matches!(tree, TokenTree::Group(_)) {
            String::new()
        } else {
            tree.to_string()
        });
        if enter && let TokenTree::Group(group) = tree {
            open.push((group.stream().into_iter(), Vec::new(), in_macro));
        }
    }
}

fn invocations(tokens: TokenStream) -> Vec<Group> {
    let mut found = Vec::new();
    walk(tokens, |before, tree, in_macro| {
        let (TokenTree::Group(body), [.., name, bang]) = (tree, before) else {
            return true;
        };
        if name != "grammar" || bang != "!" {
            return true;
        }
        // Inside `macro_rules!`, a `$` starts a metavariable. Such a grammar is not known until the
        // macro is expanded, so it is skipped.
        let mut has_variables = false;
        walk(body.stream(), |_, tree, _| {
            has_variables |= matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '$');
            in_macro
        });
        if !in_macro || !has_variables {
            found.push(body.clone());
        }
        false
    });
    found
}
