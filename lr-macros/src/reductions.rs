//! The code between the driver and the actions: it pops values, calls actions, and pushes the result.

use crate::actions;
use crate::emit::{Emitter, number};
use crate::types::stack;
use lr_core::ast::Use;
use lr_core::encode::symbol_code;
use lr_core::grammar::{Grammar, ProductionInfo};
use lr_core::semantics::{Call, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::ops::Range;

/// How many productions of a big grammar share a function. A function for each compiles slowly, and one for
/// all has a huge frame in debug builds.
const CHUNK: usize = 32;

fn slot(slot: usize) -> Ident {
    format_ident!("__{slot}")
}

fn result(call: usize) -> Ident {
    format_ident!("__r{call}")
}

/// Where a production's code finds what it needs. Its symbols count from the first of the recipe's context.
pub trait Source {
    /// The struct of value stacks.
    fn values(&self) -> TokenStream;

    fn context(&self) -> TokenStream;

    /// The variable that has a symbol's value, if that is not on its stack.
    fn held(&self, at: usize) -> Option<Ident>;

    fn span(&self, symbols: &Range<usize>) -> TokenStream;

    /// What to return in `Err` when an action fails.
    fn failure(&self, error: TokenStream, span: TokenStream) -> TokenStream;
}

/// So many symbols on the stack, as the functions of `Grammar` see them.
struct Stacked(usize);

impl Source for Stacked {
    fn values(&self) -> TokenStream {
        quote!(__v)
    }

    fn context(&self) -> TokenStream {
        quote!(__c)
    }

    fn held(&self, _: usize) -> Option<Ident> {
        None
    }

    fn span(&self, symbols: &Range<usize>) -> TokenStream {
        let (from, to) = (number(self.0 - symbols.start), number(self.0 - symbols.end));
        quote!(__s.of(#from, #to))
    }

    fn failure(&self, error: TokenStream, span: TokenStream) -> TokenStream {
        quote!((#error, #span))
    }
}

impl Emitter<'_> {
    fn value(&self, value: &Value) -> TokenStream {
        match value {
            Value::Slot(at) => quote::ToTokens::into_token_stream(slot(*at)),
            Value::Call(call) => quote::ToTokens::into_token_stream(result(*call)),
            Value::None => quote!(::core::option::Option::None),
            Value::Some(inner) => {
                let inner = self.value(inner);
                quote!(::core::option::Option::Some(#inner))
            }
            Value::EmptyList => quote!(__lr::Vec::new()),
            Value::Push(list, element) => {
                let (list, element) = (self.value(list), self.value(element));
                quote!(__lr::pushed(#list, #element))
            }
            Value::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.value(field));
                quote!((#(#fields,)*))
            }
            Value::Checked(inner, ty, loc) => {
                // If the types differ, the compiler's error points at the symbol.
                let (inner, ty) = (self.value(inner), &self.types[*ty]);
                let name = quote_spanned!(self.rust.spans[*loc].0=> __default);
                quote!({ let #name = #inner; let __checked: #ty = #name; __checked })
            }
        }
    }

    fn call(&self, call: &Call, source: &dyn Source) -> TokenStream {
        let signature = &self.compiled.semantics.actions[call.action];
        let mut arguments: Vec<_> = call
            .arguments
            .iter()
            .map(|value| match value {
                Value::Tuple(_) if signature.borrows => quote!(&()),
                _ => self.value(value),
            })
            .collect();
        for used in actions::spans(signature) {
            arguments.push(source.span(if let Use::Span(at) = used {
                &call.positions[at]
            } else {
                &call.whole
            }));
        }
        arguments.extend(self.rust.context.as_ref().map(|_| source.context()));
        let name = actions::name(call.action);
        let called = quote!(Self::#name(#(#arguments),*));
        if self.rust.error.is_none() {
            return called;
        }
        let (result, failure) = (
            quote!(::core::result::Result),
            source.failure(quote!(__error), source.span(&call.whole)),
        );
        quote!(match #called { #result::Ok(__value) => __value, #result::Err(__error) => return #result::Err(#failure) })
    }

    /// The statements that run a production's actions, and the expression for its value if it has one.
    pub fn statements(
        &self,
        production: &ProductionInfo,
        source: &dyn Source,
    ) -> (TokenStream, Option<TokenStream>) {
        let (grammar, recipe) = (&self.compiled.grammar, &production.recipe);
        let (mut statements, values) = (TokenStream::new(), source.values());
        for (at, &symbol) in production.rhs.iter().enumerate().rev() {
            if let Some(ty) = grammar.type_of(symbol) {
                let (slot, stack) = (slot(at), stack(ty));
                statements.extend(match source.held(at) {
                    Some(held) => quote!(let #slot = #held;),
                    None => quote!(let #slot = __lr::pop(&mut #values.#stack);),
                });
            }
        }
        for (at, &symbol) in recipe.context.iter().enumerate() {
            let borrowed = recipe.calls[0]
                .arguments
                .iter()
                .any(|value| matches!(value, Value::Slot(slot) if *slot == at));
            if let Some(ty) = grammar.type_of(symbol).filter(|_| borrowed) {
                let above = recipe.context[at + 1..]
                    .iter()
                    .filter(|&&later| grammar.type_of(later) == Some(ty))
                    .count();
                let (slot, stack, above) = (slot(at), stack(ty), number(above));
                statements.extend(quote!(let #slot = __lr::peek(&#values.#stack, #above);));
            }
        }
        for (at, call) in recipe.calls.iter().enumerate() {
            let (result, call) = (result(at), self.call(call, source));
            statements.extend(quote!(let #result = #call;));
        }
        let value = grammar.nonterminals[production.lhs]
            .ty
            .and(recipe.value.as_ref());
        (statements, value.map(|value| self.value(value)))
    }

    /// The statements of a production whose symbols are all on the stack, and whose own goes there.
    fn on_stacks(&self, production: &ProductionInfo) -> TokenStream {
        let source = Stacked(production.recipe.context.len() + production.rhs.len());
        let (statements, value) = self.statements(production, &source);
        let Some((ty, value)) = self.compiled.grammar.nonterminals[production.lhs]
            .ty
            .zip(value)
        else {
            return statements;
        };
        let stack = stack(ty);
        quote!(#statements __v.#stack.push(#value);)
    }

    /// The functions that hold the productions' statements, and the body of `Grammar::reduce`.
    pub fn reductions(&self) -> (TokenStream, TokenStream) {
        let grammar = &self.compiled.grammar;
        let (values, position, context, error) = (
            self.values_type(),
            self.position(),
            self.context_parameter(),
            self.error_type(),
        );
        let parameters = quote!(__v: &mut #values, __rule: usize, __s: __lr::Spans<'_, #position>, __c: &mut #context);
        // Most grammars cannot fail, and a `?` for each production is slow to compile.
        let (returns, ok, check) = match self.rust.error {
            Some(_) => (
                quote!(-> ::core::result::Result<(), __lr::Failure<#error, #position>>),
                quote!(::core::result::Result::Ok(())),
                quote!(?),
            ),
            None => Default::default(),
        };
        let broken = |call: &Call| self.compiled.semantics.actions[call.action].action.broken;
        let works = |production: &ProductionInfo| {
            self.compiled.built.is_some()
                && production.lhs != Grammar::ACCEPT
                && !production.keeps_values(grammar)
                && !production.recipe.calls.iter().any(broken)
        };
        let (mut functions, mut arms) = (TokenStream::new(), TokenStream::new());
        let Some(tables) = self.tables.filter(|tables| !tables.packed) else {
            for (chunk, productions) in grammar.productions.chunks(CHUNK).enumerate() {
                let inner = (chunk * CHUNK..)
                    .zip(productions)
                    .filter(|(_, production)| works(production))
                    .map(|(rule, production)| {
                        let (rule, statements) = (number(rule), self.on_stacks(production));
                        quote!(#rule => { #statements })
                    });
                let (name, chunk) = (format_ident!("__reduce{chunk}"), number(chunk));
                functions.extend(
                    quote!(fn #name(#parameters) #returns { match __rule { #(#inner)* _ => {} } #ok }),
                );
                arms.extend(quote!(#chunk => Self::#name(__v, __rule, __s, __c) #check,));
            }
            let chunk = number(CHUNK);
            let body = quote!(match __rule / #chunk { #arms _ => {} } ::core::result::Result::Ok(Self::tables(__v).reduced(__rule)));
            return (functions, body);
        };
        let inline = self.inline();
        for (rule, production) in grammar
            .productions
            .iter()
            .enumerate()
            .skip(grammar.starts.len())
        {
            let name = format_ident!("__reduce{rule}");
            let call = works(production).then(|| {
                let statements = self.on_stacks(production);
                functions
                    .extend(quote!(#inline fn #name(#parameters) #returns { #statements #ok }));
                quote!(Self::#name(__v, __rule, __s, __c) #check;)
            });
            let target = tables.targets[production.lhs].map_or(0, usize::from);
            let [rule, length, lhs, target] =
                [rule, production.rhs.len(), production.lhs.index(), target].map(number);
            arms.extend(quote!(#rule => { #call __lr::Reduced(#length, #lhs, #target) }));
        }
        (
            functions,
            quote!(::core::result::Result::Ok(match __rule { #arms _ => ::core::unreachable!() })),
        )
    }

    /// The trait's functions that only recovery calls.
    pub fn recovery_functions(&self) -> TokenStream {
        let (grammar, semantics) = (&self.compiled.grammar, &self.compiled.semantics);
        let mut functions = TokenStream::new();
        let error_stack = grammar.terminals[grammar.error()].ty.map(stack);
        if error_stack.is_some() || !self.ast.recovers.is_empty() {
            let arms = self.stacks().into_iter().map(|ty| {
                let (number, stack) = (number(ty.index()), stack(ty));
                quote!(#number => __v.#stack.truncate(__v.#stack.len() - 1),)
            });
            functions.extend(quote!(fn discard(__v: &mut Self::Values, __stack: usize) { match __stack { #(#arms)* _ => {} } }));
        }
        if let (Some(stack), Some(ty)) = (error_stack, grammar.terminals[grammar.error()].ty) {
            let ty = &self.types[ty];
            functions.extend(
                quote!(fn shift_error(__v: &mut Self::Values, __error: &#ty) {
                    __v.#stack.push(::core::clone::Clone::clone(__error));
                }),
            );
        }
        if !semantics.supplies.is_empty() && self.tables.is_some() {
            let arms = semantics.supplies.iter().map(|&(symbol, action)| {
                let code = number(symbol_code(grammar, symbol).into());
                let call = self.call(
                    &Call {
                        action,
                        arguments: Vec::new(),
                        positions: Vec::new(),
                        whole: 0..1,
                    },
                    &Stacked(1),
                );
                match grammar.type_of(symbol).map(stack) {
                    Some(stack) => quote!(#code => __v.#stack.push(#call),),
                    None => quote!(#code => #call,),
                }
            });
            functions.extend(quote! {
                fn supply(__v: &mut Self::Values, __symbol: usize, __s: __lr::Spans<'_, Self::Position>, __c: &mut Self::Context)
                    -> ::core::result::Result<(), __lr::Failure<Self::ActionError, Self::Position>>
                {
                    match __symbol { #(#arms)* _ => {} }
                    ::core::result::Result::Ok(())
                }
            });
        }
        functions
    }
}
