//! Each action as a function of its own. One function with them all would overflow debug stacks.

use crate::emit::Emitter;
use lr_core::ast::Use;
use lr_core::index::ActionId;
use lr_core::semantics::Signature;
use lr_core::syntax::{ident, variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub fn name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.0)
}

/// The spans that an action takes, after its values.
pub fn spans(signature: &Signature) -> impl Iterator<Item = Use> {
    signature
        .action
        .uses
        .iter()
        .map(|used| used.0)
        .filter(|used| matches!(used, Use::Span(_) | Use::WholeSpan))
}

impl Emitter<'_> {
    pub fn actions(&self) -> TokenStream {
        let actions = &self.compiled.semantics.actions;
        ActionId::up_to(actions.len())
            .map(|id| self.action(id, &actions[id]))
            .collect()
    }

    fn action(&self, id: ActionId, signature: &Signature) -> TokenStream {
        let action = &signature.action;
        // A variable takes the span of its first use, so that it has that use's hygiene.
        let variable = |used| {
            variable(
                used,
                action
                    .find(used)
                    .map_or(Span::call_site(), |loc| self.rust.spans[loc].1),
            )
        };
        let mut parameters = Vec::new();
        for parameter in &signature.parameters {
            let name = match &parameter.name {
                Some(name) => ident(&name.text, self.rust.spans[name.loc].0),
                None => variable(Use::Value(parameter.position)),
            };
            let (ty, allow) = (
                &self.types[parameter.ty],
                parameter
                    .optional
                    .then(|| quote!(#[allow(unused_variables)])),
            );
            parameters.push(if signature.borrows {
                quote!(#allow #name: &#ty)
            } else {
                // Lints skip what has any of the macro's own tokens in it.
                let binding = quote_spanned!(name.span()=> mut #name);
                quote!(#allow #[allow(unused_mut)] #binding: #ty)
            });
        }
        for used in spans(signature) {
            let (name, runtime, position) = (variable(used), &self.runtime, self.position());
            parameters.push(quote!(#name: #runtime::Span<#position>));
        }
        if let Some((name, _)) = &self.rust.context {
            let ty = self.context_parameter();
            parameters.push(quote!(#[allow(unused_variables)] #name: &mut #ty));
        }

        // A parameter in lower case could as well be a variable, so only the others stand for types here.
        let mut arguments = signature.arguments.clone();
        arguments.retain(|argument| argument.0.starts_with(char::is_uppercase));
        let mut body = self.fill_in(self.rust.code[action.code].clone(), &arguments);
        let mut result = self.type_or_unit(signature.result);
        if action.find(Use::Result).is_some() {
            let name = variable(Use::Result);
            body = quote!({ #[allow(unused_mut)] let mut #name: #result; #body; #name });
        }
        if let Some(error) = &self.rust.error {
            body = quote!({
                let __result: #result = #body;
                #[allow(unreachable_code)]
                return ::core::result::Result::Ok(__result);
            });
            result = quote!(::core::result::Result<#result, #error>);
        }
        // A broken action would only add errors, but the editor should still complete inside it.
        let attribute = if action.broken {
            quote!(#[cfg(rust_analyzer)])
        } else {
            self.hint_inline()
        };
        let name = name(id);
        quote!(#attribute fn #name(#(#parameters),*) -> #result #body)
    }
}
