//! Finds the `%message` for a syntax error.
//!
//! A message applies if reductions alone lead from the stack to a state that has its item. So this
//! is a depth-first search through every reduction that the parser could make, whatever came next.
//! The tables list, for each state, its messages and those reductions.
//!
//! In a right-recursive list the reductions go down the whole stack. The search therefore leaves
//! its results among the [`shortcuts`](crate::core::shortcuts), which keeps many errors linear in time.

use super::stacks::{Forks, Stacks};
use crate::core::numbering::Numbering;
use crate::core::shortcuts::{ApplicableMessage, Origin, PendingGoto, Shortcut};
use crate::core::simulator::{Fork, Simulator};
use crate::core::stack::BLOCK;
use alloc::vec::Vec;
use core::cmp::Reverse;
use lr_tables::{MessageStep, MessageTarget, State, Tables, Terminal, count_steps};

/// Returns the text of the message for a terminal that none of the forks can shift. The forks must
/// be as they were when the terminal was read, before any reduction for it.
pub fn on_forks(
    simulator: &mut Simulator,
    forks: &[Fork],
    unexpected: Terminal,
) -> Option<&'static str> {
    let heads = Vec::from_iter(forks.iter().map(|&fork| simulator.join(fork).0 as u64));
    search(&Forks, simulator, heads.into_iter(), unexpected)
}

/// Does the same as [`on_forks`], for the stacks `heads` of any kind.
#[cold]
pub fn search(
    stacks: &impl Stacks,
    simulator: &mut Simulator,
    heads: impl Iterator<Item = u64>,
    unexpected: Terminal,
) -> Option<&'static str> {
    let tables = simulator.tables;
    if tables.message_terminals.is_empty() {
        return None;
    }
    let at_head = MessageStep {
        length: 0,
        target: MessageTarget::StateBelow,
    };
    let mut search = MessageSearch {
        stacks,
        simulator,
        unexpected,
        tasks: heads.map(|head| Task::Visit(head, at_head)).collect(),
        visited: Numbering::default(),
        results: Vec::new(),
        path_length: 0,
        best: None,
    };
    search.run();
    search.best.map(|it| tables.message_text(it.id))
}

enum Task {
    /// Takes what is left of a step, on a stack.
    Visit(u64, MessageStep),
    /// Ends a visit, once all that it led to has been visited.
    Finish {
        number: usize,
        origin: Option<Origin>,
        /// The best message of the visit that led to this one, so far.
        outer_best: Option<ApplicableMessage>,
    },
}

struct MessageSearch<'a, 's, S> {
    stacks: &'a S,
    simulator: &'a mut Simulator<'s>,
    unexpected: Terminal,
    tasks: Vec<Task>,
    /// Numbers the visits, so that none is made twice.
    visited: Numbering,
    /// For each visit, the best message that it led to.
    results: Vec<Option<ApplicableMessage>>,
    /// The number of unfinished visits that could have a shortcut.
    path_length: usize,
    /// The best message of the current visit, so far.
    best: Option<ApplicableMessage>,
}

impl<S: Stacks> MessageSearch<'_, '_, S> {
    fn run(&mut self) {
        while let Some(task) = self.tasks.pop() {
            count_steps(1);
            match task {
                Task::Visit(stack, step) => self.visit(stack, step),
                Task::Finish {
                    number,
                    origin,
                    outer_best,
                } => {
                    if let Some(origin) = origin {
                        // Storing only some results saves memory, and a later search soon meets one.
                        if self.path_length.is_multiple_of(BLOCK) {
                            let shortcut = Shortcut::Message(self.best);
                            self.simulator.shortcuts.store(origin, shortcut);
                        }
                        self.path_length -= 1;
                    }
                    self.results[number] = self.best;
                    self.offer(outer_best);
                }
            }
        }
    }

