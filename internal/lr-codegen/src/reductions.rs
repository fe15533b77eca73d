//! Writes the code between the driver and the actions.
//!
//! Each production gets a function that pops the values of its symbols, calls its actions and
//! pushes the result. A production that leaves the stacks as they are gets none. In these
//! functions, `__v` is the runtime's `Values`, and `__depth` is the number of symbols on the stack.

use crate::emitter::{Emitter, number, stack};
use lr_grammar::grammar::{Grammar, ProductionInfo};
use lr_grammar::index::Production;
use lr_grammar::semantics::{Bound, Call, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::ops::Range;

pub fn symbol_value(position: usize) -> Ident {
    format_ident!("__{position}")
}

fn call_result(call: usize) -> Ident {
    format_ident!("__r{call}")
}

fn name(production: Production) -> Ident {
    format_ident!("__reduce{}", production.0)
}

/// Returns an expression for the span of the symbols at `positions` among the top `count` symbols.
fn span(positions: &Range<usize>, count: usize) -> TokenStream {
    let from = number(count - positions.start);
    let to = number(count - positions.end);
    quote!(__lr::Positions::span(&__v.positions, __depth, #from, #to))
}

/// Like [`span`], but gives the bounds, which are the positions of `@L` and `@R`.
fn bounds(positions: &Range<usize>, count: usize) -> TokenStream {
    let from = number(count - positions.start);
    let to = number(count - positions.end);
    quote!(__lr::Positions::bounds(&__v.positions, __depth, #from, #to))
}

impl Emitter<'_> {
    fn value(&self, value: &Value, count: usize) -> TokenStream {
        match value {
            Value::Symbol(position) => symbol_value(*position).into_token_stream(),
            Value::Call(call) => call_result(*call).into_token_stream(),
            Value::Span(positions) => span(positions, count),
            Value::Bound(Bound::Start(at)) => {
                let bounds = bounds(&(*at..at + 1), count);
                quote!(#bounds.start)
            }
            Value::Bound(Bound::End(at)) => {
                let bounds = bounds(&(*at..at + 1), count);
                quote!(#bounds.end)
            }
            Value::Bound(_) => {
                let bounds = bounds(&(count..count), count);
                quote!(#bounds.start)
            }
            Value::None => quote!(__lr::None),
            Value::Some(inner) => {
                let inner = self.value(inner, count);
                quote!(__lr::Some(#inner))
            }
            Value::EmptyList => quote!(__lr::Vec::new()),
            Value::Push(list, element) => {
                let list = self.value(list, count);
                let element = self.value(element, count);
                quote!(__lr::pushed(#list, #element))
            }
            Value::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.value(field, count));
                quote!((#(#fields,)*))
            }
            Value::Checked(inner, ty, loc) => {
                self.checked(self.value(inner, count), *ty, self.rust.spans[*loc].0)
            }
        }
    }

    /// Returns an expression that calls an action on some of the top `count` symbols. If the action
    /// fails, the expression returns its error from the enclosing function.
    pub fn call(&self, call: &Call, count: usize) -> TokenStream {
        let signature = &self.compiled.semantics.actions[call.action];
        let mut arguments = Vec::new();
        for value in &call.arguments {
            arguments.push(match value {
                Value::Tuple(_) if signature.borrows => quote!(&()),
                _ => self.value(value, count),
            });
        }
        arguments.extend(
            signature
                .spans()
                .map(|used| span(&call.covered(used), count)),
        );
        if self.rust.context.is_some() {
            arguments.push(quote!(__v.context));
        }
        let name = &self.action_names[call.action];
        let called = quote!(Self::#name(#(#arguments),*));
        if self.rust.error.is_none() {
            return called;
        }
        let span = match self.spans {
            true => span(&call.whole, count),
            false => bounds(&call.whole, count),
        };
        quote! {
            match #called {
                __lr::Ok(__value) => __value,
                __lr::Err(__error) => return __lr::Err(__lr::action_failed(__error, #span)),
            }
        }
    }

    /// For a mid-rule action, returns statements that borrow the earlier values which it uses.
    fn borrows(&self, production: &ProductionInfo) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let context = &production.recipe.context;
        let mut statements = TokenStream::new();
        for (position, &symbol) in context.iter().enumerate() {
            let mut arguments = production.recipe.calls[0].arguments.iter();
            let used = arguments.any(|value| matches!(value, Value::Symbol(it) if *it == position));
            let Some(ty) = grammar.type_of(symbol).filter(|_| used) else {
                continue;
            };
            let later = context[position + 1..].iter();
            let above = number(later.filter(|&&it| grammar.type_of(it) == Some(ty)).count());
            let value = symbol_value(position);
            let stack = stack(ty);
            statements.extend(quote!(let #value = __lr::peek(&__v.generated.#stack, #above);));
        }
        statements
    }

    fn statements(&self, production: &ProductionInfo) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let recipe = &production.recipe;
        let mut statements = TokenStream::new();
        if production.errok {
            statements.extend(quote!(__v.generated.errok = true;));
        }
        statements.extend(self.borrows(production));
        for (position, &symbol) in production.rhs.iter().enumerate().rev() {
            if let Some(stack) = grammar.type_of(symbol).map(stack) {
                let value = symbol_value(position);
                statements.extend(quote!(let #value = __lr::pop(&mut __v.generated.#stack);));
            }
        }
        for (number, call) in recipe.calls.iter().enumerate() {
            let result = call_result(number);
            let call = self.call(call, recipe.context.len() + production.rhs.len());
            statements.extend(quote!(let #result = #call;));
        }
        if let (Some(ty), Some(value)) = (grammar.nonterminals[production.lhs].ty, &recipe.value) {
            let stack = stack(ty);
            let value = self.value(value, production.rhs.len());
            statements.extend(quote!(__lr::push(&mut __v.generated.#stack, #value);));
        }
        if self.moves_spans(production) {
            let length = number(production.rhs.len());
            statements.extend(
                quote!(__lr::Positions::reduce_span(&mut __v.positions, __depth, #length);),
            );
        }
        if self.moves_bounds(production) {
            let length = number(production.rhs.len());
            statements.extend(
                quote!(__lr::Positions::reduce_bounds(&mut __v.positions, __depth, #length);),
            );
        }
        statements
    }

    fn moves_bounds(&self, production: &ProductionInfo) -> bool {
        self.compiled.grammar.has_bounds && production.rhs.len() != 1
    }

    /// Returns whether a reduction must update the stack of positions. Usually it need not, because
    /// the result starts where the first symbol does. The exceptions are an empty production, and
    /// one whose first symbol may be empty.
    fn moves_spans(&self, production: &ProductionInfo) -> bool {
        self.spans
            && match production.rhs[..] {
                [] => true,
                [_] => false,
                [first, ..] => self.compiled.grammar.is_nullable(first),
            }
    }

    /// Returns whether a production gets a function. It does if it changes the values or the
    /// positions, and none of its actions has errors.
    fn has_function(&self, production: Production) -> bool {
        let grammar = &self.compiled.grammar;
        let info = &grammar.productions[production];
        let broken = |call: &Call| self.compiled.semantics.actions[call.action].action.broken;
        self.compiled.built.is_some()
            && info.lhs != Grammar::ACCEPT
            && (info.errok
                || !info.keeps_values(grammar)
                || self.moves_spans(info)
                || self.moves_bounds(info))
            && !info.recipe.calls.iter().any(broken)
    }

    fn productions(&self) -> impl Iterator<Item = Production> {
        Production::up_to(self.compiled.grammar.productions.len())
    }

    /// Writes the parameters and the result type of a function that calls actions. It returns a
    /// `Result` only if the grammar has an `%error`, because one for each production is slow to
    /// compile.
    pub fn write_calling_signature(&self) -> TokenStream {
        let stacks = self.stacks_type();
        let result = (self.rust.error.is_some())
            .then(|| quote!(-> __lr::Result<(), __lr::Failure<#stacks>>));
        quote!((__v: &mut __lr::Values<'_, #stacks>, __depth: __lr::usize) #result)
    }

    /// Returns a function with that signature, which runs `statements`.
    pub fn calling_function(&self, name: &Ident, statements: TokenStream) -> TokenStream {
        let signature = &self.calling_signature;
        let end = self.rust.error.is_some().then(|| quote!(__lr::Ok(())));
        quote!(fn #name #signature { #statements #end })
    }

    /// Returns a statement that calls such a function and passes its error on.
    pub fn calling(&self, function: TokenStream) -> TokenStream {
        let check = self.rust.error.is_some().then(|| quote!(?));
        quote!(#function(__v, __depth) #check;)
    }

    /// A function for each production that needs one.
    pub fn reductions(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for production in self.productions().filter(|&it| self.has_function(it)) {
            let statements = self.statements(&self.compiled.grammar.productions[production]);
            if self.inlines_every_step() {
                functions.extend(self.inline());
            }
            functions.extend(self.calling_function(&name(production), statements));
        }
        functions
    }

    /// The path of a production's function, if it has one.
    pub fn reduction(&self, production: Production) -> Option<TokenStream> {
        let user = self.grammar_type();
        let name = name(production);
        self.has_function(production)
            .then(|| quote!(<#user>::#name))
    }

    /// `Actions::reduce`. It calls through a pointer, so that no action is inlined into it.
    pub fn reduce_function(&self) -> TokenStream {
        let working = self.productions().filter(|&it| self.has_function(it));
        let (keys, names): (Vec<_>, Vec<_>) =
            working.map(|it| (number(it.index()), name(it))).unzip();
        let user = self.grammar_type();
        let signature = &self.calling_signature;
        let call = self.calling(quote!(__function));
        quote! {
            #[inline]
            fn reduce(
                __v: &mut __lr::Values<'_, Self>,
                __production: __lr::Production,
                __depth: __lr::usize,
            ) -> __lr::Result<(), __lr::Failure<Self>> {
                let __function: __lr::Option<fn #signature> = match __production.0 {
                    #(#keys => __lr::Some(<#user>::#names),)*
                    _ => __lr::None,
                };
                if let __lr::Some(__function) = __function { #call }
                __lr::Ok(())
            }
        }
    }
}
