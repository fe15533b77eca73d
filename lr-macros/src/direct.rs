//! The direct code of a small grammar: the driver's own steps, called with constants.

use crate::emit::{Emitter, number};
use lr_core::encode::direct::{Block, Path, Step};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// The loop that is a state's code, or else the block whose end its code follows.
fn label(is_loop: bool, state: u16) -> Lifetime {
    Lifetime::new(&format!("'{}{state}", if is_loop { "in" } else { "to" }), Span::mixed_site())
}

/// `inside` are the states whose loops are around the path.
fn arm(path: &Path, inside: &[u16]) -> TokenStream {
    let step = |step: &Step| match *step {
        Step::Shift(code, token) => {
            // Tokens with no value are all shifted alike.
            let [code, kind] = [code.into(), token.unwrap_or(path.tokens[0]).index()].map(number);
            quote!(__p.shift(#code, #kind, __token)?;)
        }
        Step::Reduce(production, target) => {
            let [rule, target] = [production.index(), target.map_or(0, usize::from)].map(number);
            quote!(__p.reduce(#rule, #target)?;)
        }
    };
    let (kinds, steps) = (path.tokens.iter().map(|token| number(token.index())), path.steps.iter().map(step));
    let end = match path.next.map(|next| (inside.contains(&next), label(inside.contains(&next), next))) {
        Some((true, label)) => quote!(continue #label),
        Some((false, label)) => quote!(break #label),
        None if path.steps.iter().any(|step| matches!(step, Step::Shift(..))) => quote!(return Ok(None)),
        None => quote!(return Ok(Some(__token))),
    };
    let mark = matches!(path.steps[0], Step::Reduce(..)).then(|| quote!(__p.mark();));
    quote!(#(#kinds)|* => { #mark #(#steps)* #end })
}

fn block(Block { state, paths, successors }: &Block, outer: &[u16]) -> TokenStream {
    let inside = [outer, &[*state]].concat();
    let arms = paths.iter().map(|path| arm(path, &inside));
    let mut code = quote!(let __token = __p.read()?; match __p.kind() { #(#arms)* _ => return Err(__lr::Exit::REFUSED) });
    for successor in successors {
        let (label, next) = (label(false, successor.state), block(successor, &inside));
        code = quote!(#label: { #code } #next);
    }
    let label = label(true, *state);
    quote!(#label: loop { #code })
}

impl Emitter<'_> {
    pub fn direct(&self) -> Option<TokenStream> {
        let entries = self.tables?.direct.as_ref()?.iter().map(|entry| {
            let (state, code) = (number(entry.state.into()), block(entry, &[]));
            quote!(#state => #code,)
        });
        let (runtime, inline) = (&self.runtime, self.inline());
        Some(quote! {
            #inline
            #[allow(unused_labels, unused_imports, clippy::all, clippy::pedantic)]
            fn direct<__Item: #runtime::Input<Self::Token, Self::Position>>(
                __p: &mut __lr::Pull<'_, '_, Self, impl #runtime::Tracer, impl ::core::iter::Iterator<Item = __Item>>,
            ) -> ::core::result::Result<::core::option::Option<Self::Token>, __lr::Exit<Self, __Item::Error>> {
                use ::core::{option::Option::{None, Some}, result::Result::{Err, Ok}};
                match __p.top() { #(#entries)* _ => Ok(Some(__p.read()?)) }
            }
        })
    }
}
