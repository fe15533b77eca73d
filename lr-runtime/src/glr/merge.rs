//! Evaluates a symbol whose derivations are combined by a `%merge`.
//!
//! Each derivation is evaluated on top of the value of the one before, and the two values are then
//! merged. The derivations share their tokens and many of their nonterminals. Each of those is
//! evaluated once and set aside to be cloned, so the time is proportional to the size of the forest.
//! Only the values and positions move. The stack of states stands still until the symbol is done.

use super::forest::{ChildrenId, Derivation};
use super::graph::SymbolId;
use super::tentative::{Tentative, Waiting, lookahead_start};
use crate::core::interface::{Actions, Failure, Shiftable, Values};
use crate::core::numbering::Numbering;
use crate::core::positions::SavedPositions;
use crate::core::stack::Stack;
use crate::core::support::{peek, tables_disagree};
use alloc::vec::Vec;
use lr_tables::{Nonterminal, Tables, TypeId, count_steps};

/// The generated code for `%merge`. A grammar that has none leaves the defaults.
pub trait Merge: Actions {
    /// If this is false, a symbol with a `%merge` is as ambiguous as any other.
    const CAN_MERGE: bool = false;

    /// Sets aside a clone of the top value of a type, and returns its number among those.
    fn share(&mut self, _ty: TypeId) -> usize {
        tables_disagree()
    }

    /// Pushes a clone of a value that was set aside.
    fn push_shared(&mut self, _ty: TypeId, _number: usize) {}

    /// Drops all the values that were set aside.
    fn clear_shared(&mut self) {}

    /// Replaces the top two values with what the `%merge` of a rule makes of them.
    fn merge(_: &mut Values<'_, Self>, _: Nonterminal, _depth: usize) -> Result<(), Failure<Self>> {
        Ok(())
    }
}

/// Generated code calls this with the span of the `%merge`, so that the compiler reports a missing
/// `Clone` there, and only once.
pub fn clone_function<T: Clone>() -> fn(&T) -> T {
    T::clone
}

pub fn share<T>(stack: &[T], shared: &mut Vec<T>, clone: fn(&T) -> T) -> usize {
    shared.push(clone(peek(stack, 0)));
    shared.len() - 1
}

pub fn push_shared<T>(stack: &mut Vec<T>, shared: &[T], number: usize, clone: fn(&T) -> T) {
    stack.push(clone(&shared[number]));
}

/// A token or a nonterminal that has been evaluated and set aside.
#[derive(Clone, Copy)]
struct Evaluated<Pos> {
    value: Option<(TypeId, usize)>,
    positions: SavedPositions<Pos>,
}

/// A derivation of a symbol.
#[derive(Clone, Copy)]
struct DerivationOf {
    symbol: SymbolId,
    derivation: Derivation,
    /// Whether the value of the symbol's earlier derivations lies below it.
    is_later: bool,
}

enum MergeTask {
    Begin(DerivationOf),
    Push(ChildrenId),
    End(DerivationOf),
    /// Sets the top symbol aside under this number.
    Share(Nonterminal, usize),
}

/// A nonterminal and its extent. Stacks in different states make different symbols for one of these.
type Coverage = (Nonterminal, usize, u32, u32);

struct Merger<'a, 'ctx, G: Merge, Token> {
    tables: &'static Tables,
    values: &'a mut Values<'ctx, G>,
    tentative: &'a Tentative,
    waiting: &'a mut [Waiting<Token, G::Position>],
    /// The depth of the real stack when the graph began.
    first_depth: usize,
    /// The depth of the real stack below the symbol.
    base_depth: usize,
    /// The type of each symbol above that depth which has been given its value and position.
    pushed: Vec<Option<TypeId>>,
    tasks: Vec<MergeTask>,
    /// The symbols that were taken off the real stack, with the highest first.
    from_stack: Vec<Evaluated<G::Position>>,
    first_token: u32,
    tokens: Vec<Evaluated<G::Position>>,
    /// Numbers each [`Coverage`] that has been met, as an index into `nonterminals`.
    coverages: Numbering,
    nonterminals: Vec<Option<Evaluated<G::Position>>>,
}

