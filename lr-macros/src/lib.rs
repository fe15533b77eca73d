//! The `grammar!` macro of the `lr` parser generator. Depend on `lr-runtime`, which re-exports it
//! and has what the generated code calls.

mod actions;
mod attributes;
mod diagnostics;
mod editor;
mod emit;
mod emitter;
mod entry_points;
mod inlining;
mod lexer;
mod merges;
mod placeholders;
mod reductions;
mod tokens;
mod tree;
mod types;

use lr_generator::explain::{self, Detail};
use lr_generator::syntax::{self, Configuration, Parsed};
use proc_macro2::{Span, TokenStream};
use quote::quote;

#[doc = include_str!("grammar.md")]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).into()
}

/// Gives its items to an editor, and keeps them from the compiler.
#[doc(hidden)]
#[proc_macro]
pub fn editor(items: proc_macro::TokenStream) -> proc_macro::TokenStream {
    editor::unless_compiling(items.into()).into()
}

fn expand(input: TokenStream) -> TokenStream {
    let Parsed {
        ast,
        rust,
        mut diagnostics,
        configuration,
        ..
    } = syntax::parse(input.clone(), Span::call_site(), Configuration::default());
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
    // Without tables it emits a stub, so that one mistake is one error and the actions are still
    // checked.
    let errors = diagnostics::errors(&diagnostics, &rust);
    let mut output = diagnostics::warnings(&diagnostics, &rust);
    output.extend(emit::parser(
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
