//! The struct, its functions and its trait impls. All but the struct is inside an unnamed constant.

use crate::types::stack;
use lr_core::Compiled;
use lr_core::ast::Ast;
use lr_core::bitset::BitSet;
use lr_core::encode::Encoded;
use lr_core::index::TypeId;
use lr_core::semantics::Type;
use lr_core::syntax::{Header, Parameter, ParameterKind, Rust};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub struct Emitter<'a> {
    pub ast: &'a Ast,
    pub rust: &'a Rust,
    pub compiled: &'a Compiled,
    /// Missing if the grammar has errors.
    pub tables: Option<&'a Encoded>,
    header: &'a Header,
    generics: Generics,
    pub runtime: TokenStream,
    pub types: Vec<TokenStream>,
}

/// The struct's parameters, in each form that they are written in.
struct Generics {
    /// On a struct, with their defaults.
    declared: TokenStream,
    /// On an `impl`.
    parameters: TokenStream,
    arguments: TokenStream,
}

impl Generics {
    fn new(header: &Header) -> Self {
        let (mut declared, mut parameters, mut arguments) = (quote!(), quote!(), quote!());
        for Parameter {
            name,
            declaration,
            default,
            ..
        } in &header.parameters
        {
            declared.extend(quote!(#declaration #default,));
            parameters.extend(quote!(#declaration,));
            arguments.extend(quote!(#name,));
        }
        let enclose = |list: TokenStream| {
            if list.is_empty() {
                list
            } else {
                quote!(<#list>)
            }
        };
        Self {
            declared: enclose(declared),
            parameters: enclose(parameters),
            arguments: enclose(arguments),
        }
    }
}

pub fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

/// The struct's attributes that are meant for the whole grammar: conditions and lint levels.
pub fn shared_attributes(rust: &Rust) -> TokenStream {
    let mut shared = TokenStream::new();
    for (word, attribute) in rust
        .header
        .as_ref()
        .map_or(&[][..], |header| &header.attributes)
    {
        if matches!(word.as_str(), "cfg" | "allow" | "warn" | "deny") {
            shared.extend(attribute.clone());
        }
    }
    shared
}

pub fn parser(
    ast: &Ast,
    rust: &Rust,
    compiled: &Compiled,
    tables: Option<&Encoded>,
) -> TokenStream {
    let Some(header) = &rust.header else {
        return TokenStream::new();
    };
    let runtime = rust.runtime.clone().unwrap_or_else(|| quote!(::lr_runtime));
    let generics = Generics::new(header);
    let mut emitter = Emitter {
        ast,
        rust,
        compiled,
        tables,
        header,
        generics,
        runtime,
        types: Vec::new(),
    };
    emitter.write_types();
    emitter.all()
}

impl Emitter<'_> {
    pub fn position(&self) -> TokenStream {
        self.rust
            .position
            .clone()
            .unwrap_or_else(|| quote!(::core::primitive::usize))
    }

    fn context_type(&self) -> TokenStream {
        self.rust
            .context
            .as_ref()
            .map_or_else(|| quote!(()), |context| context.1.clone())
    }

    /// `&mut` and the type as written would give a `dyn` another lifetime than the trait's type has.
    pub fn context_parameter(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote!(<Self as #runtime::Grammar>::Context)
    }

    pub fn error_type(&self) -> TokenStream {
        self.rust
            .error
            .clone()
            .unwrap_or_else(|| quote!(::core::convert::Infallible))
    }

    pub fn values_type(&self) -> TokenStream {
        let arguments = &self.generics.arguments;
        quote!(__LrValues #arguments)
    }

    fn is_small(&self) -> bool {
        self.tables.is_some_and(|tables| !tables.packed)
    }

    /// Puts a function into the driver's loop. Debug builds would only grow by it.
    pub fn inline(&self) -> TokenStream {
        if self.is_small() {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline])
        }
    }

    pub fn hint_inline(&self) -> TokenStream {
        if self.is_small() {
            quote!(#[inline])
        } else {
            TokenStream::new()
        }
    }

    /// The types that some symbol has.
    pub fn stacks(&self) -> Vec<TypeId> {
        let grammar = &self.compiled.grammar;
        let types = grammar
            .terminals
            .iter()
            .filter_map(|t| t.ty)
            .chain(grammar.nonterminals.iter().filter_map(|n| n.ty));
        BitSet::of(self.types.len(), types.map(TypeId::index))
            .iter()
            .map(TypeId::new)
            .collect()
    }

    /// A field that uses the struct's parameters. It has the user's types too, for the bounds that they imply.
    fn marker(&self) -> TokenStream {
        let (phantom, mut fields) = (quote!(::core::marker::PhantomData), TokenStream::new());
        for Parameter { kind, name, .. } in &self.header.parameters {
            match kind {
                ParameterKind::Lifetime => fields.extend(quote!(&#name (),)),
                ParameterKind::Type => fields.extend(quote!(#phantom<#name>,)),
                ParameterKind::Const => {}
            }
        }
        let mut mention =
            |ty: Option<&TokenStream>| fields.extend(ty.map(|ty| quote!(#phantom<#ty>,)));
        for (at, ty) in self.compiled.semantics.types.iter().enumerate() {
            if matches!(ty, Type::Written(_, arguments) if arguments.is_empty()) {
                mention(Some(&self.types[at]));
            }
        }
        mention(self.rust.token_type.as_ref());
        mention(self.rust.error.as_ref());
        mention(self.rust.context.as_ref().map(|context| &context.1));
        quote!((#phantom<fn() -> (#fields)>))
    }

    fn all(&self) -> TokenStream {
        let Header {
            attributes,
            visibility: vis,
            name,
            bounds,
            ..
        } = self.header;
        let Generics {
            declared: generics,
            parameters,
            arguments,
        } = &self.generics;
        let (runtime, attrs) = (
            &self.runtime,
            attributes.iter().map(|attribute| &attribute.1),
        );
        let token = self.rust.token_type.clone().unwrap_or_else(|| quote!(()));
        let fields = (!generics.is_empty()).then(|| self.marker());
        let stacks: Vec<_> = self.stacks().iter().copied().map(stack).collect();
        let stack_types = self.stacks().into_iter().map(|ty| &self.types[ty]);
        let tables = self.tables.map_or(
            quote!(::core::unreachable!()),
            |Encoded { bytes, names, .. }| {
                let (length, bytes) = (number(bytes.len()), Literal::byte_string(bytes));
                // A constant lets the sizes fold into the driver, and a static keeps one copy of the bytes.
                quote! {
                    static BYTES: [u8; #length] = *#bytes;
                    const TABLES: &__lr::Tables = &__lr::Tables::new(&BYTES, &[#(#names),*]);
                    TABLES
                }
            },
        );
        let (position, context, error, values) = (
            self.position(),
            self.context_type(),
            self.error_type(),
            self.values_type(),
        );
        let actions = &self.compiled.semantics.actions;
        let spans = self.rust.error.is_some()
            || actions
                .iter()
                .any(|action| crate::actions::spans(action).next().is_some());
        let (actions, (reductions, reduce)) = (self.actions(), self.reductions());
        let ((takers, token_functions), recovery_functions) =
            (self.token_functions(), self.recovery_functions());
        let (functions, starts) = self.starts(&token);
        let looks_ahead = self.compiled.algorithm.lookahead() > 1;
        let falls_back = self
            .compiled
            .grammar
            .terminals
            .iter()
            .any(|terminal| terminal.fallback.is_some());
        let recoverable = (!looks_ahead).then(|| quote!(Recoverable));
        let markers = recoverable
            .into_iter()
            .chain(self.ast.trace.then(|| quote!(Traced)));
        let (shared, inline, direct) = (shared_attributes(self.rust), self.inline(), self.direct());
        let stub = self
            .tables
            .is_none()
            .then(|| quote!(#[allow(dead_code, unexpected_cfgs)]));
        quote! {
            #(#attrs)*
            #[allow(dead_code, clippy::type_complexity)]
            #vis struct #name #generics #fields #bounds;

            #shared
            #stub
            const _: () = {
                use #runtime::__private as __lr;

                #[doc(hidden)]
                #vis struct __LrValues #generics #bounds {
                    #(#stacks: __lr::Vec<#stack_types>,)*
                    grammar: ::core::marker::PhantomData<fn() -> #name #arguments>,
                }

                // The user wrote the actions' bodies, but not their signatures.
                #[allow(
                    clippy::borrowed_box, clippy::boxed_local, clippy::diverging_sub_expression,
                    clippy::large_types_passed_by_value, clippy::needless_pass_by_value, clippy::ptr_arg,
                    clippy::ref_option, clippy::too_many_arguments, clippy::trivially_copy_pass_by_ref,
                    clippy::type_complexity, clippy::unnecessary_box_returns, clippy::unnecessary_wraps,
                    clippy::vec_box, clippy::fn_params_excessive_bools, clippy::missing_const_for_fn,
                    clippy::option_option, clippy::result_large_err
                )]
                impl #parameters #name #arguments #bounds {
                    #functions
                    #actions
                    #reductions
                    #takers

                    #[inline]
                    fn __values() -> #values {
                        __LrValues { #(#stacks: __lr::Vec::new(),)* grammar: ::core::marker::PhantomData }
                    }
                }

                impl #parameters #runtime::Grammar for #name #arguments #bounds {
                    type Token = #token;
                    type Context = #context;
                    type ActionError = #error;
                    type Position = #position;
                    type Values = #values;
                    const SPANS: bool = #spans;
                    const LOOKS_AHEAD: bool = #looks_ahead;
                    const FALLS_BACK: bool = #falls_back;

                    #[inline(always)]
                    fn tables(_: &Self::Values) -> &'static __lr::Tables {
                        #tables
                    }

                    #inline
                    fn reduce(__v: &mut Self::Values, __rule: usize, __s: __lr::Spans<'_, Self::Position>, __c: &mut Self::Context)
                        -> ::core::result::Result<__lr::Reduced, __lr::Failure<Self::ActionError, Self::Position>>
                    {
                        #reduce
                    }

                    #direct
                    #token_functions
                    #recovery_functions
                }

                #starts
                #(impl #parameters #runtime::#markers for #name #arguments #bounds {})*
            };
        }
    }

    /// The public functions, and the impls of `Start`.
    fn starts(&self, token: &TokenStream) -> (TokenStream, TokenStream) {
        let (grammar, runtime) = (&self.compiled.grammar, &self.runtime);
        let Header {
            visibility: vis,
            name,
            bounds,
            ..
        } = self.header;
        let Generics {
            parameters,
            arguments,
            ..
        } = &self.generics;
        let (position, error) = (self.position(), self.error_type());
        let ty = self.context_parameter();
        let (borrow, lifetime, parameter, argument) = match &self.rust.context {
            Some(_) => (
                quote!(<'__ctx>),
                quote!('__ctx),
                quote!(context: &'__ctx mut #ty),
                quote!(context),
            ),
            None => (
                TokenStream::new(),
                quote!('static),
                TokenStream::new(),
                quote!(__lr::no_context()),
            ),
        };
        let context = self
            .rust
            .context
            .as_ref()
            .map(|_| quote!(context: &mut #ty));
        let (mut functions, mut impls) = (TokenStream::new(), TokenStream::new());
        // A stub has a start even if the grammar has none, so that its callers compile.
        for index in 0..grammar.starts.len().max(1) {
            let start = grammar
                .starts
                .get(index)
                .map(|&start| &grammar.nonterminals[start]);
            let rule = start.map_or("", |start| start.name.trim_start_matches("r#"));
            let ty = start.and_then(|start| start.ty);
            let output = self.type_or_unit(ty);
            let take = ty
                .map(stack)
                .map(|stack| quote!(__lr::pop(&mut __v.#stack)));
            let plain = (index == 0).then(|| (format_ident!("parse"), format_ident!("parser")));
            let named = (start.is_some() && !self.ast.starts.is_empty()).then(|| {
                (
                    format_ident!("parse_{rule}"),
                    format_ident!("{rule}_parser"),
                )
            });
            let index = number(index);
            let parse_doc = format!(
                "Parses `tokens` as `{rule}`.\n\n# Errors\n\nIt stops at the first error in the input."
            );
            let parser_doc = format!(
                "A parser for `{rule}`: to push tokens to, to set limits on, or to recover from errors."
            );
            for (parse, parser) in plain.into_iter().chain(named) {
                functions.extend(quote! {
                    #[doc = #parse_doc]
                    #[allow(dead_code, non_snake_case)]
                    #vis fn #parse<__Item: #runtime::Input<#token, #position>>(
                        tokens: impl ::core::iter::IntoIterator<Item = __Item>,
                        #context
                    ) -> ::core::result::Result<#output, #runtime::Error<__Item::Error, #error, #position>> {
                        __lr::parser::<Self, #index>(Self::__values(), #argument).parse(tokens)
                    }

                    #[doc = #parser_doc]
                    #[allow(dead_code, non_snake_case)]
                    #[inline]
                    #vis fn #parser #borrow(#parameter) -> #runtime::Parser<#lifetime, Self, #index> {
                        __lr::parser(Self::__values(), #argument)
                    }
                });
            }
            impls.extend(quote! {
                impl #parameters #runtime::Start<#index> for #name #arguments #bounds {
                    type Output = #output;

                    #[inline]
                    fn output(__v: &mut Self::Values) -> Self::Output {
                        #take
                    }
                }
            });
        }
        (functions, impls)
    }
}
