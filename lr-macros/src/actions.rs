//! Each action as a function of its own. One function with them all would overflow debug stacks.

use crate::emitter::{Emitter, located_at};
use lr_core::ast::Use;
use lr_core::index::ActionId;
use lr_core::semantics::{Parameter, Signature};
use lr_core::syntax::{failure, ident, mentions, variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub fn name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.0)
}

/// The spans that an action takes, after its values.
pub fn spans(signature: &Signature) -> impl Iterator<Item = Use> {
    let uses = signature.action.uses.iter().map(|&(used, _)| used);
    uses.filter(|used| matches!(used, Use::Span(_) | Use::WholeSpan))
}

impl Emitter<'_> {
    pub fn actions(&self) -> TokenStream {
        let actions = &self.compiled.semantics.actions;
        ActionId::up_to(actions.len())
            .map(|id| self.action(id, &actions[id]))
            .collect()
    }

    /// Whether anything reads the spans of symbols. A failure has the span of its alternative.
    pub fn tracks_spans(&self) -> bool {
        let mut actions = self.compiled.semantics.actions.iter();
        self.rust.error.is_some() || actions.any(|action| spans(action).next().is_some())
    }

    /// A variable takes the span of its first use, so that it has that use's hygiene.
    fn variable(&self, signature: &Signature, used: Use) -> Ident {
        let first = signature.action.find(used);
        variable(
            used,
            first.map_or(Span::call_site(), |loc| self.rust.spans[loc].1),
        )
    }

    /// The `mut` is the macro's own token, so lints skip the binding: it need be neither changed
    /// nor used. A name that the action has forgotten goes without, so that the compiler says so.
    fn parameter(&self, signature: &Signature, parameter: &Parameter) -> TokenStream {
        let ty = &self.types[parameter.ty];
        let borrow = signature.borrows.then(|| quote!(&));
        let Some(name) = &parameter.name else {
            let name = self.variable(signature, Use::Value(parameter.position));
            return quote!(mut #name: #borrow #ty);
        };
        let name = ident(&name.text, self.rust.spans[name.loc].0);
        let code = self.rust.code[signature.action.code].clone();
        let mutable = (parameter.optional || mentions(code, &name)).then(|| quote!(mut));
        quote!(#mutable #name: #borrow #ty)
    }

    fn action(&self, id: ActionId, signature: &Signature) -> TokenStream {
        let action = &signature.action;
        let values = signature.parameters.iter();
        let mut parameters: Vec<_> = values.map(|it| self.parameter(signature, it)).collect();
        for used in spans(signature) {
            let name = self.variable(signature, used);
            let runtime = &self.runtime;
            let position = self.position_type();
            parameters.push(quote!(#name: #runtime::Span<#position>));
        }
        if let Some((name, _)) = &self.rust.context {
            let ty = self.associated("Context");
            parameters.push(quote!(mut #name: &mut #ty));
        }

        // A parameter in lower case could as well be a variable, so only the others stand for
        // types.
        let mut arguments = signature.arguments.clone();
        arguments.retain(|(name, _)| name.starts_with(char::is_uppercase));
        let mut body = self.fill_in(self.rust.code[action.code].clone(), &arguments);
        let mut result = self.type_or_unit(signature.result);
        // With the span of the whole block, a token would show in every hover inside it.
        let (open, close) = self.rust.spans[action.loc];
        let here = located_at(open);
        let end = quote_spanned!(located_at(close)=> >);
        let fallible = self.rust.error.is_none().then(|| failure(&body)).flatten();
        if action.find(Use::Result).is_some() {
            let name = self.variable(signature, Use::Result);
            body = quote!({ let mut #name: #result; #body; #name });
        } else if signature.result.is_none() {
            // The `if` keeps what follows reachable, for the lint, where the action always returns.
            body = quote_spanned!(here=> {
                __lr::Untyped(if true #body else { __lr::unreached() }).__check()
            });
        }
        if let Some(span) = fallible {
            let check = quote_spanned!(located_at(span)=> __lr::may_fail::<__lr::Same<#result>>());
            body = quote!({ #check; if true #body else { __lr::unreached() } });
        }
        if let Some(error) = &self.rust.error {
            let value = quote!(if true #body else { __lr::unreached() });
            body = quote!({ let __result: #result = #value; __lr::Ok(__result) });
            result = quote!(__lr::Result<#result, #error>);
        }
        // Many rules share the tokens of one type, so an error about it is moved to the action.
        let name = name(id);
        let function =
            quote_spanned!(here=> fn #name(#(#parameters),*) -> __lr::Same<#result #end #body);
        if action.broken {
            // It would only add errors, but the editor should still complete inside it.
            return quote!(
                #[cfg(rust_analyzer)]
                __lr::items! { #function }
            );
        }
        let inline = self.inlines().then(|| quote!(#[inline]));
        quote!(#inline #function)
    }
}
