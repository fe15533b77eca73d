//! One reduction of direct code, whose symbols are partly on the stack and partly in cells.

use super::cell;
use crate::emit::{Emitter, number};
use crate::reductions::Source;
use crate::types::stack;
use lr_core::encode::direct::Goto;
use lr_core::grammar::{Grammar, ProductionInfo, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::ops::Range;

/// The symbols that a reduction can see: so many on the stack, and then those in cells.
struct Window<'a> {
    grammar: &'a Grammar,
    symbols: Vec<Symbol>,
    stacked: usize,
    /// The cell of the first symbol that is in one.
    first_cell: usize,
}

impl Window<'_> {
    fn slot(&self, at: usize) -> TokenStream {
        let (down, held) = (
            number(self.stacked.saturating_sub(at)),
            cell((self.first_cell + at).saturating_sub(self.stacked)).1,
        );
        if at < self.stacked {
            quote!(__m.slot(#down))
        } else {
            quote!(#held)
        }
    }

    /// The slot of some symbols together. Only recovery makes up empty symbols, so here the grammar says which can be.
    fn joined(&self, range: Range<usize>) -> TokenStream {
        let first = self.slot(range.start);
        if !self.grammar.is_nullable(self.symbols[range.start]) {
            return quote!(#first.solid());
        }
        let mut joined = first;
        for at in range.start + 1..range.end {
            let next = self.slot(at);
            joined = quote!(#joined.then(#next));
            if !self.grammar.is_nullable(self.symbols[at]) {
                return quote!(#joined.solid());
            }
        }
        joined
    }
}

impl Source for Window<'_> {
    fn values(&self) -> TokenStream {
        quote!(__m.driver.values)
    }

    fn context(&self) -> TokenStream {
        quote!(&mut *__m.driver.context)
    }

    fn held(&self, at: usize) -> Option<Ident> {
        Some(cell(self.first_cell + at.checked_sub(self.stacked)?).0)
    }

    fn span(&self, range: &Range<usize>) -> TokenStream {
        let after = (range.end < self.symbols.len()).then(|| self.slot(range.end));
        let end = after.map_or(quote!(__m.end()), |after| quote!(#after.before()));
        if range.is_empty() {
            return quote!(__lr::Span { start: #end, end: #end });
        }
        let slot = self.joined(range.clone());
        quote!(#slot.to(#end))
    }

    fn failure(&self, error: TokenStream, span: TokenStream) -> TokenStream {
        quote!({ let __span = #span; __m.fail(__lr::Stop::Action(#error, __span)) })
    }
}

impl Emitter<'_> {
    /// The code of `Step::Reduce`.
    pub(super) fn reduction(
        &self,
        production: &ProductionInfo,
        cells: usize,
        goto: Goto,
    ) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let (context, length) = (production.recipe.context.len(), production.rhs.len());
        let (symbols, stacked) = (
            [&production.recipe.context[..], &production.rhs].concat(),
            length.saturating_sub(cells),
        );
        let window = Window {
            grammar,
            symbols,
            stacked: context + stacked,
            first_cell: cells.saturating_sub(length),
        };
        let ty = grammar.nonterminals[production.lhs].ty;
        let (statements, value) = self.statements(production, &window);
        if stacked == 0 {
            let (value_name, slot_name) = cell(window.first_cell);
            let ty = self.type_or_unit(ty);
            let slot = if length == 0 {
                quote!(__m.empty_slot())
            } else {
                window.joined(0..length)
            };
            return quote!(let #value_name: #ty = { #statements #value }; let #slot_name = #slot;);
        }
        let stays = production.keeps_values(grammar)
            && production.rhs[stacked..]
                .iter()
                .all(|&symbol| grammar.type_of(symbol).is_none());
        let push = ty
            .map(stack)
            .map(|stack| quote!(let __value = #value; __m.driver.values.#stack.push(__value);));
        let values = (!stays).then(|| quote!({ #statements #push }));
        let target = if let Goto::Known(code) = goto {
            code.into()
        } else {
            0
        };
        let [count, lhs, target] = [stacked, production.lhs.index(), target].map(number);
        let replace = quote!(__m.replace(#count, #lhs, #target););
        if length == 1 || !grammar.is_nullable(production.rhs[0]) {
            return quote!(#values #replace);
        }
        let slot = window.joined(0..length);
        quote!(#values let __slot = #slot; #replace __m.set_slot(__slot);)
    }
}
