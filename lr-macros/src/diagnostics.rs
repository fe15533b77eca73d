//! Turns errors and warnings into tokens that make the compiler show them.
//!
//! On stable Rust, a macro can emit neither a warning nor a note with a span of its own. So each
//! related location becomes a further error, and a warning becomes the use of a deprecated item,
//! whose note is the message.

use lr_generator::Diagnostic;
use lr_generator::syntax::Rust;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

pub fn warnings(diagnostics: &[Diagnostic], rust: &Rust) -> TokenStream {
    let warnings = diagnostics.iter().filter(|it| !it.is_error());
    (warnings.map(|it| warning(rust.spans[it.loc].0, &it.text(), rust))).collect()
}

/// Returns a `compile_error!` for each error. The result is valid both as items and inside a block.
pub fn errors(diagnostics: &[Diagnostic], rust: &Rust) -> TokenStream {
    let mut output = TokenStream::new();
    for diagnostic in diagnostics.iter().filter(|it| it.is_error()) {
        let own = (diagnostic.loc, diagnostic.text());
        for (loc, text) in [own].into_iter().chain(diagnostic.related.clone()) {
            let (first, last) = rust.spans[loc];
            output.extend(error(first, last, text));
        }
    }
    output
}

fn warning(span: Span, text: &str, rust: &Rust) -> TokenStream {
    let attributes = lr_codegen::shared_attributes(rust);
    let used = quote_spanned!(span=> grammar_warning);
    quote! {
        #attributes
        const _: () = {
            #[deprecated(note = #text)]
            macro_rules! grammar_warning { () => {} }
            #used!();
        };
    }
}

#[cfg(feature = "proc-macro-error2")]
fn error(first: Span, last: Span, text: String) -> TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};
    quote::ToTokens::into_token_stream(Diagnostic::spanned_range(
        SpanRange { first, last },
        Level::Error,
        text,
    ))
}

#[cfg(not(feature = "proc-macro-error2"))]
fn error(first: Span, last: Span, text: String) -> TokenStream {
    let mut ends = quote_spanned!(first=> _);
    ends.extend(quote_spanned!(last=> _));
    let ends = syn::buffer::TokenBuffer::new2(ends);
    let mut end = ends.begin();
    while let Some((_, rest)) = end.token_tree() {
        end = rest;
    }
    syn::Error::new_range(ends.begin()..end, text).into_compile_error()
}
