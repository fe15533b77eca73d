//! The functions that tell a token's kind and take its value.

use crate::emit::{Emitter, number};
use crate::types::stack;
use lr_core::bitset::BitSet;
use lr_core::index::TypeId;
use lr_core::syntax::{Replacement, ident, rewrite};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

pub fn taker(kind: usize) -> Ident {
    format_ident!("__take{kind}")
}

/// The pattern with `ref` for `ref mut`, so that it suits a borrowed token.
fn without_mut(pattern: TokenStream) -> TokenStream {
    let is = |tree: &TokenTree, word| matches!(tree, TokenTree::Ident(ident) if ident == word);
    rewrite(pattern, |place| {
        let dropped = is(place.tree, "mut") && is(place.before.last()?, "ref");
        dropped.then(|| Replacement::of([]))
    })
}

impl Emitter<'_> {
    /// The pattern of an entry. For a variant, `field` stands for its one field.
    fn pattern(&self, kind: usize, field: &TokenStream) -> Option<TokenStream> {
        let token = &self.ast.tokens[kind];
        if let Some(pattern) = &self.rust.matchers[kind].pattern {
            return Some(pattern.clone());
        }
        let name = token.name.as_ref()?;
        let span = self.rust.spans[name.loc].0;
        let mut path = self.rust.enum_path.clone()?;
        // So that an error about the variant points at its entry.
        path.iter_mut()
            .for_each(|tree| tree.set_span(tree.span().located_at(span)));
        let name = ident(&name.text, span);
        Some(match token.ty {
            Some(_) => quote_spanned!(span=> #(#path)*::#name(#field)),
            None => quote_spanned!(span=> #(#path)*::#name { .. }),
        })
    }

    /// Arms that return `result` if a borrowed token matches an entry.
    ///
    /// Bindings are those of `match token`, and so may move. Returning from the guard, where they are only
    /// borrowed, means that the move is never reached.
    fn test(&self, kind: usize, result: &TokenStream) -> Option<TokenStream> {
        let (pattern, matcher) = (
            without_mut(self.pattern(kind, &quote!(_))?),
            &self.rust.matchers[kind],
        );
        Some(match (&matcher.pattern, &matcher.guard) {
            (None, _) => quote!(#pattern => #result,),
            (_, None) => quote!(#pattern if return #result => loop {},),
            // A guard with a `let` cannot be put in parentheses, and has no `||` to need them.
            (_, Some(guard))
                if guard
                    .clone()
                    .into_iter()
                    .any(|tree| tree.to_string() == "let") =>
            {
                quote!(#pattern if #guard && return #result => loop {},)
            }
            (_, Some(guard)) => quote!(#pattern if (#guard) && return #result => loop {},),
        })
    }

    /// The function that takes an entry's value. It gives `None` if a guard has changed its mind.
    fn take(&self, kind: usize, ty: TypeId) -> Option<TokenStream> {
        // If the field has another type than the entry says, the error points at the entry.
        let field = quote_spanned!(self.rust.spans[self.ast.tokens[kind].loc].0=> __value);
        let (pattern, matcher) = (self.pattern(kind, &field)?, &self.rust.matchers[kind]);
        let (ty, guard) = (&self.types[ty], matcher.guard.iter());
        let matched = |value| quote!(match __token { #pattern #(if #guard)* => #value, _ => return ::core::option::Option::None });
        let value = match (&matcher.pattern, &matcher.value) {
            (None, _) => matched(quote!({ let __checked: #ty = #field; __checked })),
            (_, Some(value)) => matched(value.clone()),
            // With nothing bound, the value is the token itself.
            (_, None) => quote!(__token),
        };
        let (name, inline, runtime) = (taker(kind), self.inline(), &self.runtime);
        Some(quote! {
            #inline
            #[allow(unreachable_patterns, unused_variables, unused_mut)]
            fn #name(mut __token: <Self as #runtime::Grammar>::Token) -> ::core::option::Option<#ty> {
                ::core::option::Option::Some(#value)
            }
        })
    }

    /// The functions that take values, and those of the trait.
    pub fn token_functions(&self) -> (TokenStream, TokenStream) {
        let kinds = 0..self.ast.tokens.len();
        let unknown = number(kinds.end + 2);
        let tests = kinds
            .clone()
            .filter_map(|kind| self.test(kind, &quote::ToTokens::into_token_stream(number(kind))));
        let terminals = &self.compiled.grammar.terminals;
        let (mut takers, mut takes) = (TokenStream::new(), TokenStream::new());
        for kind in kinds.clone() {
            let Some(ty) = terminals[kind].ty else {
                continue;
            };
            let Some(function) = self.take(kind, ty) else {
                continue;
            };
            let (taker, kind, stack) = (taker(kind), number(kind), stack(ty));
            takers.extend(function);
            takes.extend(quote!(#kind => __lr::push_some(&mut __v.#stack, Self::#taker(__token)),));
        }
        let targets = BitSet::of(
            terminals.len(),
            terminals
                .iter()
                .filter_map(|terminal| Some(terminal.fallback?.index())),
        );
        let matches = targets.terminals().filter_map(|target| {
            let (kind, test) = (
                number(target.index()),
                self.test(target.index(), &quote!(true))?,
            );
            Some(quote!(#kind => match *__token { #test _ => false },))
        });
        let inline = self.inline();
        let functions = quote! {
            #inline
            #[allow(unreachable_code, unreachable_patterns, unused_variables, unused_mut, clippy::all, clippy::pedantic)]
            fn classify(__token: &Self::Token) -> usize {
                match *__token { #(#tests)* _ => #unknown }
            }

            #[allow(unreachable_code, unreachable_patterns, unused_variables, unused_mut, clippy::all, clippy::pedantic)]
            fn matches(__token: &Self::Token, __kind: usize) -> bool {
                match __kind { #(#matches)* _ => false }
            }

            #inline
            fn shift(__v: &mut Self::Values, __kind: usize, __token: Self::Token) -> bool {
                match __kind { #takes _ => true }
            }
        };
        (takers, functions)
    }
}
