//! The impl of `Generated`: the driver's steps, called with constants.
//!
//! In it, `__d` is the driver.

use crate::emitter::{Emitter, number};
use lr_core::encode::direct::{End, Path, Plan, Read};
use lr_core::index::{Production, State};
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

fn state(state: State) -> TokenStream {
    let number = number(state.index());
    quote!(__lr::State(#number))
}

/// `depth` keeps the labels of one `Read` from hiding those of one around it.
fn label(depth: usize, join: usize) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    let name = format_ident!("__join{depth}_{join}");
    quote!(#tick #name)
}

impl Emitter<'_> {
    pub fn generated_impl(&self) -> TokenStream {
        let tables = self.tables.filter(|tables| tables.inlines);
        let reduce = tables.map(|tables| self.reduce_arms(&tables.gotos));
        let run = tables.and_then(|tables| Some(self.direct(tables.direct.as_ref()?)));
        let stacks = self.stacks_type();
        self.implement(quote!(__lr::Generated for #stacks), quote!(#reduce #run))
    }

    /// `Driver::reduce`, for one production.
    fn reduce(&self, production: Production, goto: Option<State>) -> TokenStream {
        let action = self.reduction(production).map(|function| {
            let call = quote!(#function(__d.sink.0, __S::depth(&__d.stack)));
            match self.rust.error {
                Some(_) => quote!(__lr::Result::map_err(#call, __lr::Stop::Failed)?;),
                None => quote!(#call;),
            }
        });
        let info = &self.compiled.grammar.productions[production];
        let [production, length, lhs] =
            [production.index(), info.rhs.len(), info.lhs.index()].map(number);
        let goto = match goto.map(state) {
            Some(state) => quote!(__lr::Some(#state)),
            None => quote!(__lr::None),
        };
        quote! {
            #action
            __lr::Driver::goto(
                __d,
                __lr::Production(#production),
                __lr::Shape { length: #length, lhs: __lr::Nonterminal(#lhs) },
                #goto,
            )
        }
    }

    fn reduce_arms(&self, gotos: &[Option<State>]) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let productions = Production::up_to(grammar.productions.len());
        let arms = productions.filter(|&it| !grammar.accepts(it)).map(|it| {
            let key = number(it.index());
            let step = self.reduce(it, gotos[grammar.productions[it].lhs.index()]);
            quote!(#key => { #step })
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

    /// Code that always jumps away.
    fn path(&self, path: &Path, depth: usize) -> TokenStream {
        let reductions = path.reductions.iter();
        let steps = reductions.map(|&(production, goto)| self.reduce(production, goto));
        let end = match &path.end {
            End::Read(read) => self.read(read, depth + 1),
            End::Join(join) => {
                let label = label(depth, *join);
                quote!(break #label)
            }
            End::Again => quote!(continue '__root),
            End::Leave => quote!(break '__shifted),
        };
        quote!(#(#steps?;)* #end)
    }

    fn read(&self, read: &Read, depth: usize) -> TokenStream {
        let arms = read.arms.iter().map(|arm| {
            let keys = arm.terminals.iter().map(|it| number(it.index()));
            let next = state(arm.shift);
            let path = self.path(&arm.path, depth);
            quote!(#(#keys)|* => { __lr::Driver::shift(__d, #next, __terminal, __token)?; #path })
        });
        let mut code = quote! {
            let __lr::Some((__terminal, __token)) = __I::next(__source, &mut __d.stack) else {
                return __lr::Ok(());
            };
            match __terminal.0 { #(#arms)* _ => break '__read (__terminal, __token) }
        };
        for (join, (_, path)) in read.joins.iter().enumerate() {
            let label = label(depth, join);
            let path = self.path(path, depth);
            code = quote!(#label: { #code } #path);
        }
        code
    }

    fn direct(&self, plan: &Plan) -> TokenStream {
        let roots = plan.roots.iter().map(|(state, read)| {
            let key = number(state.index());
            let code = self.read(read, 0);
            quote!(#key => '__root: loop { #code },)
        });
        let elsewhere = self.read(&Read::default(), 0);
        let inline = self.inline();
        let user = self.grammar_type();
        quote! {
            #inline
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            fn run<__S: __lr::States, __I: __lr::Source<__S, Token = __lr::Lexeme<Self>>>(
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
