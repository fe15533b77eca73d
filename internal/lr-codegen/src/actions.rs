//! Writes each of the user's actions as a function of its own, whose parameters are the values and
//! spans that it uses. A single function with all the actions would overflow the stack in a debug
//! build.
//!
//! The action of a group with no declared type is *deferred*. It gets no function, and is written
//! inside the action that encloses it, where the compiler can infer its type.
//!
//! The user's code is often wrapped as `if true { … } else { unreachable_value() }`. That keeps the
//! compiler from warning that the generated code after it is unreachable, if the action always
//! returns or panics.

use crate::emitter::{Emitter, located_at};
use lr_grammar::ast::{Algorithm, Ast, Use};
use lr_grammar::index::{ActionId, Code};
use lr_grammar::intern::QuickSet;
use lr_grammar::semantics::{DeferredValue, Parameter, Semantics, Signature};
use lr_grammar::sort;
use lr_syntax::{find_error_return, ident, mentions, variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// Returns the name of each action's function. It contains the name of the rule, so that backtraces
/// and profiles are readable.
pub fn names(ast: &Ast, semantics: &Semantics) -> Vec<Ident> {
    let mut owners = Vec::new();
    for rule in ast.rules.iter().filter(|rule| rule.group.is_none()) {
        owners.push((rule.name.loc, &rule.name.text));
    }
    for (symbol, _) in ast.recovers.iter().chain(&ast.inserts) {
        owners.push((symbol.loc, &symbol.text));
    }
    for (rule, ..) in &ast.merges {
        owners.push((rule.loc, &rule.text));
    }
    sort::by_key(&mut owners, |owner| owner.0);
    let name = |(number, signature): (usize, &Signature)| {
        // Locations are numbered as they are read, so an action belongs to the last name before it.
        let before = owners.partition_point(|owner| owner.0 <= signature.action.loc);
        let owner = owners[..before].last();
        let owner = owner.map(|(_, text)| text.trim_start_matches("r#"));
        // A token's alias, and `$crate`, cannot be part of an identifier.
        match owner.filter(|text| !text.starts_with(['"', '$', '%'])) {
            Some(owner) => format_ident!("__rule_{owner}_{number}"),
            None => format_ident!("__token_{number}"),
        }
    };
    semantics.actions.iter().enumerate().map(name).collect()
}

impl Emitter<'_> {
    pub fn actions(&self) -> TokenStream {
        let actions = &self.compiled.semantics.actions;
        let functions = ActionId::up_to(actions.len()).filter(|&id| !actions[id].is_deferred);
        let unfixable = self.unfixable_actions();
        let function = |id: ActionId| {
            let function = self.action(id, &actions[id]);
            // Clippy's group `correctness`, which finds outright bugs, is left on.
            let allow = self.has_code_among(&actions[id], &unfixable).then(|| {
                quote!(#[allow(
                    clippy::complexity, clippy::nursery, clippy::pedantic, clippy::perf,
                    clippy::restriction, clippy::style, clippy::suspicious
                )])
            });
            match actions[id].action.broken {
                // Compiling an action whose symbols are wrong would only add errors, but the editor
                // should still complete code inside it.
                true => quote!(__lr::editor! { #function }),
                false => quote!(#allow #function),
            }
        };
        functions.map(function).collect()
    }

    /// Returns the actions whose text clippy could not safely rewrite. In some, the span of a `$1`
    /// or `@1` covers only one of its two tokens. Others are compiled for several types, and a fix
    /// that suits one type may not suit another.
    fn unfixable_actions(&self) -> QuickSet<Code> {
        let mut unfixable = self.rust.with_bare_names.clone();
        let mut first_types = vec![None; self.rust.code.len()];
        let actions = self.compiled.semantics.actions.iter();
        for signature in actions.filter(|it| it.passes.is_none()) {
            let parameters = signature.parameters.iter().map(|it| it.ty);
            let arguments = signature.arguments.iter().map(|it| it.1);
            let types: Vec<_> = (parameters.chain(arguments).chain(signature.result)).collect();
            let code = signature.action.code;
            if *first_types[code].get_or_insert_with(|| types.clone()) != types {
                unfixable.insert(code);
            }
        }
        unfixable
    }

    /// Returns whether an action's function contains one of `codes`, either as its own body or as a
    /// deferred action.
    fn has_code_among(&self, signature: &Signature, codes: &QuickSet<Code>) -> bool {
        let actions = &self.compiled.semantics.actions;
        let mut deferred_values = signature.parameters.iter().flat_map(|it| &it.deferred);
        (signature.passes.is_none() && codes.contains(&signature.action.code))
            || deferred_values.any(|mut deferred| {
                loop {
                    match deferred {
                        DeferredValue::Optional(inner) | DeferredValue::List(inner) => {
                            deferred = inner
                        }
                        DeferredValue::Alternatives(ids) => {
                            break ids
                                .iter()
                                .any(|&id| self.has_code_among(&actions[id], codes));
                        }
                    }
                }
            })
    }

    /// Returns whether the parser must keep the span of each symbol. An action may use one. The
    /// error of a failed action has the span of its alternative, unless the bounds are kept and can
    /// give that. An ambiguity is reported with the span of the ambiguous symbol.
    pub fn tracks_spans(&self) -> bool {
        let mut actions = self.compiled.semantics.actions.iter();
        (self.rust.error.is_some() && !self.compiled.grammar.has_bounds)
            || (self.has_conflicts() && self.compiled.algorithm == Algorithm::Glr)
            || actions.any(|action| action.spans().next().is_some())
    }

    /// Returns the variable for a `$1`, `$$` or `@1`. It takes the span of its first use, so that
    /// it has the hygiene of that use.
    fn variable(&self, signature: &Signature, used: Use) -> Ident {
        let first = signature.action.find(used);
        variable(
            used,
            first.map_or(Span::call_site(), |loc| self.rust.spans[loc].1),
        )
    }

    /// Returns the pattern that binds a parameter.
    ///
    /// Its `mut` is the macro's own token, so lints skip the binding, and the action need neither
    /// change nor use it. If the user named the value and then never used it, the `mut` is left
    /// out, so that the compiler warns of the unused name.
    fn binding(&self, signature: &Signature, parameter: &Parameter) -> TokenStream {
        // Errors about the binding point at the `mut`, so it is placed at the action. If it were
        // placed at the name, the editor would show it in the name's hover.
        let mutable = quote_spanned!(located_at(self.rust.spans[signature.action.loc].0)=> mut);
        let Some(name) = &parameter.name else {
            let name = self.variable(signature, Use::Value(parameter.position));
            return quote!(#mutable #name);
        };
        let name = ident(&name.text, self.rust.spans[name.loc].0);
        let code = self.rust.code[signature.action.code].clone();
        let mutable = (parameter.optional || mentions(code, &name)).then_some(mutable);
        quote!(#mutable #name)
    }

    /// Returns the patterns that bind an action's values and spans, and the statements that run the
    /// deferred actions among those values.
    fn inputs(&self, signature: &Signature) -> (Vec<TokenStream>, TokenStream) {
        let mut patterns = Vec::new();
        let mut statements = TokenStream::new();
        for parameter in &signature.parameters {
            let binding = self.binding(signature, parameter);
            let Some(deferred) = &parameter.deferred else {
                patterns.push(binding);
                continue;
            };
            let raw = format_ident!("__raw{}", parameter.position);
            let value = self.run_deferred(deferred);
            statements.extend(quote!(let #binding = { let __raw = #raw; #value };));
            patterns.push(quote!(#raw));
        }
        patterns.extend(
            signature
                .spans()
                .map(|used| self.variable(signature, used).into_token_stream()),
        );
        (patterns, statements)
    }

    /// Returns an expression that runs deferred actions on their inputs, which are in `__raw`. It
    /// contains no closure, so that a `?` in one of them returns from the enclosing function.
    fn run_deferred(&self, deferred: &DeferredValue) -> TokenStream {
        match deferred {
            DeferredValue::Optional(inner) => {
                let inner = self.run_deferred(inner);
                quote!(match __raw { __lr::Some(__raw) => __lr::Some(#inner), __lr::None => __lr::None })
            }
            DeferredValue::List(inner) => {
                let inner = self.run_deferred(inner);
                quote!({
                    let mut __list = __lr::Vec::with_capacity(__lr::Vec::len(&__raw));
                    for __raw in __raw { let __value = #inner; __lr::Vec::push(&mut __list, __value); }
                    __list
                })
            }
            DeferredValue::Alternatives(actions) => {
                let arms = actions.iter().enumerate().map(|(number, &id)| {
                    let signature = &self.compiled.semantics.actions[id];
                    let (patterns, statements) = self.inputs(signature);
                    let body = self.body(signature, &quote!(_));
                    let mut pattern = quote!((#(#patterns,)*));
                    if actions.len() > 1 {
                        let earlier = std::iter::repeat_n(quote!(_), number);
                        pattern = quote!((#(#earlier,)* __lr::Some(#pattern), ..));
                    }
                    quote!(#pattern => { #statements if true #body else { __lr::unreachable_value() } })
                });
                let rest = (actions.len() > 1).then(|| quote!(_ => __lr::tables_disagree()));
                quote!(match __raw { #(#arms)* #rest })
            }
        }
    }

    /// Returns a block that evaluates to the action's value.
    fn body(&self, signature: &Signature, result: &TokenStream) -> TokenStream {
        if let Some(passed) = &signature.passes {
            let values = passed
                .iter()
                .map(|&at| self.variable(signature, Use::Value(at)));
            return match passed.len() {
                0 | 1 => quote!({ #(#values)* }),
                _ => quote!({ (#(#values),*) }),
            };
        }
        // A rule's parameter whose name is in lower case could be confused with a variable, so only
        // the others are replaced by types.
        let mut arguments = signature.arguments.clone();
        arguments.retain(|(name, _)| name.starts_with(char::is_uppercase));
        let body = self.fill_in(self.rust.code[signature.action.code].clone(), &arguments);
        if signature.action.find(Use::Result).is_none() {
            return body;
        }
        let name = self.variable(signature, Use::Result);
        // This declares the variable for `$$`. The compiler names a variable in its errors only if
        // the whole pattern has the user's span. It would then report a needless `mut`, so a branch
        // that never runs mutates the variable. The pattern is a tuple because otherwise the
        // compiler would suggest an initial value for the `let`, in the middle of the user's text.
        let first = signature.action.find(Use::Result);
        let dollar = first.map_or(name.span(), |loc| self.rust.spans[loc].0);
        let pattern = quote_spanned!(name.span().located_at(dollar)=> mut #name);
        let end = name
            .span()
            .located_at(self.rust.spans[signature.action.loc].1);
        let last = variable(Use::Result, end);
        quote!({
            let (#pattern,): (#result,);
            let true = true else {
                #name = __lr::unreachable_value();
                let _ = &mut #name;
                __lr::tables_disagree()
            };
            #body;
            #last
        })
    }

    fn action(&self, id: ActionId, signature: &Signature) -> TokenStream {
        let action = &signature.action;
        let borrow = signature.borrows.then(|| quote!(&));
        let types = signature.parameters.iter().map(|it| &self.types[it.ty]);
        let types = types
            .map(|ty| quote!(#borrow #ty))
            .chain(signature.spans().map(|_| self.span_type()));
        let (patterns, statements) = self.inputs(signature);
        let mut parameters: Vec<_> = patterns
            .iter()
            .zip(types)
            .map(|(name, ty)| quote!(#name: #ty))
            .collect();
        if let Some((name, _)) = &self.rust.context {
            let ty = self.associated("Context");
            parameters.push(quote!(mut #name: &mut #ty));
        }
        let mut result = self.type_or_unit(signature.result);
        let mut body = self.body(signature, &result);
        // Generated tokens are placed at the block's braces. If one had the span of the whole
        // block, the editor would show it in every hover inside the block.
        let (open, close) = self.rust.spans[action.loc];
        let here = located_at(open);
        let end = quote_spanned!(located_at(close)=> >);
        let fallible = self
            .rust
            .error
            .is_none()
            .then(|| find_error_return(&body))
            .flatten();
        if signature.result.is_none() {
            // The rule has no type, so this checks that the action gives no value.
            let check = Ident::new(
                if signature.borrows {
                    "__check_within"
                } else {
                    "__check"
                },
                here,
            );
            body = quote_spanned!(here=> {
                __lr::Untyped(if true #body else { __lr::unreachable_value() }).#check()
            });
        }
        if let Some(span) = fallible {
            let check = quote_spanned!(located_at(span)=> __lr::may_fail::<__lr::Same<#result>>());
            body = quote!({ #check; if true #body else { __lr::unreachable_value() } });
        }
        if let Some(error) = &self.rust.error {
            let value = quote!(if true #body else { __lr::unreachable_value() });
            body = quote!({ let __result: #result = #value; __lr::Ok(__result) });
            result = quote!(__lr::Result<#result, #error>);
        }
        if !statements.is_empty() {
            body = quote!({ #statements if true #body else { __lr::unreachable_value() } });
        }
        // Many rules share the tokens of one type. Wrapping it in `Same<…>`, placed at the action,
        // makes an error about the result point at this action.
        let name = &self.action_names[id];
        let function =
            quote_spanned!(here=> fn #name(#(#parameters),*) -> __lr::Same<#result #end #body);
        let inline = self.inlines().then(|| quote!(#[inline]));
        quote!(#inline #function)
    }
}
