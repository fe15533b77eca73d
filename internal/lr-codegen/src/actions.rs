//! Each action as a function of its own. One function with them all would overflow debug stacks.

use crate::emitter::{Emitter, located_at};
use lr_grammar::ast::{Algorithm, Ast, Use};
use lr_grammar::index::{ActionId, Code};
use lr_grammar::intern::QuickSet;
use lr_grammar::semantics::{DeferredValue, Parameter, Semantics, Signature};
use lr_grammar::sort;
use lr_syntax::{find_error_return, ident, mentions, variable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// The name of each action's function. It has the name of the rule, for backtraces and profiles.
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
            // The group `correctness`, which finds outright bugs, is left on.
            let allow = self.has_code_among(&actions[id], &unfixable).then(|| {
                quote!(#[allow(
                    clippy::complexity, clippy::nursery, clippy::pedantic, clippy::perf,
                    clippy::restriction, clippy::style, clippy::suspicious
                )])
            });
            match actions[id].action.broken {
                // It would only add errors, but the editor should still complete inside it.
                true => quote!(__lr::editor! { #function }),
                false => quote!(#allow #function),
            }
        };
        functions.map(function).collect()
    }

    /// The actions whose text clippy could not safely rewrite. Either a span in it covers only half
    /// of a mention, or it is compiled for several types, and what suits one may not suit another.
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

    /// Whether an action's function has one of these, as its own code or as that of a group.
    fn has_code_among(&self, signature: &Signature, codes: &QuickSet<Code>) -> bool {
        let actions = &self.compiled.semantics.actions;
        let mut finishes = signature.parameters.iter().flat_map(|it| &it.deferred);
        (signature.passes.is_none() && codes.contains(&signature.action.code))
            || finishes.any(|mut finish| {
                loop {
                    match finish {
                        DeferredValue::Optional(inner) | DeferredValue::List(inner) => {
                            finish = inner
                        }
                        DeferredValue::Choices(ids) => {
                            break ids
                                .iter()
                                .any(|&id| self.has_code_among(&actions[id], codes));
                        }
                    }
                }
            })
    }

    /// Whether anything reads the spans of symbols. A failure has the span of its alternative, which
    /// the bounds can give too. An ambiguity has that of its phrase.
    pub fn tracks_spans(&self) -> bool {
        let mut actions = self.compiled.semantics.actions.iter();
        (self.rust.error.is_some() && !self.compiled.grammar.has_bounds)
            || (self.has_conflicts() && self.compiled.algorithm == Algorithm::Glr)
            || actions.any(|action| action.spans().next().is_some())
    }

    /// A variable takes the span of its first use, so that it has that use's hygiene.
    fn variable(&self, signature: &Signature, used: Use) -> Ident {
        let first = signature.action.find(used);
        variable(
            used,
            first.map_or(Span::call_site(), |loc| self.rust.spans[loc].1),
        )
    }

    /// The `mut` is the macro's own token, so lints skip the binding: it need be neither changed
    /// nor used. A name that the action has forgotten goes without, so that the compiler says so.
    fn binding(&self, signature: &Signature, parameter: &Parameter) -> TokenStream {
        // Errors about the binding point at the `mut`. At the name, it would show in the hover.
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

    /// The patterns for its values and its spans, and the statements that finish the values.
    fn inputs(&self, signature: &Signature) -> (Vec<TokenStream>, TokenStream) {
        let mut patterns = Vec::new();
        let mut statements = TokenStream::new();
        for parameter in &signature.parameters {
            let binding = self.binding(signature, parameter);
            let Some(finish) = &parameter.deferred else {
                patterns.push(binding);
                continue;
            };
            let raw = format_ident!("__raw{}", parameter.position);
            let value = self.finish(finish);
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

    /// Makes a value of `__raw`. It has no closure, so that a `?` in an action leaves the function.
    fn finish(&self, finish: &DeferredValue) -> TokenStream {
        match finish {
            DeferredValue::Optional(inner) => {
                let inner = self.finish(inner);
                quote!(match __raw { __lr::Some(__raw) => __lr::Some(#inner), __lr::None => __lr::None })
            }
            DeferredValue::List(inner) => {
                let inner = self.finish(inner);
                quote!({
                    let mut __list = __lr::Vec::with_capacity(__lr::Vec::len(&__raw));
                    for __raw in __raw { let __value = #inner; __lr::Vec::push(&mut __list, __value); }
                    __list
                })
            }
            DeferredValue::Choices(actions) => {
                let arms = actions.iter().enumerate().map(|(number, &id)| {
                    let signature = &self.compiled.semantics.actions[id];
                    let (patterns, statements) = self.inputs(signature);
                    let body = self.body(signature, &quote!(_));
                    let mut pattern = quote!((#(#patterns,)*));
                    if actions.len() > 1 {
                        let earlier = std::iter::repeat_n(quote!(_), number);
                        pattern = quote!((#(#earlier,)* __lr::Some(#pattern), ..));
                    }
                    quote!(#pattern => { #statements if true #body else { __lr::unreached() } })
                });
                let rest = (actions.len() > 1).then(|| quote!(_ => __lr::out_of_step()));
                quote!(match __raw { #(#arms)* #rest })
            }
        }
    }

    /// A block that gives the action's value.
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
        // A parameter in lower case could as well be a variable, so only the others stand for
        // types.
        let mut arguments = signature.arguments.clone();
        arguments.retain(|(name, _)| name.starts_with(char::is_uppercase));
        let body = self.fill_in(self.rust.code[signature.action.code].clone(), &arguments);
        if signature.action.find(Use::Result).is_none() {
            return body;
        }
        let name = self.variable(signature, Use::Result);
        // The compiler names a variable in its errors only if the whole pattern is the user's, and
        // code that never runs then keeps the `mut` from being reported as needless. Without the
        // tuple, it would suggest a value for the `let`, in the middle of the user's text.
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
                #name = __lr::unreached();
                let _ = &mut #name;
                __lr::out_of_step()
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
        // With the span of the whole block, a token would show in every hover inside it.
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
            // The `if` keeps what follows reachable, for the lint, where the action always returns.
            let check = Ident::new(
                if signature.borrows {
                    "__check_within"
                } else {
                    "__check"
                },
                here,
            );
            body = quote_spanned!(here=> {
                __lr::Untyped(if true #body else { __lr::unreached() }).#check()
            });
        }
        if let Some(span) = fallible {
            let check = quote_spanned!(located_at(span)=> __lr::may_fail::<__lr::Same<#result>>());
            body = quote!({ #check; if true #body else { __lr::unreached() } });
        }
        if let Some(error) = &self.rust.error {
            let value = quote!(if true #body else { __lr::unreached() });
            body = quote!({ let __result: #result = #value; __lr::Ok(__result) });
            result = quote!(__lr::Result<#result, #error>);
        }
        if !statements.is_empty() {
            body = quote!({ #statements if true #body else { __lr::unreached() } });
        }
        // Many rules share the tokens of one type, so an error about it is moved to the action.
        let name = &self.action_names[id];
        let function =
            quote_spanned!(here=> fn #name(#(#parameters),*) -> __lr::Same<#result #end #body);
        let inline = self.inlines().then(|| quote!(#[inline]));
        quote!(#inline #function)
    }
}
