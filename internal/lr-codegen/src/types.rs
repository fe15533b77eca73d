//! The types of values, as tokens.

use crate::emitter::Emitter;
use lr_grammar::bitset::BitSet;
use lr_grammar::index::TypeId;
use lr_grammar::semantics::ValueType;
use lr_syntax::{Replacement, is_punct, rewrite};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

const NEVER_POINTERS: [&str; 20] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "Option", "Result", "String", "Vec",
];

impl Emitter<'_> {
    /// Writes out every type. Each is made only of earlier ones.
    pub fn write_types(&mut self) {
        for ty in &self.compiled.semantics.types {
            let types = &self.types;
            let tokens = match ty {
                ValueType::Written(code, arguments) => {
                    self.fill_in(self.rust.code[*code].clone(), arguments)
                }
                ValueType::Option(inner) => {
                    let inner = &types[*inner];
                    quote!(::core::option::Option<#inner>)
                }
                ValueType::Vec(inner) => {
                    let inner = &types[*inner];
                    quote!(__lr::Vec<#inner>)
                }
                ValueType::Tuple(fields) => {
                    let fields = fields.iter().map(|&field| &types[field]);
                    quote!((#(#fields,)*))
                }
                ValueType::Position => self.position_type(),
                ValueType::Span => self.span_type(),
                ValueType::SyntaxError => {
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

    /// A value that the user wrote no expression for. If it is not of this type, the error is at `span`.
    ///
    /// The compiler would take the text there for an expression, and suggest `Number.into()` for a
    /// symbol. It suggests nothing for an unmet bound, but a bound allows no coercion.
    pub fn checked(&self, value: TokenStream, ty: TypeId, span: Span) -> TokenStream {
        let ty = &self.types[ty];
        let name = quote_spanned!(span=> __unchecked);
        let checked = match self.may_be_coerced_to(ty) {
            true => name.clone(),
            false => quote_spanned!(span=> __lr::Untyped(#name).__expect::<__lr::Same<#ty>>()),
        };
        quote!({ let #name = #value; let __checked: #ty = #checked; __checked })
    }

    /// Only a pointer is the result of a coercion, but any name of the user's may be an alias of one.
    fn may_be_coerced_to(&self, ty: &TokenStream) -> bool {
        match &Vec::from_iter(ty.clone())[..] {
            [TokenTree::Ident(name), _, inner @ .., _] if name == "Box" => {
                // The type of a value is sized, so no other box becomes a box of it.
                let inner = quote!(#(#inner)*).to_string();
                self.types.iter().all(|it| it.to_string() != inner)
            }
            [TokenTree::Ident(name), rest @ ..] if !is_punct(rest.first(), ':') => {
                !NEVER_POINTERS.iter().any(|it| name == it)
            }
            _ => true,
        }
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
            let ty = if begins_path {
                quote!(<#ty>)
            } else {
                ty.clone()
            };
            Some(Replacement::of(moved_to(ty, name.span())))
        })
    }
}

/// Puts a type where its parameter is written. Otherwise the span of `$1 as X` would reach from the
/// action to wherever the type was declared, and a suggestion would replace all that is between.
fn moved_to(ty: TokenStream, parameter: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        // A name keeps its hygiene, which `$crate` depends on.
        let span = match &tree {
            TokenTree::Ident(name) if name == "$crate" => name.span().located_at(parameter),
            _ => parameter,
        };
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), moved_to(group.stream(), parameter)).into();
        }
        tree.set_span(span);
        tree
    };
    ty.into_iter().map(moved).collect()
}
