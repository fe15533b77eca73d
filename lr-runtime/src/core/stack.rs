//! The LR parser's stack of states.
//!
//! The stack has three parts, so that the common steps are cheap:
//!
//! - The top state and the depth are a [`Top`], which the driver copies into registers.
//! - The states just below the top are in the *window*, a fixed array that is used as a ring. An
//!   input that never nests deeper than the window needs no allocation.
//! - All lower states are on the heap, in blocks of half a window. The window moves up or down by
//!   whole blocks, so moving it takes constant time for each push or pop, amortized.
//!
//! Popping only lowers the depth and erases nothing. The driver relies on that to go back to an
//! earlier top after a syntax error, as [`Checkpoint`] explains.

use alloc::vec::Vec;
use lr_tables::{Reduction, State, Tables};

/// The number of symbols that the stack may hold, unless `max_depth` sets another.
pub const DEFAULT_MAX_DEPTH: usize = 1_000_000;

/// The number of states in one block.
pub const BLOCK: usize = 32;
const WINDOW: usize = 2 * BLOCK;

/// The top of a stack.
#[derive(Clone, Copy)]
pub struct Top {
    pub state: State,
    /// The number of states below the top one, which is also the number of symbols on the stack.
    pub depth: usize,
}

/// A push was refused, because the stack holds as many symbols as it may.
pub struct TooDeep;

/// Identifies the contents of the stack below some depth. If two versions that were taken at the
/// same depth are equal, then no state below that depth changed in between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Version(pub u64);

#[derive(Clone, Copy)]
struct Block {
    states: [u16; BLOCK],
    /// This is renewed each time the block is written out of the window. A state can change only
    /// inside the window, so an unchanged version means that this block and all below it are unchanged.
    version: Version,
}

/// Lets the stack go back to the moment when the lookahead token was read.
///
/// The tables may reduce on a token before they find that it cannot be shifted, and the list of
/// expected tokens must be computed from the stack as it was before those reductions. A reduction
/// by a nonempty production changes only the [`Top`], so saving the old one is usually enough. The
/// goto of an empty production is a push, so the states that it would overwrite are first set
/// aside.
struct Checkpoint {
    /// The states below this depth are as they were.
    depth: usize,
    /// The state that was on top, unless it is among those that were set aside.
    top: State,
    /// The states that were at `depth` and above, with the highest first. This counts only if `top`
    /// is [`SET_ASIDE`].
    set_aside: Vec<State>,
}

/// Stands in [`Checkpoint::top`] when the real top is among the states that were set aside.
const SET_ASIDE: State = State(u32::MAX);

pub struct Stack {
    /// While a driver is running, the driver's copy of this is the one that is up to date.
    pub top: Top,
    /// The state at depth `d` is at the index `d % WINDOW`. The tables' states fit in 16 bits.
    window: [u16; WINDOW],
    /// The lowest depth in the window. It is a multiple of [`BLOCK`].
    floor: usize,
    /// The lowest depth that is past the window or past `limit`, so one comparison checks both.
    ceiling: usize,
    limit: usize,
    blocks: Vec<Block>,
    versions_given: u64,
    checkpoint: Checkpoint,
}

impl Stack {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(start: State) -> Self {
        Self {
            top: Top {
                state: start,
                depth: 0,
            },
            window: [0; WINDOW],
            floor: 0,
            ceiling: WINDOW,
            limit: DEFAULT_MAX_DEPTH,
            blocks: Vec::new(),
            versions_given: 0,
            checkpoint: Checkpoint {
                depth: 0,
                top: start,
                set_aside: Vec::new(),
            },
        }
    }

