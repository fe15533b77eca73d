//! Writes the impl of `Merge`, for a grammar whose tables have conflicts.
//!
//! Each `%merge` gets a function that pops the values of two derivations and pushes the merged
//! value. Those derivations may share a node of the forest. Its value is computed once and kept in
//! a second vector, from which it is cloned for each use.

use crate::emitter::{Emitter, located_at, number, stack};
use crate::reductions::symbol_value;
use lr_grammar::index::{ActionId, Nonterminal, Symbol, TypeId};
use lr_grammar::semantics::{Call, Value};
use lr_grammar::sort;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// Returns the name of the field that keeps the shared values of a type.
pub fn shared_stack(ty: TypeId) -> Ident {
    format_ident!("k{}", ty.0)
}

impl Emitter<'_> {
    /// The types of all the symbols that a rule with a `%merge` can derive.
    pub fn shared_types(&self) -> Vec<TypeId> {
        let grammar = &self.compiled.grammar;
        let merges = self
            .compiled
            .semantics
            .merges
            .iter()
            .filter(|_| self.has_conflicts());
        let mut pending: Vec<_> = merges.map(|&(lhs, _)| Symbol::Nonterminal(lhs)).collect();
        let mut seen = vec![false; grammar.nonterminals.len()];
        let mut types = Vec::new();
        while let Some(symbol) = pending.pop() {
            types.extend(grammar.type_of(symbol));
            if let Symbol::Nonterminal(lhs) = symbol
                && !std::mem::replace(&mut seen[lhs], true)
            {
                for &production in &grammar.productions_of[lhs] {
                    pending.extend_from_slice(&grammar.productions[production].rhs);
                }
            }
        }
        sort::distinct(types)
    }

    fn merge_statements(&self, lhs: Nonterminal, action: ActionId) -> TokenStream {
        let stack = self.compiled.grammar.nonterminals[lhs].ty.map(stack);
        let call = Call {
            action,
            arguments: (0..2)
                .map(|at| stack.as_ref().map_or(Value::UNIT, |_| Value::Symbol(at)))
                .collect(),
            positions: Vec::new(),
            whole: 0..1,
        };
        let value = self.call(&call, 1);
        let [first, second] = [0, 1].map(symbol_value);
        match stack {
            Some(stack) => quote! {
                let #second = __lr::pop(&mut __v.generated.#stack);
                let #first = __lr::pop(&mut __v.generated.#stack);
                let __value = #value;
                __lr::push(&mut __v.generated.#stack, __value);
            },
            None => quote!(#value;),
        }
    }

    pub fn merges_impl(&self) -> TokenStream {
        let stacks = self.stacks_type();
        let head = quote!(__lr::Merge for #stacks);
        let Some((rule, ..)) = self.ast.merges.first().filter(|_| self.tables.is_some()) else {
            return match self.has_conflicts() {
                true => self.implement(head, TokenStream::new()),
                false => TokenStream::new(),
            };
        };
        let user = self.grammar_type();
        let mut functions = TokenStream::new();
        let mut arms = TokenStream::new();
        for &(lhs, action) in &self.compiled.semantics.merges {
            let name = format_ident!("__merge{}", action.0);
            functions.extend(self.calling_function(&name, self.merge_statements(lhs, action)));
            let key = number(lhs.index());
            let call = self.calling(quote!(<#user>::#name));
            arms.extend(quote!(#key => { #call }));
        }
        let types = self.shared_types();
        let keys: Vec<_> = types.iter().map(|it| number(it.index())).collect();
        let own: Vec<_> = types.iter().copied().map(stack).collect();
        let shared: Vec<_> = types.iter().copied().map(shared_stack).collect();
        // A type that lacks `Clone` is reported once, at the `%merge`.
        let clone =
            quote_spanned!(located_at(self.rust.spans[rule.loc].0)=> __lr::clone_function());
        let items = quote! {
            const CAN_MERGE: __lr::bool = true;

            fn share(&mut self, __type: __lr::TypeId) -> __lr::usize {
                match __type.0 {
                    #(#keys => __lr::share(&self.#own, &mut self.#shared, #clone),)*
                    _ => __lr::tables_disagree(),
                }
            }

            fn push_shared(&mut self, __type: __lr::TypeId, __number: __lr::usize) {
                match __type.0 {
                    #(#keys => __lr::push_shared(&mut self.#own, &self.#shared, __number, #clone),)*
                    _ => __lr::tables_disagree(),
                }
            }

            fn clear_shared(&mut self) {
                #(__lr::Vec::clear(&mut self.#shared);)*
            }

            fn merge(__v: &mut __lr::Values<'_, Self>, __lhs: __lr::Nonterminal, __depth: __lr::usize)
                -> __lr::Result<(), __lr::Failure<Self>>
            {
                match __lhs.0 { #arms _ => {} }
                __lr::Ok(())
            }
        };
        let mut impls = self.implement(user, functions);
        impls.extend(self.implement(head, items));
        impls
    }
}
