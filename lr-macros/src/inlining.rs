//! The functions by which a small grammar calls the driver's steps with constants, for speed.
//!
//! Each of them replaces a default in the runtime that takes the same steps by looking in the tables.
//! In the generated code, `__d` is the driver. Direct code breaks out of the block `'__read` with a
//! token that it has no arm for, and out of `'__shifted` once it no longer knows the state.

use crate::emitter::{Emitter, number};
use lr_generator::encode::direct::{Arm, Arms, Plan};
use lr_generator::index::{Production, State};
use proc_macro2::TokenStream;
use quote::quote;

/// The most productions for which the builder of a tree gets an arm each. The optimizer takes long
/// over each of those arms, and its time grows much faster than their number.
const TREE_ARMS: usize = 24;

fn state(state: State) -> TokenStream {
    let number = number(state.index());
    quote!(__lr::State(#number))
}

impl Emitter<'_> {
    /// `Actions::reduce_inlined` and `Actions::run`, if the grammar is small enough for them.
    pub fn inlined_functions(&self) -> TokenStream {
        let tables = self.tables.filter(|tables| tables.inlines);
        let reduce = tables.map(|tables| self.reduce_arms(&tables.gotos));
        let run = tables.and_then(|tables| Some(self.direct(tables.direct.as_ref()?)));
        quote!(#reduce #run)
    }

    /// `HasTree::__with_constant`, if the grammar is small enough for it.
    pub fn constant_arms(&self) -> TokenStream {
        if !self.inlines() || self.compiled.grammar.productions.len() > TREE_ARMS {
            return TokenStream::new();
        }
        let keys = (0..self.compiled.grammar.productions.len()).map(number);
        let inline = self.inline();
        quote! {
            #inline
            fn __with_constant<__R>(
                __production: __lr::Production,
                __work: impl __lr::FnOnce(__lr::Production) -> __R,
            ) -> __R {
                match __production.0 {
                    #(#keys => __work(__lr::Production(#keys)),)*
                    _ => __lr::out_of_step(),
                }
            }
        }
    }

    /// The part of a reduction that runs the action and moves the values.
    fn evaluate(&self, production: Production) -> Option<TokenStream> {
        let function = self.reduction(production)?;
        let call = quote!({
            let __depth = __lr::Driver::top(__d).depth;
            #function(__lr::Driver::values(__d), __depth)
        });
        Some(match self.rust.error {
            Some(_) => quote!(__lr::Result::map_err(#call, __lr::Stop::Failed)?;),
            None => quote!(#call;),
        })
    }

    /// The part of a reduction that moves the states. `known` is its goto, if that is always the same.
    fn goto(&self, production: Production, known: Option<State>) -> TokenStream {
        let info = &self.compiled.grammar.productions[production];
        let [production, length, lhs] =
            [production.index(), info.rhs.len(), info.lhs.index()].map(number);
        let known = match known.map(state) {
            Some(state) => quote!(__lr::Some(#state)),
            None => quote!(__lr::None),
        };
        let shape = quote!(__lr::Reduction { length: #length, lhs: __lr::Nonterminal(#lhs) });
        quote! {
            __lr::Driver::finish_reduction(__d, __lr::Production(#production), #shape, #known)
        }
    }

    fn reduce_arms(&self, gotos: &[Option<State>]) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let productions = Production::up_to(grammar.productions.len());
        let arms = productions.filter(|&it| !grammar.accepts(it)).map(|it| {
            let key = number(it.index());
            let evaluate = self.evaluate(it);
            let goto = self.goto(it, gotos[grammar.productions[it].lhs.index()]);
            quote!(#key => { #evaluate #goto })
        });
        let inline = self.inline();
        let user = self.grammar_type();
        quote! {
            #inline
            fn reduce_inlined<__K, __T: __lr::Tracer>(
                __d: &mut __lr::Driver<'_, '_, Self, __K, __T>,
                __production: __lr::Production,
            ) -> __lr::Result<(), __lr::Stop<Self>> {
                if !<#user>::__SMALL {
                    return __lr::Driver::reduce(__d, __production);
                }
                match __production.0 { #(#arms)* _ => __lr::out_of_step() }
            }
        }
    }

    fn arm(&self, arm: &Arm) -> TokenStream {
        let key = number(arm.terminal.index());
        let next = state(arm.shift);
        let mut steps = quote!(__lr::Driver::shift(__d, #next, __lexeme)?;);
        for &(production, known) in &arm.reductions {
            steps.extend(self.evaluate(production));
            let goto = self.goto(production, known);
            steps.extend(quote!(#goto?;));
        }
        let then = match arm.then[..] {
            [] => quote!(break '__shifted),
            _ => self.read(&arm.then),
        };
        quote!(#key => { #steps #then })
    }

    /// Reads a token and branches on it. Every arm ends in a `break` or a `return`.
    fn read(&self, read: &Arms) -> TokenStream {
        let arms = read.iter().map(|arm| self.arm(arm));
        quote! {
            let __lr::Some(__lexeme) = __lr::Driver::read(__d, __source) else {
                return __lr::Ok(());
            };
            match __lexeme.terminal.0 { #(#arms)* _ => break '__read __lexeme }
        }
    }

    fn direct(&self, plan: &Plan) -> TokenStream {
        let roots = plan.roots.iter().map(|(state, read)| {
            let key = number(state.index());
            let code = self.read(read);
            quote!(#key => { #code })
        });
        let elsewhere = self.read(&Arms::new());
        let inline = self.inline();
        let user = self.grammar_type();
        quote! {
            #inline
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            fn run<__S: __lr::TokenSource<Self>, __T: __lr::Tracer>(
                __d: &mut __lr::Driver<'_, '_, Self, __S::Token, __T>,
                __source: &mut __S,
            ) -> __lr::Result<(), __lr::Stop<Self>> {
                if !<#user>::__SMALL {
                    return __lr::Driver::run(__d, __source);
                }
                loop {
                    '__shifted: {
                        let __lexeme = '__read: {
                            match __lr::Driver::top(__d).state.0 { #(#roots)* _ => { #elsewhere } }
                        };
                        __lr::Driver::reduce_and_shift::<true, _>(__d, __lexeme)?;
                    }
                    __lr::Driver::reduce_by_default::<true>(__d)?;
                }
            }
        }
    }
}
