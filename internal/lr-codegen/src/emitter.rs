//! What every part of the output is written from.
//!
//! The output must compile whatever names are in scope and whatever lints are forbidden. So it
//! names everything through `__lr`, calls no method by its name alone, and has no `allow` for a
//! lint of rustc's. Lints skip the macro's own tokens, which leaves only the user's to take care
//! of.

use lr_automata::Compiled;
use lr_automata::encode::Encoded;
use lr_grammar::ast::Ast;
use lr_grammar::index::TypeId;
use lr_syntax::{Header, Parameter, ParameterKind, Rust};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

pub struct Emitter<'a> {
    pub ast: &'a Ast,
    pub rust: &'a Rust,
    pub header: &'a Header,
    pub compiled: &'a Compiled,
    /// Missing if the grammar has errors.
    pub tables: Option<&'a Encoded>,
    /// If it has errors, what stands for a type that they have left unknown.
    pub unknown: Option<TokenStream>,
    pub generics: Generics,
    pub runtime: TokenStream,
    /// Whether anything reads the spans of symbols.
    pub spans: bool,
    /// By [`TypeId`].
    pub types: Vec<TokenStream>,
    /// By [`ActionId`](lr_grammar::index::ActionId).
    pub action_names: Vec<Ident>,
    /// The signature of every function that calls actions. It is kept because each production needs it.
    pub calling_signature: TokenStream,
}

/// The struct's parameters, in each form that they are written in, without the angle brackets.
#[derive(Default)]
pub struct Generics {
    /// On a struct, with their defaults.
    pub declared: TokenStream,
    /// On an `impl`.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
}

impl Generics {
    pub fn new(header: &Header) -> Self {
        let mut generics = Self::default();
        for parameter in &header.parameters {
            let Parameter {
                name,
                declaration,
                default,
                ..
            } = parameter;
            generics.declared.extend(quote!(#declaration #default,));
            let mut own: Vec<_> = declaration.clone().into_iter().collect();
            if matches!(parameter.kind, ParameterKind::Lifetime) {
                // Some impls use it once, which a lint would hold against the user.
                own.iter_mut().for_each(|it| it.set_span(Span::call_site()));
            }
            generics.parameters.extend(quote!(#(#own)*,));
            generics.arguments.extend(quote!(#name,));
        }
        generics
    }
}

pub fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

/// A span for the macro's own tokens, so that lints skip them, at which errors point into the
/// user's text.
pub fn located_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The field that has the stack of a type.
pub fn stack(ty: TypeId) -> Ident {
    format_ident!("s{}", ty.0)
}

impl Emitter<'_> {
    /// Whether all of each reduction is inlined into the loop by force. Otherwise the optimizer decides
    /// for each action, which it does in far less time.
    pub fn inlines_every_step(&self) -> bool {
        const MAX_PRODUCTIONS: usize = 128;
        self.inlines() && self.compiled.grammar.productions.len() <= MAX_PRODUCTIONS
    }

    /// The user's struct.
    pub fn grammar_type(&self) -> TokenStream {
        let name = &self.header.name;
        let arguments = &self.generics.arguments;
        quote!(#name<#arguments>)
    }

    /// The struct of value stacks, which implements the driver's traits.
    pub fn stacks_type(&self) -> TokenStream {
        let arguments = &self.generics.arguments;
        quote!(__LrStacks<#arguments>)
    }

    /// `impl Trait for Type`, or with no `for` an inherent one.
    pub fn implement(&self, head: TokenStream, items: TokenStream) -> TokenStream {
        let parameters = &self.generics.parameters;
        let bounds = &self.header.bounds;
        quote!(impl<#parameters> #head #bounds { #items })
    }

    pub fn token_type(&self) -> TokenStream {
        match self.ast.lexer {
            Some(_) => quote!(__lr::Infallible),
            None => (self.rust.token_type.clone())
                .or(self.unknown.clone())
                .unwrap_or_else(|| quote!(())),
        }
    }

    pub fn position_type(&self) -> TokenStream {
        (self.rust.position.clone()).unwrap_or_else(|| quote!(__lr::usize))
    }

    pub fn span_type(&self) -> TokenStream {
        let (runtime, position) = (&self.runtime, self.position_type());
        quote!(#runtime::Span<#position>)
    }

    pub fn error_type(&self) -> TokenStream {
        (self.rust.error.clone()).unwrap_or_else(|| quote!(__lr::Infallible))
    }

    /// One of the types of `Grammar`. As written, a `dyn` behind `&mut` would get another lifetime.
    pub fn associated(&self, name: &str) -> TokenStream {
        let name = format_ident!("{name}");
        let grammar = self.grammar_type();
        let runtime = &self.runtime;
        quote!(<#grammar as #runtime::Grammar>::#name)
    }

    pub fn has_conflicts(&self) -> bool {
        self.tables.is_some_and(|tables| tables.has_conflicts)
    }

    /// The runtime's type that decides what the parser does at a conflict.
    pub fn strategy(&self) -> TokenStream {
        match self.has_conflicts() {
            true => quote!(__lr::Glr),
            false => quote!(__lr::Deterministic),
        }
    }

    pub fn has_errok(&self) -> bool {
        (self.compiled.grammar.productions.iter()).any(|production| production.errok)
    }

    /// Whether the actions are inlined into the loop of `parse`, if their values are small.
    pub fn inlines(&self) -> bool {
        self.tables.is_some_and(|tables| tables.inlines)
    }

    /// Puts a function into that loop. Debug builds would only grow by it.
    pub fn inline(&self) -> TokenStream {
        if self.inlines() {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline])
        }
    }
}
