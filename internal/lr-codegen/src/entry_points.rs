//! Writes the functions that the user calls. Each start symbol gets a `parse`, a `parser` and an
//! impl of `Start`, which takes the final value off its stack. The first start symbol has those
//! plain names. With `%start`, each also has functions that are named after it.

use crate::emitter::{Emitter, number, stack};
use lr_grammar::grammar::{NonterminalInfo, Origin};
use lr_syntax::mentions;
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

struct Start<'a> {
    number: usize,
    /// This is `None` if the grammar has no start symbol. It still gets a stub, so that its callers
    /// compile.
    info: Option<&'a NonterminalInfo>,
}

impl Start<'_> {
    fn name(&self) -> &str {
        (self.info).map_or("", |info| info.name.trim_start_matches("r#"))
    }
}

impl Emitter<'_> {
    pub fn entry_points(&self) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let mut impls = TokenStream::new();
        let mut functions = TokenStream::new();
        let mut uses = TokenStream::new();
        let user = self.grammar_type();
        for number in 0..grammar.starts.len().max(1) {
            let info = (grammar.starts.get(number)).map(|&start| &grammar.nonterminals[start]);
            let start = Start { number, info };
            impls.extend(self.start_impl(&start));
            for (parse, parser) in self.names(&start) {
                functions.extend(self.functions(&start, &parse, &parser));
                uses.extend(quote!(let _ = <#user>::#parser;));
                let suffix = parse.to_string().split_off("parse".len());
                functions.extend(self.tree_function(number, &suffix));
            }
        }
        let functions = self.implement(user.clone(), functions);
        // Naming each `parser` in a trait impl keeps the compiler from reporting it as dead code.
        let uses = self.implement(
            quote!(__lr::Uses<#user> for ()),
            quote!(fn uses() { #uses }),
        );
        quote! {
            #impls
            const _: () = {
                // If the user had a constant with the name of one of our parameters, the parameter
                // would be read as a pattern. These functions hide such constants.
                fn tokens() {}
                fn text() {}
                fn context() {}
                #functions
                #uses
            };
        }
    }

    /// Returns the pairs of names under which a start symbol gets `parse` and `parser`.
    fn names(&self, start: &Start) -> Vec<(Ident, Ident)> {
        let mut names = Vec::new();
        if start.number == 0 {
            names.push((format_ident!("parse"), format_ident!("parser")));
        }
        if start.info.is_some() && !self.ast.starts.is_empty() {
            let name = start.name();
            names.push((
                format_ident!("parse_{name}"),
                format_ident!("{name}_parser"),
            ));
        }
        names
    }

    fn output_type(&self, start: &Start) -> TokenStream {
        let is_read = |info: &&NonterminalInfo| !matches!(info.origin, Origin::Rule(rule) if self.ast.rules[rule].broken);
        match (start.info.filter(is_read), &self.unknown) {
            (None, Some(unknown)) => unknown.clone(),
            (info, _) => self.type_or_unit(info.and_then(|info| info.ty)),
        }
    }

    /// Returns a name for a new generic parameter that shadows none of the user's names in the
    /// signature of an entry point.
    pub fn fresh(&self, wanted: &str, output: &TokenStream) -> Ident {
        let types = [self.token_type(), self.error_type(), self.position_type()];
        let (generics, bounds) = (&self.generics.declared, &self.header.bounds);
        let name = &self.header.name;
        let all = quote!(#name #generics #bounds #(#types)* #output);
        let mut name = format_ident!("{wanted}");
        while mentions(all.clone(), &name) {
            name = format_ident!("{name}1");
        }
        name
    }

    fn start_impl(&self, start: &Start) -> TokenStream {
        let ty = start.info.and_then(|info| info.ty);
        let output = self.output_type(start);
        let take = ty
            .map(stack)
            .map(|stack| quote!(__lr::pop(&mut __stacks.#stack)));
        let take = take.or_else(|| {
            self.unknown
                .as_ref()
                .map(|_| quote!(__lr::tables_disagree()))
        });
        let stacks = self.stacks_type();
        let items = quote! {
            type Output = #output;

            #[inline]
            fn output(__stacks: &mut #stacks) -> #output { #take }
        };
        let runtime = &self.runtime;
        let number = number(start.number);
        let user = self.grammar_type();
        self.implement(quote!(#runtime::Start<#number> for #user), items)
    }

    fn functions(&self, start: &Start, parse: &Ident, parser: &Ident) -> TokenStream {
        let name = start.name();
        let (input, uses) = match self.ast.lexer {
            Some(_) => ("text", "to set limits on, or to recover from errors"),
            None => (
                "tokens",
                "to push tokens to, to set limits on, or to recover from errors",
            ),
        };
        let parse_doc = format!(
            "Parses `{input}` as `{name}`.\n\n# Errors\n\nIt stops at the first error in the input."
        );
        let parser_doc = format!("A parser for `{name}`: {uses}.");
        let visibility = &self.header.visibility;
        let runtime = &self.runtime;
        let token = self.token_type();
        let position = self.position_type();
        let error = self.error_type();
        let text_type = self.text_type();
        let output = self.output_type(start);
        let number = number(start.number);

        let ty = self
            .rust
            .context
            .as_ref()
            .map(|_| self.associated("Context"));
        let elided = ty.as_ref().map(|ty| quote!(context: &mut #ty));
        let item = self.fresh("Item", &output);
        let tick = Punct::new('\'', Spacing::Joint);
        let borrow = ty
            .as_ref()
            .map(|_| self.fresh("ctx", &output))
            .map(|name| quote!(#tick #name));
        let named = ty.as_ref().map(|ty| quote!(context: &#borrow mut #ty));
        let lifetime = borrow.clone().unwrap_or_else(|| quote!('static));
        let context = ty.map_or_else(|| quote!(__lr::no_context()), |_| quote!(context));
        let input = format_ident!("{input}");
        let (make, kind, generics, parameter, lexer_error) = match self.ast.lexer {
            Some(_) => {
                let lifetime = self.text_lifetime();
                (
                    quote!(text_parser),
                    quote!(TextParser),
                    quote!(),
                    quote!(text: &#lifetime #text_type),
                    quote!(::core::convert::Infallible),
                )
            }
            None => (
                quote!(parser),
                quote!(Parser),
                quote!(#item: #runtime::Input<#token, #position>),
                quote!(tokens: impl ::core::iter::IntoIterator<Item = #item>),
                quote!(#item::Error),
            ),
        };
        let made = quote!(__lr::#make::<Self, #number>(Self::__stacks(), #context));
        quote! {
            #[doc = #parse_doc]
            #visibility fn #parse<#generics>(#parameter, #elided)
                -> __lr::Result<#output, #runtime::Error<#lexer_error, #error, #position, #text_type>>
            {
                #runtime::#kind::parse(#made, #input)
            }

            #[doc = #parser_doc]
            #[inline]
            #visibility fn #parser<#borrow>(#named) -> #runtime::#kind<#lifetime, Self, #number> {
                #made
            }
        }
    }
}
