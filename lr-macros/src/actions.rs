//! Each action as a function of its own. One function with them all would overflow debug stacks.

use crate::emitter::{Emitter, located_at};
use lr_core::ast::{Algorithm, Use};
use lr_core::index::ActionId;
use lr_core::semantics::{Finish, Parameter, Signature};
use lr_core::syntax::{failure, ident, mentions, variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

pub fn name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.0)
}

impl Emitter<'_> {
    pub fn actions(&self) -> TokenStream {
        let actions = &self.compiled.semantics.actions;
        let functions = ActionId::up_to(actions.len()).filter(|&id| !actions[id].is_deferred);
        functions.map(|id| self.action(id, &actions[id])).collect()
    }

    /// Whether anything reads the spans of symbols. A failure has the span of its alternative, which
    /// the bounds can give too. An ambiguity has that of its phrase.
    pub fn tracks_spans(&self) -> bool {
        let mut actions = self.compiled.semantics.actions.iter();
        (self.rust.error.is_some() && !self.compiled.grammar.has_bounds)
            || (self.has_choices() && self.compiled.algorithm == Algorithm::Glr)
            || actions.any(|action| action.spans().next().is_some())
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
    fn binding(&self, signature: &Signature, parameter: &Parameter) -> TokenStream {
        let Some(name) = &parameter.name else {
            let name = self.variable(signature, Use::Value(parameter.position));
            return quote!(mut #name);
        };
        let name = ident(&name.text, self.rust.spans[name.loc].0);
        let code = self.rust.code[signature.action.code].clone();
        let mutable = (parameter.optional || mentions(code, &name)).then(|| quote!(mut));
        quote!(#mutable #name)
    }

    /// The patterns for its values and its spans, and the statements that finish the values.
    fn inputs(&self, signature: &Signature) -> (Vec<TokenStream>, TokenStream) {
        let mut patterns = Vec::new();
        let mut statements = TokenStream::new();
        for parameter in &signature.parameters {
            let binding = self.binding(signature, parameter);
            let Some(finish) = &parameter.finish else {
                patterns.push(binding);
                continue;
            };
            let raw = format_ident!("__raw{}", parameter.position);
            let value = self.finish(finish);
            statements.extend(quote!(let #binding = { let __raw = #raw; #value };));
            patterns.push(quote!(#raw));
        }
        patterns.extend(
            signature
                .spans()
                .map(|used| self.variable(signature, used).into_token_stream()),
        );
        (patterns, statements)
    }

    /// Makes a value of `__raw`. It has no closure, so that a `?` in an action leaves the function.
    fn finish(&self, finish: &Finish) -> TokenStream {
        match finish {
            Finish::Optional(inner) => {
                let inner = self.finish(inner);
                quote!(match __raw { __lr::Some(__raw) => __lr::Some(#inner), __lr::None => __lr::None })
            }
            Finish::List(inner) => {
                let inner = self.finish(inner);
                quote!({
                    let mut __list = __lr::Vec::with_capacity(__lr::Vec::len(&__raw));
                    for __raw in __raw { let __value = #inner; __lr::Vec::push(&mut __list, __value); }
                    __list
                })
            }
            Finish::Choices(actions) => {
                let arms = actions.iter().enumerate().map(|(number, &id)| {
                    let signature = &self.compiled.semantics.actions[id];
                    let (patterns, statements) = self.inputs(signature);
                    let body = self.body(signature, &quote!(_));
                    let mut pattern = quote!((#(#patterns,)*));
                    if actions.len() > 1 {
                        let earlier = std::iter::repeat_n(quote!(_), number);
                        pattern = quote!((#(#earlier,)* __lr::Some(#pattern), ..));
                    }
                    quote!(#pattern => { #statements if true #body else { __lr::unreached() } })
                });
                let rest = (actions.len() > 1).then(|| quote!(_ => __lr::out_of_step()));
                quote!(match __raw { #(#arms)* #rest })
            }
        }
    }

    /// A block that gives the action's value.
    fn body(&self, signature: &Signature, result: &TokenStream) -> TokenStream {
        if let Some(passed) = &signature.passes {
            let values = passed
                .iter()
                .map(|&at| self.variable(signature, Use::Value(at)));
            return match passed.len() {
                0 | 1 => quote!({ #(#values)* }),
                _ => quote!({ (#(#values),*) }),
            };
        }
        // A parameter in lower case could as well be a variable, so only the others stand for
        // types.
        let mut arguments = signature.arguments.clone();
        arguments.retain(|(name, _)| name.starts_with(char::is_uppercase));
        let body = self.fill_in(self.rust.code[signature.action.code].clone(), &arguments);
        if signature.action.find(Use::Result).is_none() {
            return body;
        }
        let name = self.variable(signature, Use::Result);
        quote!({ let mut #name: #result; #body; #name })
    }

    fn action(&self, id: ActionId, signature: &Signature) -> TokenStream {
        let action = &signature.action;
        let borrow = signature.borrows.then(|| quote!(&));
        let types = signature.parameters.iter().map(|it| &self.types[it.ty]);
        let types = types
            .map(|ty| quote!(#borrow #ty))
            .chain(signature.spans().map(|_| self.span_type()));
        let (patterns, statements) = self.inputs(signature);
        let mut parameters: Vec<_> = patterns
            .iter()
            .zip(types)
            .map(|(name, ty)| quote!(#name: #ty))
            .collect();
        if let Some((name, _)) = &self.rust.context {
            let ty = self.associated("Context");
            parameters.push(quote!(mut #name: &mut #ty));
        }
        let mut result = self.type_or_unit(signature.result);
        let mut body = self.body(signature, &result);
        // With the span of the whole block, a token would show in every hover inside it.
        let (open, close) = self.rust.spans[action.loc];
        let here = located_at(open);
        let end = quote_spanned!(located_at(close)=> >);
        let fallible = self.rust.error.is_none().then(|| failure(&body)).flatten();
        if signature.result.is_none() {
            // The `if` keeps what follows reachable, for the lint, where the action always returns.
            let check = Ident::new(
                if signature.borrows {
                    "__check_within"
                } else {
                    "__check"
                },
                here,
            );
            body = quote_spanned!(here=> {
                __lr::Untyped(if true #body else { __lr::unreached() }).#check()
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
        if !statements.is_empty() {
            body = quote!({ #statements if true #body else { __lr::unreached() } });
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
