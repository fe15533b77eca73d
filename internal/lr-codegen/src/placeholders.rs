//! Writes the code with which error recovery changes the value stacks.
//!
//! Recovery pops symbols without reducing them, so it must discard their values. It also pushes
//! symbols that were never parsed, whose *placeholder* values come from the actions of `%insert`
//! and `%recover`.

use crate::emitter::{Emitter, number, stack};
use lr_grammar::grammar::Symbol;
use lr_grammar::index::ActionId;
use lr_grammar::semantics::Call;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub fn placeholders_impl(&self) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let mut items = TokenStream::new();
        if let Some(stack) = grammar.terminals[grammar.error()].ty.map(stack) {
            items.extend(quote! {
                fn push_error(&mut self, __error: &__lr::SyntaxError<Self::Position>) {
                    __lr::push(&mut self.#stack, ::core::clone::Clone::clone(__error).__for_source());
                }
            });
        }
        if self.has_errok() {
            items.extend(quote! {
                fn take_errok(&mut self) -> __lr::bool { __lr::replace(&mut self.errok, false) }
            });
        }
        let rule = |symbol: Symbol| symbol.nonterminal().map(|it| it.index());
        items.extend(self.dispatch(quote!(push_placeholder), quote!(Nonterminal), rule));
        let stacks = self.stacks_type();
        let mut impls = self.implement(self.grammar_type(), self.placeholder_functions());
        impls.extend(self.implement(quote!(__lr::Placeholders for #stacks), items));
        impls
    }

    /// `Actions::shift_missing`, if the grammar has an `%insert`.
    pub fn shift_missing_function(&self) -> Option<TokenStream> {
        let token = |symbol| match symbol {
            Symbol::Terminal(terminal) => Some(terminal.index()),
            Symbol::Nonterminal(_) => None,
        };
        self.dispatch(quote!(shift_missing), quote!(Terminal), token)
    }

    /// `Actions::discard`, if a symbol can leave the stack without being reduced.
    pub fn discard_function(&self) -> Option<TokenStream> {
        let grammar = &self.compiled.grammar;
        let has_error = grammar.terminals[grammar.error()].ty.is_some();
        if !has_error && self.ast.recovers.is_empty() && self.ast.merges.is_empty() {
            return None;
        }
        let arms = self.used_types().into_iter().map(|ty| {
            let key = number(ty.index());
            let stack = stack(ty);
            quote!(#key => __lr::discard(&mut self.#stack),)
        });
        Some(quote! {
            fn discard(&mut self, __type: __lr::TypeId) {
                match __type.0 { #(#arms)* _ => __lr::tables_disagree() }
            }
        })
    }

    /// The symbol and the action of each `%insert` and `%recover`, unless the grammar has errors.
    fn placeholders(&self) -> impl Iterator<Item = (Symbol, ActionId)> {
        let all = self.compiled.semantics.placeholders.iter().copied();
        all.filter(|_| self.tables.is_some())
    }

    /// For each placeholder, a function that calls its action and pushes the result.
    fn placeholder_functions(&self) -> TokenStream {
        let function = |(symbol, action)| {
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
                    __lr::push(&mut __v.generated.#stack, __value);
                },
                None => quote!(#value;),
            };
            self.calling_function(&function_name(action), statement)
        };
        self.placeholders().map(function).collect()
    }

    /// A function that calls the placeholder's function for each symbol to which `key` gives a
    /// number, if there is any such symbol.
    fn dispatch(
        &self,
        name: TokenStream,
        key_type: TokenStream,
        key: impl Fn(Symbol) -> Option<usize>,
    ) -> Option<TokenStream> {
        let user = self.grammar_type();
        let arm = |(symbol, action)| {
            let (key, function) = (number(key(symbol)?), function_name(action));
            let call = self.calling(quote!(<#user>::#function));
            Some(quote!(#key => { #call }))
        };
        let arms = Vec::from_iter(self.placeholders().filter_map(arm));
        (!arms.is_empty()).then(|| {
            quote! {
                fn #name(__v: &mut __lr::Values<'_, Self>, __key: __lr::#key_type, __below: __lr::usize)
                    -> __lr::Result<(), __lr::Failure<Self>>
                {
                    let __depth = __below + 1;
                    match __key.0 { #(#arms)* _ => {} }
                    __lr::Ok(())
                }
            }
        })
    }
}

fn function_name(action: ActionId) -> Ident {
    format_ident!("__placeholder{}", action.0)
}
