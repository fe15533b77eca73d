//! Writes out a grammar's direct code: the driver's loop, with its steps called with constants.
//!
//! Only optimised builds get it. A debug build would be slower to compile, and have one huge stack frame.

mod window;

use crate::emit::{Emitter, number};
use crate::tokens::taker;
use crate::types::stack;
use lr_core::encode::direct::{Arm, End, Goto, Path, STATE_CELLS, Shifts, Step, Switch};
use lr_core::index::TypeId;
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::ops::RangeInclusive;

/// So few arms are chosen by comparisons, which are predicted better than the jump that a `match` compiles to.
const COMPARED_ARMS: RangeInclusive<usize> = 4..=16;

/// A cell is two variables: the symbol's value, which is `()` if it has none, and its slot.
fn cell(cell: usize) -> (Ident, Ident) {
    (
        format_ident!("__value{cell}"),
        format_ident!("__slot{cell}"),
    )
}

/// A label is known by its cell too, so that one switch's do not hide those of a switch around it.
fn label(switch: &Switch, join: usize) -> TokenStream {
    let (tick, name) = (
        Punct::new('\'', Spacing::Joint),
        format_ident!("__join{}_{join}", switch.cell),
    );
    quote!(#tick #name)
}

/// Puts what a taker gave into a cell's value.
fn take(value: &Ident, taken: &TokenStream) -> TokenStream {
    quote!(let Some(#value) = (#taken) else { return Err(__m.fail(__lr::Stop::Unmatched)) };)
}

fn store(index: usize, ty: Option<TypeId>, code: &TokenStream) -> TokenStream {
    let (value, slot) = cell(index);
    let push = ty
        .map(stack)
        .map(|stack| quote!(__m.driver.values.#stack.push(#value);));
    quote!(#push __m.store(#slot, #code)?;)
}

impl Emitter<'_> {
    fn steps(&self, steps: &[Step]) -> TokenStream {
        let mut code = TokenStream::new();
        for step in steps {
            code.extend(match *step {
                Step::Shift { cell: index, token } => {
                    let (value, slot) = cell(index);
                    let take = match token.map(|token| taker(token.index())) {
                        Some(taker) => take(&value, &quote!(Self::#taker(__token))),
                        None => quote!(let #value = { let __dropped = __token; };),
                    };
                    quote!(let #slot = __m.token_slot(); #take)
                }
                Step::Reduce {
                    production,
                    cells,
                    goto,
                } => self.reduction(&self.compiled.grammar.productions[production], cells, goto),
                Step::Store {
                    cell,
                    ty,
                    goto: Goto::Known(code),
                } => store(cell, ty, &number(code.into()).into_token_stream()),
                Step::Store {
                    cell,
                    ty,
                    goto: Goto::On(lhs),
                } => {
                    let lhs = number(lhs.index());
                    store(cell, ty, &quote!(__m.goto(#lhs)))
                }
                Step::NeedRoom(cells) => {
                    let cells = number(cells);
                    quote!(__m.need_room(#cells)?;)
                }
            });
        }
        code
    }

    /// Code that always jumps away.
    fn path(&self, path: &Path, within: &Switch) -> TokenStream {
        let mut code = self.steps(&path.steps);
        code.extend(match &path.end {
            End::Tables { held: false, eager: false } => quote!(continue '__read),
            End::Tables { held: false, eager: true } => quote!(break '__shifted),
            End::Tables { held: true, eager: false } => quote!(__code = __m.action(); break '__reduced),
            End::Tables { held: true, eager: true } => quote!(__code = __m.code(); break '__reduced),
            End::Again => quote!(continue '__state),
            End::Join(join) => {
                let (label, (value, slot)) = (label(within, *join), cell(within.cell));
                quote!(break #label (#value, #slot))
            }
            End::Read(switch, stores) => {
                let stores = self.steps(stores);
                let rest = self.switch(switch, &quote!(__m.kind()), Some(&quote!(#stores break '__held __token)));
                quote!(let Some(__token) = __input.read(&mut __m) else { #stores return Err(__m.pause()) }; #rest)
            }
        });
        code
    }

    /// Branches on `key`. With no `otherwise`, each arm has one key, they ascend, and one of them matches.
    fn arms(
        &self,
        arms: &[Arm],
        within: &Switch,
        key: &TokenStream,
        otherwise: Option<&TokenStream>,
    ) -> TokenStream {
        if otherwise.is_none() && COMPARED_ARMS.contains(&arms.len()) {
            let (low, high) = arms.split_at(arms.len() / 2);
            let middle = number(high[0].0[0].into());
            let (low, high) = (
                self.arms(low, within, key, None),
                self.arms(high, within, key, None),
            );
            return quote!(if #key < #middle { #low } else { #high });
        }
        let mut code = TokenStream::new();
        for (keys, path) in arms {
            let (keys, path) = (
                keys.iter().map(|&key| number(key.into())),
                self.path(path, within),
            );
            code.extend(quote!(#(#keys)|* => { #path }));
        }
        let otherwise = otherwise
            .cloned()
            .unwrap_or_else(|| quote!(::core::unreachable!()));
        quote!(match #key { #code _ => { #otherwise } })
    }

    fn switch(
        &self,
        switch: &Switch,
        key: &TokenStream,
        otherwise: Option<&TokenStream>,
    ) -> TokenStream {
        let mut code = self.arms(&switch.arms, switch, key, otherwise);
        for (join, (_, path)) in switch.joins.iter().enumerate() {
            let (label, (value, slot), path) = (
                label(switch, join),
                cell(switch.cell),
                self.path(path, switch),
            );
            code = quote!(let (#value, #slot) = #label: { #code }; #path);
        }
        code
    }

    /// The arms that shift the token by `__code`. Tokens of one type share an arm, so the branch to it is easy.
    fn shifts(&self, all: &[Shifts]) -> TokenStream {
        let (value, code, never) = (cell(0).0, quote!(__code), quote!(::core::unreachable!()));
        let (mut valued, mut valueless) = (TokenStream::new(), never.clone());
        for Shifts { ty, tokens, fused } in all {
            let (plain, fused) = (store(0, *ty, &code), self.switch(fused, &code, None));
            let rest = quote!(if !__m.is_fused(__code) { #plain break '__shifted } __m.need_room(1)?; #fused);
            if ty.is_none() {
                valueless = quote!({ let #value = { let __dropped = __token; }; #rest });
                continue;
            }
            let (mut kinds, mut takes) = (TokenStream::new(), TokenStream::new());
            for token in tokens {
                let (kind, taker) = (number(token.index()), taker(token.index()));
                kinds.extend(quote!(| #kind));
                takes.extend(quote!(#kind => Self::#taker(__token),));
            }
            let take = take(&value, &quote!(match __m.kind() { #takes _ => #never }));
            valued.extend(quote!(#kinds => { #take #rest }));
        }
        quote!(#valued _ => #valueless)
    }

    pub fn direct(&self) -> Option<TokenStream> {
        let (plan, runtime) = (self.tables?.direct.as_ref()?, &self.runtime);
        let (mut states, cells) = (TokenStream::new(), number(STATE_CELLS));
        for (keys, path) in &plan.states.arms {
            let (state, path) = (number(keys[0].into()), self.path(path, &plan.states));
            states.extend(quote!(#state => '__state: while __m.has_room(#cells) { #path },));
        }
        let reduce = self.switch(
            &plan.reductions,
            &quote!(__code),
            Some(&quote!(return Err(__m.fail(__lr::Stop::Refused)))),
        );
        let (shifts, slot) = (self.shifts(&plan.shifts), cell(0).1);
        let settle = self.switch(&plan.eager, &quote!(__m.eager_rule()), None);
        Some(quote! {
            #[cfg(not(debug_assertions))]
            #[inline(always)]
            #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
            fn run<__Item: #runtime::Input<Self::Token, Self::Position>>(
                mut __m: __lr::Machine<'_, '_, Self, impl #runtime::Tracer>,
                mut __input: __lr::Reader<'_, impl ::core::iter::Iterator<Item = __Item>, __Item::Error, Self::Position>,
            ) -> ::core::result::Result<::core::convert::Infallible, __lr::Stopped> {
                use ::core::{option::Option::Some, result::Result::Err};
                '__read: loop {
                    '__shifted: {
                        let __token = '__held: {
                            match __m.top() { #states _ => {} }
                            let Some(__token) = __input.read(&mut __m) else { return Err(__m.pause()) };
                            __token
                        };
                        let mut __code = __m.action();
                        if !__m.is_shift(__code) {
                            __m.hold();
                            loop {
                                '__reduced: { #reduce }
                                if __m.is_shift(__code) { break }
                            }
                        }
                        let #slot = __m.token_slot();
                        match __m.kind() { #shifts }
                    }
                    while __m.is_eager() {
                        '__shifted: { #settle }
                    }
                }
            }
        })
    }
}