    /// The most symbols that the stack may hold.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// Sets the limit. One that is below the present depth acts as that depth.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn set_limit(&mut self, limit: usize) {
        self.limit = limit.max(self.top.depth);
        self.ceiling = self.limit.min(self.floor + WINDOW);
    }

    /// The state that has `depth` others below it, which may be the top one.
    #[inline]
    pub fn state(&self, depth: usize) -> State {
        match depth == self.top.depth {
            true => self.top.state,
            false => self.stored(depth),
        }
    }

    /// A state below the top, unless it is also below the window.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn state_in_window(&self, depth: usize) -> Option<State> {
        match depth >= self.floor {
            true => Some(State(self.window[depth % WINDOW].into())),
            false => None,
        }
    }

    #[inline]
    fn stored(&self, depth: usize) -> State {
        State(u32::from(match depth.wrapping_sub(self.floor) < WINDOW {
            true => self.window[depth % WINDOW],
            false => self.blocks[depth / BLOCK].states[depth % BLOCK],
        }))
    }

    /// The number of states that are below the window. Only those have a [`Version`].
    pub fn floor(&self) -> usize {
        self.floor
    }

    /// The version of the lowest `count` states, if they are all below the window.
    pub fn version(&self, count: usize) -> Option<Version> {
        let highest = count.checked_sub(1).filter(|&it| it < self.floor)?;
        Some(self.blocks[highest / BLOCK].version)
    }

    /// Pushes `state` over `top`, and returns the new top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, top: Top, state: State) -> Result<Top, TooDeep> {
        if top.depth >= self.ceiling && !self.raise_window(top.depth) {
            return Err(TooDeep);
        }
        self.window[top.depth % WINDOW] = top.state.0 as u16;
        Ok(Top {
            state,
            depth: top.depth + 1,
        })
    }

    /// Pops the right side of a production that is not empty, and takes the goto. `goto` is the
    /// state that this leads to, if the caller knows it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(
        &mut self,
        tables: &Tables,
        top: Top,
        reduction: Reduction,
        goto: Option<State>,
    ) -> Top {
        let below = top.depth - reduction.length;
        if below < self.floor {
            self.move_window_to(below);
        }
        let state = match goto {
            Some(state) => state,
            None => tables.goto(State(self.window[below % WINDOW].into()), reduction.lhs),
        };
        Top {
            state,
            depth: below + 1,
        }
    }

    /// Pops symbols until `depth` are left.
    pub fn pop_to(&mut self, depth: usize) {
        let state = self.state(depth);
        if depth < self.floor {
            self.move_window_to(depth);
        }
        self.top = Top { state, depth };
    }

    /// Returns false if the stack is at its limit.
    #[cold]
    #[inline(never)]
    fn raise_window(&mut self, depth: usize) -> bool {
        if depth < self.limit {
            self.move_window(self.floor + BLOCK);
        }
        depth < self.limit
    }

    #[cold]
    #[inline(never)]
    fn move_window_to(&mut self, depth: usize) {
        self.move_window(depth / BLOCK * BLOCK);
    }

    fn move_window(&mut self, floor: usize) {
        let (old, new) = (self.floor / BLOCK, floor / BLOCK);
        let halves = self.window.as_chunks_mut::<BLOCK>().0;
        for leaving in [old, old + 1] {
            if leaving.wrapping_sub(new) >= 2 {
                self.versions_given += 1;
                let block = Block {
                    states: halves[leaving % 2],
                    version: Version(self.versions_given),
                };
                match self.blocks.get_mut(leaving) {
                    Some(stored) => *stored = block,
                    None => self.blocks.resize(leaving + 1, block),
                }
            }
        }
        for entering in [new, new + 1] {
            if entering.wrapping_sub(old) >= 2
                && let Some(block) = self.blocks.get(entering)
            {
                halves[entering % 2] = block.states;
            }
        }
        self.floor = floor;
        self.ceiling = self.limit.min(floor + WINDOW);
    }

    /// Notes the stack as it is with this top, so that [`rewind`](Self::rewind) can go back to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_checkpoint(&mut self, top: Top) {
        self.checkpoint.depth = top.depth;
        self.checkpoint.top = top.state;
    }

    /// Keeps the checkpoint valid although a state is about to be pushed over `top`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn protect_checkpoint(&mut self, top: Top) {
        if top.depth < self.checkpoint.depth && self.stored(top.depth) != top.state {
            self.set_states_aside(top.depth);
        }
    }

    #[inline(never)]
    fn set_states_aside(&mut self, down_to: usize) {
        if self.checkpoint.top != SET_ASIDE {
            self.checkpoint.set_aside.clear();
            self.checkpoint.set_aside.push(self.checkpoint.top);
        }
        for depth in (down_to..self.checkpoint.depth).rev() {
            self.checkpoint.set_aside.push(self.stored(depth));
        }
        (self.checkpoint.depth, self.checkpoint.top) = (down_to, SET_ASIDE);
    }

    /// Makes the stack what it was at the checkpoint.
    pub fn rewind(&mut self) {
        let depth = self.checkpoint.depth;
        // This puts the checkpoint's top state into `set_aside` if it is not there yet, so the code
        // below need not tell the two cases apart.
        self.set_states_aside(depth);
        self.move_window_to(depth);
        if let Some(state) = self.checkpoint.set_aside.pop() {
            self.top = Top { state, depth };
        }
        // The stack has been this deep before, so no push is refused.
        while let Some(state) = self.checkpoint.set_aside.pop()
            && let Ok(top) = self.push(self.top, state)
        {
            self.top = top;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn states(stack: &Stack) -> Vec<State> {
        Vec::from_iter((0..=stack.top.depth).map(|depth| stack.state(depth)))
    }

    fn push(stack: &mut Stack, model: &mut Vec<State>, state: State) {
        stack.top = stack.push(stack.top, state).ok().unwrap();
        model.push(state);
    }

    /// Pushes and pops in runs that are long enough to move the window.
    fn wander(stack: &mut Stack, model: &mut Vec<State>, random: &mut fastrand::Rng) {
        let depth = model.len().saturating_sub(random.usize(1..150));
        stack.pop_to(depth);
        model.truncate(depth + 1);
        for _ in 0..random.usize(..160) {
            stack.protect_checkpoint(stack.top);
            push(stack, model, State(random.u32(..3)));
        }
    }

    #[test]
    fn it_agrees_with_a_vec_and_rewinds_to_its_checkpoint() {
        let random = &mut fastrand::Rng::with_seed(1);
        let (mut stack, mut model) = (Stack::new(State(0)), alloc::vec![State(0)]);
        for _ in 0..300 {
            stack.set_checkpoint(stack.top);
            let at_checkpoint = model.clone();
            for _ in 0..random.usize(..4) {
                wander(&mut stack, &mut model, random);
                assert_eq!(states(&stack), model);
            }
            if random.bool() {
                stack.rewind();
                model = at_checkpoint;
                assert_eq!(states(&stack), model);
            }
        }
    }

    #[test]
    fn an_unchanged_version_means_unchanged_states() {
        let random = &mut fastrand::Rng::with_seed(2);
        let (mut stack, mut model) = (Stack::new(State(0)), alloc::vec![State(0)]);
        let mut unchanged = 0;
        for _ in 0..500 {
            let count = random.usize(model.len().saturating_sub(200)..model.len());
            let (version, before) = (stack.version(count), model[..count].to_vec());
            wander(&mut stack, &mut model, random);
            if version.is_some() && stack.version(count) == version {
                assert_eq!(model[..count], before);
                unchanged += 1;
            }
        }
        assert!(unchanged > 50, "{unchanged}");
    }

    #[test]
    fn it_holds_exactly_as_many_symbols_as_its_limit() {
        for limit in [0, 1, 63, 64, 65, 200] {
            let mut stack = Stack::new(State(0));
            stack.set_limit(limit);
            while let Ok(top) = stack.push(stack.top, State(1)) {
                stack.top = top;
            }
            assert_eq!(stack.top.depth, limit);
        }
    }
}
