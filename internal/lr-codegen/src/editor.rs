//! Writes items that only rust-analyzer sees, so that navigation, hover and renaming work on the
//! symbols of a grammar.
//!
//! Each rule and token becomes a field of a struct, with the span of its declaration. Each mention
//! of it becomes a use of that field, with the span of the mention.

use crate::emitter::Emitter;
use lr_grammar::ast::{Name, Type, Use, quoted};
use lr_grammar::intern::{QuickMap, QuickSet};
use lr_syntax::{ident, variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// The field that stands for a rule or a token.
struct Symbol {
    /// The name of the struct that has the field, and of a variable of that type.
    owner: Ident,
    field: Ident,
    /// Whether the token is named after a variant of the user's enum, which must be renamed with
    /// it.
    is_variant: bool,
}

/// Returns a name as the identifier of a field. A rule may be named with a keyword, which needs a
/// raw identifier. No keyword is longer than eight letters.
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
        let mut symbols = QuickMap::default();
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
                field: field(&text, Span::call_site()),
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
                field: field(&name.text, Span::call_site()),
                is_variant: false,
            };
            symbols.insert(name.text.clone(), symbol);
        }
        let uses = self.symbol_mentions(&symbols);
        let values = self.value_mentions();
        // rust-analyzer sets `cfg(miri)`, and the compiler accepts that name without a warning. So
        // an ordinary build discards these items without even calling `editor!`.
        quote! {
            #[cfg(miri)]
            __lr::editor! {
                #[allow(warnings)]
                fn __grammar<#parameters>() {
                    struct #plain<#parameters> { #fields }
                    #structs
                    #(let #owners: #owners = loop {};)*
                    #uses
                    #values
                }
            }
        }
    }

    /// Returns a variable for the `1` of each `$1`, and likewise for `$$` and `@1`. In the action
    /// itself the identifier is placed at the `$`, so without these the `1` would have no hover.
    fn value_mentions(&self) -> TokenStream {
        let mut seen = QuickSet::default();
        let mut variables = TokenStream::new();
        for signature in &self.compiled.semantics.actions {
            let code = signature.action.code;
            if signature.passes.is_some() || !seen.insert(code) {
                continue;
            }
            // An action declares a variable at its first mention, unless the symbol has a name.
            let named = signature.parameters.iter().filter(|it| it.name.is_some());
            let mut declared: Vec<_> = named.map(|it| Use::Value(it.position)).collect();
            for &(used, span) in self.rust.mentions.get(&code).into_iter().flatten() {
                if !declared.contains(&used) {
                    declared.push(used);
                    continue;
                }
                let ty = match used {
                    Use::Value(position) => (signature.parameters.iter())
                        .find(|it| it.position == position && it.deferred.is_none())
                        .map(|it| self.types[it.ty].clone()),
                    Use::Result => signature.result.map(|ty| self.types[ty].clone()),
                    Use::Span(_) | Use::WholeSpan => Some(self.span_type()),
                };
                let name = variable(used, span);
                variables.extend(ty.map(|ty| quote!(let #name: #ty;)));
            }
        }
        variables
    }

    /// Returns a use of the field for each mention of a symbol, and a use of the enum's variant if
    /// the symbol names one.
    fn symbol_mentions(&self, symbols: &QuickMap<String, Symbol>) -> TokenStream {
        // There are thousands of mentions, and one `quote!` for all is far quicker than one for each.
        let (mut owners, mut fields) = (Vec::new(), Vec::new());
        let (mut paths, mut variants) = (Vec::new(), Vec::new());
        self.ast.each_mention(|mention| {
            let Some(symbol) = symbols.get(&mention.text) else {
                return;
            };
            let mut name = symbol.field.clone();
            name.set_span(self.rust.spans[mention.loc].0);
            if let Some(path) = self.rust.enum_path.as_ref().filter(|_| symbol.is_variant) {
                paths.push(path);
                variants.push(name.clone());
            }
            owners.push(&symbol.owner);
            fields.push(name);
        });
        quote!(#(&#owners.#fields;)* #(#(#paths)*::#variants;)*)
    }
}
