//! The impl of `Generated`: the driver's steps, called with constants.
//!
//! In it, `__d` is the driver. Direct code leaves `'__read` with a token that it has no arm for,
//! and `'__shifted` once it no longer knows the state.

use crate::emitter::{Emitter, number};
use lr_generator::encode::direct::{Arm, Arms, Plan};
use lr_generator::index::{Production, State};
use proc_macro2::TokenStream;
use quote::quote;

fn state(state: State) -> TokenStream {
    let number = number(state.index());
    quote!(__lr::State(#number))
}

impl Emitter<'_> {
    pub fn generated_impl(&self) -> TokenStream {
        let tables = self.tables.filter(|tables| tables.inlines);
        let reduce = tables.map(|tables| self.reduce_arms(&tables.gotos));
        let run = tables.and_then(|tables| Some(self.direct(tables.direct.as_ref()?)));
        let constants = tables.and(self.compiled.grammar.tree.as_ref());
        let constants = constants.map(|_| self.constant_arms());
        let stacks = self.stacks_type();
        self.implement(
            quote!(__lr::Generated for #stacks),
            quote!(#reduce #constants #run),
        )
    }

    fn constant_arms(&self) -> TokenStream {
        let keys = (0..self.compiled.grammar.productions.len()).map(number);
        let inline = self.inline();
        quote! {
            #inline
            fn with_constant<__R>(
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

    /// The sink's part of a reduction.
    fn evaluate(&self, production: Production) -> Option<TokenStream> {
        let function = self.reduction(production)?;
        let call = quote!(#function(__d.sink.0, __S::depth(&__d.stack)));
        Some(match self.rust.error {
            Some(_) => quote!(__lr::Result::map_err(#call, __lr::Stop::Failed)?;),
            None => quote!(#call;),
        })
    }

    /// The rest of it.
    fn goto(&self, production: Production, known: Option<State>) -> TokenStream {
        let info = &self.compiled.grammar.productions[production];
        let [production, length, lhs] =
            [production.index(), info.rhs.len(), info.lhs.index()].map(number);
        let known = match known.map(state) {
            Some(state) => quote!(__lr::Some(#state)),
            None => quote!(__lr::None),
        };
        let shape = quote!(__lr::Reduction { length: #length, lhs: __lr::Nonterminal(#lhs) });
        let errok = info.errok.then(|| quote!(__d.sink.0.errok = true;));
        quote! {
            #errok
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
            fn reduce_step<__S: __lr::States>(
                __d: &mut __lr::Driver<__S, __lr::Evaluate<'_, '_, Self>>,
                __production: __lr::Production,
            ) -> __lr::Result<(), __lr::Stop<__lr::Failure<Self>>> {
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
        let mut steps = quote!(__lr::Driver::shift(__d, #next, __terminal, __token)?;);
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

    /// Code that always jumps away.
    fn read(&self, read: &Arms) -> TokenStream {
        let arms = read.iter().map(|arm| self.arm(arm));
        quote! {
            let __lr::Some((__terminal, __token)) = __I::next(__source, &mut __d.stack) else {
                return __lr::Ok(());
            };
            match __terminal.0 { #(#arms)* _ => break '__read (__terminal, __token) }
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
            fn run<__S: __lr::States, __I: __lr::Source<__S, Token: __lr::Shifted<Self>>>(
                __d: &mut __lr::Driver<__S, __lr::Evaluate<'_, '_, Self>>,
                __source: &mut __I,
            ) -> __lr::Result<(), __lr::Stop<__lr::Failure<Self>>> {
                if !<#user>::__SMALL {
                    return __lr::Driver::run(__d, __source);
                }
                loop {
                    '__shifted: {
                        let (__terminal, __token) = '__read: {
                            match __S::top(&__d.stack).0 { #(#roots)* _ => { #elsewhere } }
                        };
                        __lr::Driver::take(__d, __terminal, __token)?;
                    }
                    __lr::Driver::reduce_eagerly(__d)?;
                }
            }
        }
    }
}
