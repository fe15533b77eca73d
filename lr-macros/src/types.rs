//! The types of values, as tokens.

use crate::emit::Emitter;
use lr_core::index::TypeId;
use lr_core::semantics::Type;
use lr_core::syntax::make_brackets_visible;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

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
                Type::SyntaxError => {
                    let (runtime, position) = (&self.runtime, self.position());
                    quote!(#runtime::Error<::core::convert::Infallible, ::core::convert::Infallible, #position>)
                }
            };
            self.types.push(tokens);
        }
    }

    pub fn type_or_unit(&self, ty: Option<TypeId>) -> TokenStream {
        ty.map_or_else(|| quote!(()), |ty| self.types[ty].clone())
    }

    /// Puts types in the place of a rule's parameters.
    pub fn fill_in(&self, tokens: TokenStream, arguments: &[(String, TypeId)]) -> TokenStream {
        if arguments.is_empty() {
            return tokens;
        }
        let trees: Vec<_> = tokens.into_iter().map(make_brackets_visible).collect();
        let punct = |at: usize| match trees.get(at) {
            Some(TokenTree::Punct(punct)) => punct.as_char(),
            _ => ' ',
        };
        let fill = |(at, tree): (usize, &TokenTree)| match tree {
            TokenTree::Group(group) => {
                let mut filled =
                    Group::new(group.delimiter(), self.fill_in(group.stream(), arguments));
                filled.set_span(group.span());
                TokenTree::from(filled).into()
            }
            TokenTree::Ident(name) => {
                let before = [punct(at.wrapping_sub(2)), punct(at.wrapping_sub(1))];
                let qualified =
                    matches!(before, [':', ':'] | [_, '\'' | '.']) && before != ['.', '.'];
                match arguments
                    .iter()
                    .find(|argument| !qualified && *name == argument.0)
                {
                    Some((_, ty)) if [punct(at + 1), punct(at + 2)] == [':', ':'] => {
                        let ty = &self.types[*ty];
                        quote!(<#ty>)
                    }
                    Some((_, ty)) => self.types[*ty].clone(),
                    None => tree.clone().into(),
                }
            }
            _ => tree.clone().into(),
        };
        trees.iter().enumerate().map(fill).collect()
    }
}

/// The field that holds the stack of a type.
pub fn stack(ty: TypeId) -> Ident {
    format_ident!("s{}", ty.0)
}