/// Replaces the values and positions that a symbol covers with its own. If the value of a token
/// cannot be made, the values are put back as they were, so that recovery can go on.
pub fn evaluate_merged<G: Merge, Token: Shiftable<G>>(
    values: &mut Values<'_, G>,
    stack: &Stack,
    tentative: &Tentative,
    waiting: &mut [Waiting<Token, G::Position>],
    symbol: SymbolId,
    first_depth: usize,
) -> Result<(), Failure<G>> {
    let (on_stack, tokens) = tentative.extent(symbol, first_depth);
    let mut merger = Merger {
        tables: values.generated.tables(),
        values,
        tentative,
        waiting,
        first_depth,
        base_depth: stack.top.depth,
        pushed: Vec::new(),
        tasks: Vec::new(),
        from_stack: Vec::new(),
        first_token: tokens.start,
        tokens: Vec::new(),
        coverages: Numbering::default(),
        nonterminals: Vec::new(),
    };
    (0..on_stack).for_each(|_| merger.take_from_stack(stack));
    let result = merger.run(symbol);
    merger.values.generated.clear_shared();
    result
}

impl<G: Merge, Token: Shiftable<G>> Merger<'_, '_, G, Token> {
    fn depth(&self) -> usize {
        self.base_depth + self.pushed.len()
    }

    /// Sets aside a copy of the top symbol.
    fn share(&mut self, ty: Option<TypeId>) -> Evaluated<G::Position> {
        Evaluated {
            value: ty.map(|ty| (ty, self.values.generated.share(ty))),
            positions: self.values.positions.save(self.depth()),
        }
    }

    fn push_shared(&mut self, Evaluated { value, positions }: Evaluated<G::Position>) {
        if let Some((ty, number)) = value {
            self.values.generated.push_shared(ty, number);
        }
        self.values.positions.push_saved(self.depth(), positions);
        self.pushed.push(value.map(|(ty, _)| ty));
    }

    /// Drops the value of the top symbol, and moves the position back to before it.
    fn discard(&mut self, ty: Option<TypeId>) {
        if let Some(ty) = ty {
            self.values.generated.discard(ty);
        }
        self.values.positions.rewind_end(self.depth());
    }

    fn take_from_stack(&mut self, stack: &Stack) {
        let state = stack.state(self.base_depth);
        let ty = self.tables.state_types.get(state.index());
        let evaluated = self.share(ty);
        self.from_stack.push(evaluated);
        self.discard(ty);
        self.base_depth -= 1;
    }

    /// Drops all that has been evaluated, and puts back the symbols of the real stack.
    fn restore_stack(&mut self) {
        while let Some(&ty) = self.pushed.last() {
            self.discard(ty);
            self.pushed.pop();
        }
        while let Some(evaluated) = self.from_stack.pop() {
            self.push_shared(evaluated);
        }
    }

    /// A token's value is made when the first derivation comes to it, since it may depend on what
    /// the actions before it have done to the context.
    fn push_token(&mut self, at: u32) -> Result<(), Failure<G>> {
        if let Some(&evaluated) = self.tokens.get((at - self.first_token) as usize) {
            self.push_shared(evaluated);
            return Ok(());
        }
        let depth = self.depth();
        let waiting = &mut self.waiting[at as usize];
        let (terminal, span) = (waiting.terminal, waiting.span);
        self.values.set_lookahead(Some(span.start));
        (waiting.token.take())
            .shift(self.values, terminal, span, depth)
            .inspect_err(|_| self.restore_stack())?;
        let ty = self.tables.terminal_types.get(terminal.index());
        self.pushed.push(ty);
        let evaluated = self.share(ty);
        self.tokens.push(evaluated);
        Ok(())
    }

