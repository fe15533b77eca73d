//! The impl of `Supplies`: the values that recovery drops and makes up.

use crate::emitter::{Emitter, number, stack};
use lr_generator::grammar::Symbol;
use lr_generator::semantics::Call;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub fn supplies_impl(&self) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let error = grammar.terminals[grammar.error()].ty;
        let mut items = TokenStream::new();
        if error.is_some() || !self.ast.recovers.is_empty() || !self.ast.merges.is_empty() {
            items.extend(self.discard());
        }
        if let Some(stack) = error.map(stack) {
            items.extend(quote! {
                fn shift_error(&mut self, __error: &__lr::SyntaxError<Self::Position>) {
                    __lr::push(&mut self.#stack, ::core::clone::Clone::clone(__error));
                }
            });
        }
        let mut functions = TokenStream::new();
        if self.tables.is_some() && !self.compiled.semantics.placeholders.is_empty() {
            items.extend(self.supplies(&mut functions));
        }
        let stacks = self.stacks_type();
        let mut impls = self.implement(self.grammar_type(), functions);
        impls.extend(self.implement(quote!(__lr::Supplies for #stacks), items));
        impls
    }

    fn discard(&self) -> TokenStream {
        let arms = self.used_types().into_iter().map(|ty| {
            let key = number(ty.index());
            let stack = stack(ty);
            quote!(#key => __lr::discard(&mut self.#stack),)
        });
        quote! {
            fn discard(&mut self, __type: __lr::TypeId) {
                match __type.0 { #(#arms)* _ => __lr::out_of_step() }
            }
        }
    }

    /// `insert` and `recover`. What they call is added to `functions`.
    fn supplies(&self, functions: &mut TokenStream) -> TokenStream {
        let user = self.grammar_type();
        let mut inserts = TokenStream::new();
        let mut recovers = TokenStream::new();
        for &(symbol, action) in &self.compiled.semantics.placeholders {
            let call = Call {
                action,
                arguments: Vec::new(),
                positions: Vec::new(),
                whole: 0..1,
            };
            let value = self.call(&call, 1);
            let statement = match self.compiled.grammar.type_of(symbol).map(stack) {
                Some(stack) => quote! {
                    let __value = #value;
                    __lr::push(&mut __v.stacks.#stack, __value);
                },
                None => quote!(#value;),
            };
            let name = format_ident!("__supply{}", action.0);
            functions.extend(self.calling_function(&name, statement));
            let (arms, key) = match symbol {
                Symbol::Terminal(terminal) => (&mut inserts, number(terminal.index())),
                Symbol::Nonterminal(lhs) => (&mut recovers, number(lhs.index())),
            };
            let call = self.calling(quote!(<#user>::#name));
            arms.extend(quote!(#key => { #call }));
        }
        let function = |name, key, arms| {
            quote! {
                fn #name(__v: &mut __lr::Values<'_, Self>, __key: __lr::#key, __depth: __lr::usize)
                    -> __lr::Result<(), __lr::Failure<Self>>
                {
                    match __key.0 { #arms _ => {} }
                    __lr::Ok(())
                }
            }
        };
        let insert = function(quote!(insert), quote!(Terminal), inserts);
        let recover = function(quote!(recover), quote!(Nonterminal), recovers);
        quote!(#insert #recover)
    }
}