    fn visit(&mut self, stack: u64, step: MessageStep) {
        if let Some(number) = self.visited.find_or_add(stack, step_key(step)) {
            return self.offer(self.results[number]);
        }
        let origin = self.origin(stack, step);
        self.tasks.push(Task::Finish {
            number: self.results.len(),
            origin,
            outer_best: self.best.take(),
        });
        self.results.push(None);
        self.path_length += usize::from(origin.is_some());

        let (stacks, simulator) = (self.stacks, &*self.simulator);
        if let Some(Shortcut::Message(known)) = origin.and_then(|it| simulator.shortcuts.find(it)) {
            return self.offer(known);
        }
        if step.length > 0 {
            return self.pop(stack, step);
        }
        let (tables, top) = (simulator.tables, stacks.top(simulator, stack));
        match step.target {
            MessageTarget::Message(id) => {
                let start = stacks.position(simulator, stack);
                self.offer(Some(ApplicableMessage { id, start }));
            }
            MessageTarget::Goto(lhs) => {
                for step in self.steps(tables.goto(top, lhs)) {
                    // The state of the goto is not on the stack, so it need not be popped.
                    let length = step.length - 1;
                    self.tasks
                        .push(Task::Visit(stack, MessageStep { length, ..step }));
                }
            }
            MessageTarget::StateBelow => {
                for step in self.steps(top) {
                    self.pop(stack, step);
                }
            }
        }
    }

    fn pop(&mut self, stack: u64, step: MessageStep) {
        let length = step.length - 1;
        let below = self.stacks.pop(self.simulator, stack);
        (self.tasks).extend(below.map(|it| Task::Visit(it, MessageStep { length, ..step })));
    }

    /// Returns the steps of a state that have something to pop. It offers the other messages, whose
    /// alternatives begin at the unexpected token, and leaves out those that are for other tokens.
    fn steps(&mut self, state: State) -> Vec<MessageStep> {
        let tables = self.simulator.tables;
        if state.index() >= tables.sizes.stored_states {
            let reduction = tables
                .default_reduction(state)
                .map(|it| tables.reduction(it));
            return Vec::from_iter(reduction.map(|it| MessageStep {
                length: it.length,
                target: MessageTarget::Goto(it.lhs),
            }));
        }
        let mut steps = Vec::new();
        for step in tables.message_steps.get(state.index()).iter() {
            if let MessageTarget::Message(id) = step.target {
                let terminals = tables.message_terminals.get(id.index());
                if !terminals.is_empty() && !terminals.contains(self.unexpected) {
                    continue;
                }
                if step.length == 0 {
                    let start = usize::MAX;
                    self.offer(Some(ApplicableMessage { id, start }));
                    continue;
                }
            }
            steps.push(step);
        }
        steps
    }

    /// The place at which a shortcut for a visit would be stored. Only gotos have one.
    fn origin(&self, stack: u64, step: MessageStep) -> Option<Origin> {
        let (0, MessageTarget::Goto(lhs)) = (step.length, step.target) else {
            return None;
        };
        // A simulation never has a lookahead that is past the grammar's terminals.
        let terminals = self.simulator.tables.sizes.terminals();
        Some(Origin {
            goto: PendingGoto { stack, lhs },
            version: self.stacks.version(self.simulator, stack)?,
            lookahead: Some(Terminal::new(terminals + self.unexpected.index())),
        })
    }

    fn offer(&mut self, message: Option<ApplicableMessage>) {
        let rank = |it| rank(self.simulator.tables, it);
        if message.map(rank) > self.best.map(rank) {
            self.best = message;
        }
    }
}

/// A message with `on` beats one without, and then the innermost wins.
fn rank(tables: &Tables, message: ApplicableMessage) -> impl Ord + use<> {
    let names_tokens = !tables.message_terminals.get(message.id.index()).is_empty();
    (names_tokens, message.start, Reverse(message.id))
}

/// The step as one number. The limits on a grammar keep a length within 10 bits.
fn step_key(step: MessageStep) -> u32 {
    let (kind, index) = match step.target {
        MessageTarget::Message(id) => (0, id.0),
        MessageTarget::Goto(lhs) => (1, lhs.0),
        MessageTarget::StateBelow => (2, 0),
    };
    (step.length as u32) << 18 | kind << 16 | index
}
