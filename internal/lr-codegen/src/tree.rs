//! Writes what `%tree` adds: the enum of the kinds of nodes, the `tree` functions, and the impl of
//! `HasTree`. The tree itself is built by the runtime, which knows each kind and field by its
//! number. The impl maps those numbers to variants and names.

use crate::attributes;
use crate::emitter::{Emitter, located_at, number};
use lr_grammar::grammar::{Kind, Kinds};
use lr_syntax::ident;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// Returns the variant for a kind, unless it is a literal. It also returns `None` for a name that
/// is no valid identifier, which has already been reported as an error.
fn variant(kind: &Kind) -> Option<Ident> {
    match kind {
        Kind::Variant(name) => syn::parse_str(name).ok(),
        Kind::Literal(_) => None,
    }
}

impl Emitter<'_> {
    fn kinds(&self) -> Option<(Ident, &Kinds)> {
        let name = self.ast.tree.as_ref()?;
        Some((
            ident(&name.text, self.rust.spans[name.loc].0),
            self.compiled.grammar.tree.as_ref()?,
        ))
    }

    pub fn kind_enum(&self) -> Option<TokenStream> {
        let (name, kinds) = self.kinds()?;
        let variants = kinds.all.iter().filter_map(variant).map(|variant| {
            let doc = match variant.to_string().as_str() {
                "Error" => "Text that was deleted by a repair, or could not be read.".into(),
                "Skipped" => "Text that a `%skip` with no name has passed over.".into(),
                name => format!("The rule, token or `%node` `{name}`."),
            };
            quote!(#[doc = #doc] #variant)
        });
        let shared = attributes::shared(self.rust);
        let visibility = &self.header.visibility;
        let doc = format!("What a node is, in a tree of `{}`.", self.header.name);
        // If the name is taken, the compiler's errors point at it.
        Some(quote_spanned! {located_at(name.span())=>
            #[doc = #doc]
            #shared
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
            )]
            #visibility enum #name {
                #(#variants,)*
                /// A token that has only an alias.
                Literal(&'static ::core::primitive::str),
            }
        })
    }

    pub fn tree_impl(&self) -> TokenStream {
        let Some((name, kinds)) = self.kinds() else {
            return TokenStream::new();
        };
        let values = kinds.all.iter().map(|kind| {
            let text = kind.name();
            match (kind, variant(kind)) {
                (_, Some(variant)) => quote!((#name::#variant, #text)),
                (Kind::Literal(alias) | Kind::Variant(alias), None) => {
                    quote!((#name::Literal(#alias), #text))
                }
            }
        });
        let fields = &kinds.fields;
        let strategy = self.strategy();
        let tree_arms = self.tree_arms();
        let runtime = &self.runtime;
        let user = self.grammar_type();
        let stacks = self.stacks_type();
        let items = quote! {
            type Kind = #name;

            type __Strategy = #strategy;

            #tree_arms

            fn __vocabulary(_: &#stacks) -> __lr::Vocabulary<#name> {
                __lr::Vocabulary { kinds: &[#(#values),*], fields: &[#(#fields),*] }
            }
        };
        self.implement(quote!(#runtime::HasTree for #user), items)
    }

    /// Returns the function `tree`, or `tree_name` if `suffix` has the name of a start symbol.
    pub fn tree_function(&self, start: usize, suffix: &str) -> Option<TokenStream> {
        let (kind, _) = self.kinds()?;
        let name = format_ident!("tree{suffix}");
        let visibility = &self.header.visibility;
        let runtime = &self.runtime;
        let start = number(start);
        let token = self.token_type();
        let item = self.fresh("Item", &quote!(#kind));
        let lifetime = self.text_lifetime();
        let text_type = self.text_type();
        let function = match self.ast.lexer {
            Some(_) => quote! {
                fn #name(text: &#lifetime #text_type) -> #runtime::Tree<#kind, __lr::Infallible, #text_type> {
                    __lr::text_tree::<Self, #start>(Self::__stacks(), __lr::Limits::DEFAULT, text)
                }
            },
            None => quote! {
                fn #name<#item: #runtime::Input<#token>>(tokens: impl ::core::iter::IntoIterator<Item = #item>)
                    -> #runtime::Tree<#kind, #item::Error>
                {
                    __lr::token_tree::<Self, #start, _>(Self::__stacks(), __lr::Limits::DEFAULT, tokens)
                }
            },
        };
        let doc = "The syntax tree of any input, valid or not. No action is run.";
        Some(quote!(#[doc = #doc] #[must_use] #visibility #function))
    }
}
