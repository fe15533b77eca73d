//! Writes the functions that make a small grammar faster, by calling the driver's steps with
//! constants.
//!
//! Each of them overrides a default in the runtime that takes the same steps by looking in the
//! tables. In the generated code, `__d` is the driver.
//!
//! *Direct code* has a `match` on the terminal for each state. It falls back on the tables in two
//! ways. It breaks out of the block `'__read` with a token for which it has no arm, and out of
//! `'__shifted` when the current state is no longer known at compile time.

use crate::emitter::{Emitter, number};
use lr_automata::encode::direct::{Arm, Arms, Plan};
use lr_grammar::index::{Production, State};
use lr_grammar::sort;
use proc_macro2::TokenStream;
use quote::quote;

/// The most productions for which the builder of a tree is inlined into the parser's loop. Each
/// production takes the optimizer about four times as long there as one with an action does.
const MAX_INLINED_TREE_PRODUCTIONS: usize = 24;

/// In a larger grammar, the most productions that get a function of their own in the builder of a
/// tree. The shortest are chosen, since they are reduced most often and are the quickest to compile.
const MAX_TREE_FUNCTIONS: usize = 180;

fn state(state: State) -> TokenStream {
    let number = number(state.index());
    quote!(__lr::State(#number))
}

impl Emitter<'_> {
    /// `Actions::reduce_inlined` and `Actions::run`, if the grammar is small enough for them.
    pub fn inlined_functions(&self) -> TokenStream {
        let tables = self.tables.filter(|tables| tables.inlines);
        let reduce = tables.map(|tables| self.reduce_inlined_function(&tables.gotos));
        let run = tables.and_then(|tables| Some(self.direct(tables.direct.as_ref()?)));
        quote!(#reduce #run)
    }

    /// `HasTree::__reduce`, if the grammar is small enough for it.
    pub fn tree_arms(&self) -> TokenStream {
        if !self.inlines() {
            return TokenStream::new();
        }
        let productions = &self.compiled.grammar.productions;
        let count = productions.len();
        let mut by_length: Vec<_> = (0..count)
            .map(|it| (productions[it].rhs.len(), it))
            .collect();
        sort::ascending(&mut by_length);
        let keys = by_length
            .iter()
            .take(MAX_TREE_FUNCTIONS)
            .map(|it| number(it.1));
        let builder = quote!(__lr::Builder::<Self>);
        let stacks = quote!(&mut __lr::Driver::values(__d).generated);
        let body = match count <= MAX_INLINED_TREE_PRODUCTIONS {
            true => quote! {
                match __production.0 {
                    #(#keys => {
                        let __has_room = #builder::reduce_drafts(#stacks, __lr::Production(#keys));
                        #builder::finish_reduction(__d, __lr::Production(#keys), __has_room)
                    })*
                    _ => __lr::tables_disagree(),
                }
            },
            false => quote! {
                let __builder = #stacks;
                let __has_room = match __production.0 {
                    #(#keys => #builder::reduce_drafts_of::<#keys>(__builder),)*
                    _ => #builder::reduce_drafts_of_any(__builder, __production),
                };
                #builder::finish_reduction(__d, __production, __has_room)
            },
        };
        let inline = self.inline();
        quote! {
            #inline
            fn __reduce<__K, __T: __lr::Tracer>(
                __d: &mut __lr::Driver<'_, '_, __lr::Builder<Self>, __K, __T>,
                __production: __lr::Production,
            ) -> __lr::Result<(), __lr::Stop<__lr::Builder<Self>>> {
                #body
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
        let known = match known.map(state) {
            Some(state) => quote!(__lr::Some(#state)),
            None => quote!(__lr::None),
        };
        let (key, reduction) = (
            number(production.index()),
            self.reduction_constant(production),
        );
        quote!(__lr::Driver::finish_reduction(__d, __lr::Production(#key), #reduction, #known))
    }

    fn reduction_constant(&self, production: Production) -> TokenStream {
        let info = &self.compiled.grammar.productions[production];
        let [length, lhs] = [info.rhs.len(), info.lhs.index()].map(number);
        quote!(__lr::Reduction { length: #length, lhs: __lr::Nonterminal(#lhs) })
    }

    /// Returns `Actions::reduce_inlined`, which has an arm for each production. In a larger
    /// grammar, the arms share the code that moves the states.
    fn reduce_inlined_function(&self, gotos: &[Option<State>]) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let productions = Production::up_to(grammar.productions.len());
        let arms = productions.filter(|&it| !grammar.accepts(it)).map(|it| {
            let key = number(it.index());
            let evaluate = self.evaluate(it);
            let rest = match self.inlines_every_step() {
                true => self.goto(it, gotos[grammar.productions[it].lhs.index()]),
                false => self.reduction_constant(it),
            };
            quote!(#key => { #evaluate #rest })
        });
        let mut body = quote!(match __production.0 { #(#arms)* _ => __lr::tables_disagree() });
        if !self.inlines_every_step() {
            body = quote! {
                let __reduction = #body;
                __lr::Driver::finish_reduction(__d, __production, __reduction, __lr::None)
            };
        }
        let inline = self.inline();
        let user = self.grammar_type();
        quote! {
            #inline
            fn reduce_inlined<__K, __T: __lr::Tracer>(
                __d: &mut __lr::Driver<'_, '_, Self, __K, __T>,
                __production: __lr::Production,
            ) -> __lr::Result<(), __lr::Stop<Self>> {
                if !<#user>::__VALUES_ARE_SMALL {
                    return __lr::Driver::reduce(__d, __production);
                }
                #body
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

    /// Returns code that reads a token and branches on its terminal. Every arm ends in a `break` or
    /// a `return`.
    fn read(&self, read: &Arms) -> TokenStream {
        let arms = read.iter().map(|arm| self.arm(arm));
        quote! {
            let __lr::Some(__lexeme) = __S::next(__source, __d) else {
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
                if !<#user>::__VALUES_ARE_SMALL {
                    return __lr::Driver::run(__d, __source);
                }
                loop {
                    '__shifted: {
                        let __lexeme = '__read: {
                            match __lr::Driver::top(__d).state.0 { #(#roots)* _ => { #elsewhere } }
                        };
                        __lr::Driver::take::<__S>(__d, __lexeme)?;
                    }
                    __lr::Driver::reduce_by_default::<true>(__d)?;
                }
            }
        }
    }
}
