//! Copies the attributes that the user wrote on the struct.
//!
//! The struct gets all of them. Conditions and lint levels are meant for the whole grammar, so the
//! other generated items get those too, also when they are inside a `cfg_attr`.

use lr_syntax::{Rust, is_punct};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

/// Returns the attributes that apply to every generated item: the conditions and the lint levels.
pub fn shared(rust: &Rust) -> TokenStream {
    write(rust, &["cfg", "allow", "warn", "deny", "expect"])
}

/// Returns the attributes for the struct itself.
pub fn own(rust: &Rust) -> TokenStream {
    write(rust, &[])
}

fn write(rust: &Rust, only: &[&str]) -> TokenStream {
    let mut written = TokenStream::new();
    for (hash, attribute) in rust.header.iter().flat_map(|header| &header.attributes) {
        if let Some(kept) = keep(&Vec::from_iter(attribute.stream()), only) {
            let mut group = Group::new(attribute.delimiter(), kept);
            group.set_span(attribute.span());
            written.extend(quote::quote_spanned!(*hash=> # #group));
        }
    }
    written
}

/// Returns the part of an attribute whose name is in `only`, or all of it if `only` is empty.
///
/// An `expect` becomes an `allow`, since it cannot be fulfilled in each place that it is copied to.
fn keep(attribute: &[TokenTree], only: &[&str]) -> Option<TokenStream> {
    match attribute {
        // A `macro_rules!` macro passes an attribute on in a group with invisible delimiters.
        [TokenTree::Group(inner)] => keep(&Vec::from_iter(inner.stream()), only),
        [TokenTree::Ident(word), TokenTree::Group(list)] if word == "cfg_attr" => {
            let list = Vec::from_iter(list.stream());
            let mut parts = list.split(|tree| is_punct(Some(tree), ','));
            let condition = parts.next()?;
            let kept: Vec<_> = parts.filter_map(|part| keep(part, only)).collect();
            (!kept.is_empty()).then(|| quote!(#word(#(#condition)*, #(#kept),*)))
        }
        [TokenTree::Ident(word), lints @ TokenTree::Group(_)] if word == "expect" => {
            let allow = Ident::new("allow", word.span());
            Some(quote!(#allow #lints))
        }
        [TokenTree::Ident(word), TokenTree::Group(_)] if only.iter().any(|it| word == it) => {
            Some(quote!(#(#attribute)*))
        }
        [] => None,
        _ => only.is_empty().then(|| quote!(#(#attribute)*)),
    }
}