    fn coverage(&self, symbol: SymbolId) -> Coverage {
        let (on_stack, tokens) = self.tentative.extent(symbol, self.first_depth);
        let lhs = self.tentative.forest.symbols[symbol].lhs;
        (lhs, on_stack, tokens.start, tokens.end)
    }

    fn run(&mut self, root: SymbolId) -> Result<(), Failure<G>> {
        let Tentative { graph, forest, .. } = self.tentative;
        self.push_nonterminal(root);
        while let Some(task) = self.tasks.pop() {
            count_steps(1);
            match task {
                MergeTask::Begin(step) => self.begin(step),
                MergeTask::Push(children) => {
                    let (edge, rest) = forest.split(children);
                    self.tasks.extend(rest.map(MergeTask::Push));
                    let edge = graph.edges[edge];
                    match edge.symbol {
                        Some(symbol) => self.push_nonterminal(symbol),
                        None => self.push_token(graph.level_of(edge.below))?,
                    }
                }
                MergeTask::End(step) => self.end(step)?,
                MergeTask::Share(lhs, number) => {
                    let ty = self.tables.nonterminal_types.get(lhs.index());
                    self.nonterminals[number] = Some(self.share(ty));
                }
            }
        }
        Ok(())
    }

    fn push_nonterminal(&mut self, symbol: SymbolId) {
        let (lhs, on_stack, start, end) = self.coverage(symbol);
        // At most one of `start` and `on_stack` is not 0, so their difference says where it begins.
        let first = (u64::from(start).wrapping_sub(on_stack as u64)) << 16 | u64::from(lhs.0);
        let number = self.coverages.find_or_add(first, end).unwrap_or_else(|| {
            self.nonterminals.push(None);
            self.nonterminals.len() - 1
        });
        if let Some(evaluated) = self.nonterminals[number] {
            return self.push_shared(evaluated);
        }
        // An empty symbol is not shared, because it may be a mid-rule action that one derivation
        // has twice, and then it must run twice.
        if on_stack > 0 || start < end {
            self.tasks.push(MergeTask::Share(lhs, number));
        }
        let most = match self.tables.merged.contains(lhs) {
            true => usize::MAX,
            false => 1,
        };
        let first = self.tasks.len();
        let derivations = self.tentative.forest.derivations(symbol).take(most);
        for (number, derivation) in derivations.enumerate() {
            self.tasks.push(MergeTask::Begin(DerivationOf {
                symbol,
                derivation,
                is_later: number > 0,
            }));
        }
        self.tasks[first..].reverse();
    }

    fn begin(&mut self, step: DerivationOf) {
        let Derivation {
            production,
            children,
            ..
        } = step.derivation;
        if step.is_later {
            self.values.positions.rewind_end(self.depth());
        }
        let (_, on_stack, ..) = self.coverage(step.symbol);
        if on_stack > 0 {
            let length = self.tables.reduction(production).length;
            for number in 1..=length - self.tentative.forest.children(children).count() {
                self.push_shared(self.from_stack[on_stack - number]);
            }
        }
        self.tasks.push(MergeTask::End(step));
        self.tasks.extend(children.map(MergeTask::Push));
    }

    fn end(&mut self, step: DerivationOf) -> Result<(), Failure<G>> {
        let symbol = &self.tentative.forest.symbols[step.symbol];
        let production = step.derivation.production;
        let next = self.waiting.get(symbol.end as usize);
        self.values
            .set_lookahead(lookahead_start(self.tables, next));
        G::reduce(self.values, production, self.depth())?;
        let length = self.tables.reduction(production).length;
        self.pushed.truncate(self.pushed.len() - length);
        (self.pushed).push(self.tables.nonterminal_types.get(symbol.lhs.index()));
        if step.is_later {
            G::merge(self.values, symbol.lhs, self.depth())?;
            self.pushed.pop();
        }
        Ok(())
    }
}
