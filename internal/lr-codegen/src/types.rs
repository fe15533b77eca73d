//! Writes the types of values as Rust tokens. A type is either one that the user wrote, with a
//! rule's parameters replaced by their arguments, or one that lowering built from others, such as
//! the `Vec` of a repetition.

use crate::emitter::Emitter;
use lr_grammar::bitset::BitSet;
use lr_grammar::index::TypeId;
use lr_grammar::semantics::ValueType;
use lr_syntax::{Replacement, is_punct, rewrite};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The names of common types that are known not to be pointers.
const NEVER_POINTERS: [&str; 20] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "Option", "Result", "String", "Vec",
];

impl Emitter<'_> {
    /// Fills in `self.types`. A type refers only to earlier ones, so one pass is enough.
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
                    let text_type = self.text_type();
                    quote!(#runtime::Error<::core::convert::Infallible, ::core::convert::Infallible, #position, #text_type>)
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

    /// Wraps a value for which the user wrote no expression, so that an error points at `span` if
    /// the value is not of type `ty`.
    ///
    /// For a plain mismatch, the compiler would take the text at `span` for an expression, and
    /// suggest an edit such as `Number.into()` for a symbol. It suggests nothing for an unmet trait
    /// bound, so a bound is used where possible. That is not possible if the value may need a
    /// coercion.
    pub fn checked(&self, value: TokenStream, ty: TypeId, span: Span) -> TokenStream {
        let ty = &self.types[ty];
        let name = quote_spanned!(span=> __unchecked);
        let checked = match self.may_be_coerced_to(ty) {
            true => name.clone(),
            false => quote_spanned!(span=> __lr::Untyped(#name).__expect::<__lr::Same<#ty>>()),
        };
        quote!({ let #name = #value; let __checked: #ty = #checked; __checked })
    }

    /// Returns whether a value of another type might be coerced to `ty`. Only pointers are the
    /// targets of coercions, but any name that the user defined may be an alias of a pointer.
    fn may_be_coerced_to(&self, ty: &TokenStream) -> bool {
        match &Vec::from_iter(ty.clone())[..] {
            [TokenTree::Ident(name), _, inner @ .., _] if name == "Box" => {
                // If the box holds one of the grammar's value types, its content is sized, and no
                // other box can be coerced to it.
                let inner = quote!(#(#inner)*).to_string();
                self.types.iter().all(|it| it.to_string() != inner)
            }
            [TokenTree::Ident(name), rest @ ..] if !is_punct(rest.first(), ':') => {
                !NEVER_POINTERS.iter().any(|it| name == it)
            }
            _ => true,
        }
    }

    /// Replaces each parameter of a rule in `tokens` with the type of its argument.
    pub fn fill_in(&self, tokens: TokenStream, arguments: &[(String, TypeId)]) -> TokenStream {
        if arguments.is_empty() {
            return tokens;
        }
        rewrite(tokens, |site| {
            let TokenTree::Ident(name) = site.tree else {
                return None;
            };
            let (_, ty) = arguments.iter().find(|argument| *name == argument.0)?;
            let behind = |distance, punct| is_punct(site.before.iter().rev().nth(distance), punct);
            let in_path = behind(0, ':') && behind(1, ':');
            let is_field = behind(0, '.') && !behind(1, '.');
            if in_path || is_field || behind(0, '\'') {
                return None;
            }
            let ty = &self.types[*ty];
            let begins_path = is_punct(site.after.first(), ':') && is_punct(site.after.get(1), ':');
            let ty = if begins_path {
                quote!(<#ty>)
            } else {
                ty.clone()
            };
            Some(Replacement::of(moved_to(ty, name.span())))
        })
    }
}

/// Gives a type the span of the parameter that it replaces. Otherwise the span of `$1 as X` would
/// reach from the action to wherever the type was declared, and a suggestion would replace all the
/// text between them.
fn moved_to(ty: TokenStream, parameter: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        // `$crate` depends on its hygiene, so only its location changes.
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
