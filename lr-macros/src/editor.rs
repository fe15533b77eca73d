//! Items that only rust-analyzer sees. Each rule and token is a field with the span of its name, and
//! each mention of it is a use of that field, which gives navigation, hover and renaming.

use crate::emitter::Emitter;
use lr_core::ast::{Name, Ref, Type, quoted};
use lr_core::syntax::ident;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// What a mention refers to.
struct Symbol {
    /// The variable whose field it is.
    owner: Ident,
    field: String,
    /// The entry names a variant, which must be renamed with it.
    is_variant: bool,
}

/// A rule may have a keyword for its name.
fn field(text: &str, span: Span) -> Ident {
    match text {
        "self" | "Self" | "super" | "crate" | "_" | "$crate" => Ident::new("__unnamed", span),
        _ if text.len() <= 8 && syn::parse_str::<Ident>(text).is_err() => {
            Ident::new_raw(text, span)
        }
        _ => ident(text, span),
    }
}

impl Emitter<'_> {
    fn declaration(&self, name: &Name, text: &str, ty: Option<&Type>) -> TokenStream {
        let docs = self.rust.docs.get(&name.loc);
        let name = field(text, self.rust.spans[name.loc].0);
        match ty.map(|ty| &self.rust.code[ty.code]) {
            Some(ty) => quote!(#docs #name: #ty,),
            None => quote!(#docs #name: (),),
        }
    }

    pub fn editor_items(&self) -> TokenStream {
        let parameters = &self.generics.parameters;
        let mut symbols = HashMap::new();
        let mut fields = TokenStream::new();
        let plain = format_ident!("Symbols");
        for (at, token) in self.ast.tokens.iter().enumerate() {
            let Some(name) = token.name.as_ref().or(token.alias.as_ref()) else {
                continue;
            };
            let text =
                (token.name.as_ref()).map_or_else(|| format!("token{at}"), |it| it.text.clone());
            fields.extend(self.declaration(name, &text, token.ty.as_ref()));
            let symbol = |is_variant| Symbol {
                owner: plain.clone(),
                field: text.clone(),
                is_variant,
            };
            let is_variant = self
                .rust
                .matchers
                .get(at)
                .is_some_and(|it| it.pattern.is_none());
            symbols.extend(
                token
                    .name
                    .iter()
                    .map(|it| (it.text.clone(), symbol(is_variant))),
            );
            symbols.extend(
                token
                    .alias
                    .iter()
                    .map(|it| (quoted(&it.text), symbol(false))),
            );
        }
        let mut structs = TokenStream::new();
        let mut owners = vec![plain.clone()];
        for (at, rule) in self.ast.rules.iter().enumerate() {
            let name = &rule.name;
            if symbols.contains_key(&name.text) || rule.group.is_some() {
                continue;
            }
            let declaration = self.declaration(name, &name.text, rule.ty.as_ref());
            let mut owner = plain.clone();
            if rule.parameters.is_empty() {
                fields.extend(declaration);
            } else {
                owner = format_ident!("Rule{at}");
                let own =
                    (rule.parameters.iter()).map(|it| field(&it.text, self.rust.spans[it.loc].0));
                structs.extend(quote!(struct #owner<#parameters #(#own),*> { #declaration }));
                owners.push(owner.clone());
            }
            let symbol = Symbol {
                owner,
                field: name.text.clone(),
                is_variant: false,
            };
            symbols.insert(name.text.clone(), symbol);
        }
        let mut uses = TokenStream::new();
        self.ast.each_mention(|mention| {
            uses.extend(
                symbols
                    .get(&mention.text)
                    .map(|it| self.mention(mention, it)),
            );
        });
        // Naming an unknown `cfg` needs an `allow`, which a crate may forbid. So that is behind
        // `miri`, which the compiler knows, and which rust-analyzer sets too.
        quote! {
            #[cfg(miri)]
            #[allow(unexpected_cfgs, warnings)]
            const _: () = {
                #[cfg(rust_analyzer)]
                fn grammar() {
                    struct #plain<#parameters> { #fields }
                    #structs
                    #(let #owners: #owners = loop {};)*
                    #uses
                }
            };
        }
    }

    fn mention(&self, mention: &Ref, symbol: &Symbol) -> TokenStream {
        let name = field(&symbol.field, self.rust.spans[mention.loc].0);
        let owner = &symbol.owner;
        match self.rust.enum_path.as_ref().filter(|_| symbol.is_variant) {
            Some(path) => quote!(&#owner.#name; #(#path)*::#name;),
            None => quote!(&#owner.#name;),
        }
    }
}
