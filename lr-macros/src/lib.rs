//! The `grammar!` macro of the `lr` parser generator. Depend on `lr-runtime`, which re-exports it
//! and has what the generated code calls.
//!
//! This crate only runs the stages in order: `lr-generator` parses the grammar and builds its
//! tables, and `lr-codegen` writes the parser. Cargo cannot start on a macro until all its
//! dependencies are built, so as little as possible is kept here.

mod diagnostics;

use lr_generator::explain::{self, Detail};
use lr_generator::syntax::{self, Configuration, Parsed};
use proc_macro2::{Span, TokenStream};
use quote::quote;

#[doc = include_str!("grammar.md")]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).into()
}

/// Expands to its items in an editor, and to nothing when a compiler runs it.
///
/// `cfg(rust_analyzer)` alone would not do, because the compiler warns that it does not know that
/// name, and a crate may forbid the `allow` for that warning. The condition is still added, so that
/// any other tool that compiles the code gets nothing either.
#[doc(hidden)]
#[proc_macro]
pub fn editor(items: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let items = TokenStream::from(items);
    let program = std::env::current_exe().unwrap_or_default();
    match program.file_stem().and_then(|name| name.to_str()) {
        Some("rustc" | "rustdoc" | "clippy-driver" | "miri") => proc_macro::TokenStream::new(),
        _ => quote!(#[cfg(rust_analyzer)] #items).into(),
    }
}

fn expand(input: TokenStream) -> TokenStream {
    let Parsed {
        ast,
        rust,
        mut diagnostics,
        configuration,
        ..
    } = syntax::parse(input.clone(), Span::call_site(), Configuration::default());
    // A macro cannot evaluate a `cfg`. So it expands to one call of itself for each answer, and the
    // compiler keeps the right one.
    if let Some(option) = configuration.question {
        let runtime = rust.runtime.unwrap_or_else(|| quote!(::lr_runtime));
        return quote! {
            #[cfg(#option)]
            #runtime::grammar! { @ true (#option) #input }
            #[cfg(not(#option))]
            #runtime::grammar! { @ false (#option) #input }
        };
    }
    let compiled = lr_generator::compile(&ast, &mut diagnostics);
    explain::report(&ast, &compiled, Detail::Causes, &mut diagnostics);
    let tables = compiled.tables(&ast, &mut diagnostics);
    // A grammar with errors has no tables. It still gets a stub, so that its callers report no
    // further errors and its actions are checked.
    let errors = diagnostics::errors(&diagnostics, &rust);
    let mut output = diagnostics::warnings(&diagnostics, &rust);
    output.extend(lr_codegen::parser(
        &ast,
        &rust,
        &compiled,
        tables.as_ref(),
        errors,
    ));
    output
}

#[cfg(test)]
mod tests;
