//! The types of values, as tokens.

use crate::emitter::Emitter;
use lr_core::bitset::BitSet;
use lr_core::index::TypeId;
use lr_core::semantics::Type;
use lr_core::syntax::{Replacement, is_punct, rewrite};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

impl Emitter<'_> {
    /// Writes out every type. Each is made only of earlier ones.
    pub fn write_types(&mut self) {
        for ty in &self.compiled.semantics.types {
            let types = &self.types;
            let tokens = match ty {
                Type::Written(code, arguments) => {
                    self.fill_in(self.rust.code[*code].clone(), arguments)
                }
                Type::Option(inner) => {
                    let inner = &types[*inner];
                    quote!(::core::option::Option<#inner>)
                }
                Type::Vec(inner) => {
                    let inner = &types[*inner];
                    quote!(__lr::Vec<#inner>)
                }
                Type::Tuple(fields) => {
                    let fields = fields.iter().map(|&field| &types[field]);
                    quote!((#(#fields,)*))
                }
                Type::Position => self.position_type(),
                Type::Span => self.span_type(),
                Type::SyntaxError => {
                    let (runtime, position) = (&self.runtime, self.position_type());
                    quote!(#runtime::Error<::core::convert::Infallible, ::core::convert::Infallible, #position>)
                }
            };
            self.types.push(tokens);
        }
    }

    /// The types that some symbol has, each of which needs a stack.
    pub fn used_types(&self) -> Vec<TypeId> {
        let grammar = &self.compiled.grammar;
        let terminals = grammar.terminals.iter().filter_map(|info| info.ty);
        let nonterminals = grammar.nonterminals.iter().filter_map(|info| info.ty);
        let used = terminals.chain(nonterminals).map(TypeId::index);
        let used = BitSet::of(self.types.len(), used);
        used.iter().map(TypeId::new).collect()
    }

    pub fn type_or_unit(&self, ty: Option<TypeId>) -> TokenStream {
        ty.map_or_else(|| quote!(()), |ty| self.types[ty].clone())
    }

    /// Puts types in the place of a rule's parameters.
    pub fn fill_in(&self, tokens: TokenStream, arguments: &[(String, TypeId)]) -> TokenStream {
        if arguments.is_empty() {
            return tokens;
        }
        rewrite(tokens, |place| {
            let TokenTree::Ident(name) = place.tree else {
                return None;
            };
            let (_, ty) = arguments.iter().find(|argument| *name == argument.0)?;
            let behind = |distance, punct| is_punct(place.before.iter().rev().nth(distance), punct);
            let in_path = behind(0, ':') && behind(1, ':');
            let is_field = behind(0, '.') && !behind(1, '.');
            if in_path || is_field || behind(0, '\'') {
                return None;
            }
            let ty = &self.types[*ty];
            let begins_path =
                is_punct(place.after.first(), ':') && is_punct(place.after.get(1), ':');
            Some(Replacement::of(if begins_path {
                quote!(<#ty>)
            } else {
                ty.clone()
            }))
        })
    }
}
