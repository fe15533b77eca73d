//! [`Budget`], which keeps the time of all the searches for repairs linear in the input.

/// The number of steps that the searches of one parse may still take, where a step is to try one
/// terminal on one stack. Each token of the input adds to it.
pub struct Budget {
    steps: usize,
    /// The number of tokens that have been credited to it.
    tokens: usize,
}

impl Budget {
    const FULL: usize = 10_000_000;
    const PER_ERROR: usize = 1_000_000;
    const PER_TOKEN: usize = 100;
    /// Even with no budget left, a search gets this many steps for each terminal of the grammar,
    /// which is enough to try one edit.
    const MIN_STEPS_PER_TERMINAL: usize = 40;

    pub fn new() -> Self {
        Self {
            steps: Self::FULL,
            tokens: 0,
        }
    }

    /// The number of steps that the next search may take, in a grammar with so many terminals.
    pub fn allowance(&self, terminals: usize) -> usize {
        (self.steps.min(Self::PER_ERROR)).max(Self::MIN_STEPS_PER_TERMINAL * terminals)
    }

    pub fn can_afford(&self, steps: usize) -> bool {
        steps <= self.steps
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps = self.steps.saturating_sub(steps);
    }

    /// `tokens` is the number that have been read so far.
    pub fn refill(&mut self, tokens: usize) {
        let more = (tokens.saturating_sub(self.tokens)).saturating_mul(Self::PER_TOKEN);
        self.steps = self.steps.saturating_add(more).min(Self::FULL);
        self.tokens = self.tokens.max(tokens);
    }
}
