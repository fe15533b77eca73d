//! The [`Emitter`], and the small pieces of code that every part of the output needs.
//!
//! The output must compile whatever names are in scope and whatever lints are forbidden. So it
//! names everything through `__lr`, which is the runtime's hidden module, and calls methods by
//! their full paths. It has no `allow` for a lint of rustc, since a `forbid` would make that an
//! error. None is needed for the macro's own tokens, because lints skip them.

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
    /// The encoded tables, or `None` if the grammar has errors.
    pub tables: Option<&'a Encoded>,
    /// The type that stands for any type which the grammar's errors have left unknown.
    pub unknown: Option<TokenStream>,
    pub generics: Generics,
    /// The path of `lr-runtime`.
    pub runtime: TokenStream,
    /// Whether anything reads the spans of symbols.
    pub spans: bool,
    /// The tokens of each type, indexed by [`TypeId`].
    pub types: Vec<TokenStream>,
    /// The name of each action's function, indexed by [`ActionId`](lr_grammar::index::ActionId).
    pub action_names: Vec<Ident>,
    /// The signature of every function that calls actions. It is kept because each production needs it.
    pub calling_signature: TokenStream,
}

/// The struct's generic parameters in the three forms that Rust needs, without the angle brackets.
#[derive(Default)]
pub struct Generics {
    /// As they are declared on a struct, with their bounds and defaults.
    pub declared: TokenStream,
    /// As they are declared on an `impl`, with their bounds only.
    pub parameters: TokenStream,
    /// As they are passed to a type, by their names only.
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
                // Some impls use a lifetime only once. With the user's span, the lint
                // `single_use_lifetimes` would report that.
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

/// Returns a span for the macro's own tokens. Lints skip it, but an error in it points at `span` in
/// the user's text.
pub fn located_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// Returns the name of the field that holds the value stack of a type.
pub fn stack(ty: TypeId) -> Ident {
    format_ident!("s{}", ty.0)
}

impl Emitter<'_> {
    /// Returns whether each reduction, with its action and its goto, is forced inline into the
    /// driver's loop. Otherwise the optimiser decides for each action, which takes far less time to
    /// compile.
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

    /// Returns an `impl` block with the struct's generics. `head` is either `Trait for Type` or
    /// just `Type`.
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

    /// Returns the path of an associated type of `Grammar`. Signatures use it in place of the type
    /// as the user wrote it, because a `dyn Trait` would get another default lifetime behind a
    /// `&mut`.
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

    /// Returns whether the grammar is small enough for its actions to be inlined into the driver's
    /// loop. The generated constant `__VALUES_ARE_SMALL` then says whether its values are small enough too.
    pub fn inlines(&self) -> bool {
        self.tables.is_some_and(|tables| tables.inlines)
    }

    /// Returns the attribute for a function that belongs in the driver's loop. Inlining is not
    /// forced in a debug build, where it would only make the code larger.
    pub fn inline(&self) -> TokenStream {
        if self.inlines() {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline])
        }
    }
}
