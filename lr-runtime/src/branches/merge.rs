//! Evaluates a phrase whose readings are merged.
//!
//! Each reading is evaluated on top of the last one's value. Every token and phrase in it is
//! evaluated once, and put aside to be cloned, so the time is that of the forest's size. The states
//! stand still until the whole phrase is done.

use super::Waiting;
use super::forest::{ChildId, Forest, Part, PhraseId, Reading};
use crate::driver::{States, Stop};
use crate::evaluate::{Generated, Shifted};
use crate::generated::{Failure, Values, out_of_step};
use crate::session::{Session, StopOf};
use crate::span::{Saved, Span};
use crate::stack::Forking;
use crate::trace::{Step, Tracer};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use lr_tables::{Nonterminal, Tables, TypeId};

/// A symbol that has been evaluated.
#[derive(Clone, Copy)]
struct Kept<Pos> {
    value: Option<(TypeId, usize)>,
    span: Saved<Pos>,
    bounds: Span<Pos>,
}

enum Task {
    Children(Option<ChildId>),
    /// With whether an earlier reading's value is on top.
    Begin(PhraseId, Reading, bool),
    End(PhraseId, Reading, bool),
    Keep(PhraseId),
}

struct Merger<'a, 'ctx, G: Generated, Token> {
    tables: &'static Tables,
    values: &'a mut Values<'ctx, G>,
    forest: &'a Forest,
    waiting: &'a mut [Waiting<Token, G::Position>],
    depth: usize,
    tasks: Vec<Task>,
    /// What was taken off the real stack, the top first.
    settled: Vec<Kept<G::Position>>,
    tokens: BTreeMap<u32, Kept<G::Position>>,
    /// Phrases, by their text, since branches in different states have each made their own.
    texts: BTreeMap<(Nonterminal, usize, u32, u32), Kept<G::Position>>,
}

impl<G: Generated, T: Tracer, Token: Shifted<G>> Session<'_, G, T, Token> {
    pub(super) fn merge(
        &mut self,
        forest: &Forest,
        id: PhraseId,
        waiting: &mut [Waiting<Token, G::Position>],
    ) -> Result<(), StopOf<G>> {
        let tables = self.tables();
        let phrase = &forest.phrases[id];
        let mut merger = Merger {
            tables,
            values: &mut self.values,
            forest,
            waiting,
            depth: self.stack.top.depth,
            tasks: Vec::new(),
            settled: Vec::new(),
            tokens: BTreeMap::new(),
            texts: BTreeMap::new(),
        };
        for _ in 0..phrase.settled {
            merger.take_settled(
                tables
                    .state_types
                    .get(self.stack.state(merger.depth).index()),
            );
        }
        merger.run(id).map_err(Stop::Failed)?;
        self.values.stacks.forget();
        let mut stack = self.stack.cursor(Forking::Often);
        stack.pop(phrase.settled);
        let next = tables.goto(stack.top(), phrase.lhs);
        stack.push(next).map_err(Stop::Blocked)?;
        self.tracer.report(|| Step::Merge {
            rule: tables.nonterminal_name(phrase.lhs),
            next: tables.reported_state(next).index(),
        });
        Ok(())
    }
}

impl<G: Generated, Token: Shifted<G>> Merger<'_, '_, G, Token> {
    /// Puts the top symbol aside too.
    fn keep(&mut self, ty: Option<TypeId>) -> Kept<G::Position> {
        let top = self.depth - 1;
        Kept {
            value: ty.map(|ty| (ty, self.values.stacks.keep(ty))),
            span: self.values.spans.save(top, self.depth),
            bounds: if G::BOUNDS {
                self.values.bounds.at(top)
            } else {
                Span::default()
            },
        }
    }

    fn reuse(&mut self, kept: Kept<G::Position>) {
        if let Some((ty, number)) = kept.value {
            self.values.stacks.reuse(ty, number);
        }
        self.values.spans.restore(self.depth, kept.span);
        if G::BOUNDS {
            self.values.bounds.set(self.depth, kept.bounds);
        }
        self.depth += 1;
    }

    fn take_settled(&mut self, ty: Option<TypeId>) {
        let kept = self.keep(ty);
        self.settled.push(kept);
        if let Some(ty) = ty {
            self.values.stacks.discard(ty);
        }
        self.depth -= 1;
        self.values.spans.go_back(self.depth);
    }

    fn run(&mut self, root: PhraseId) -> Result<(), Failure<G>> {
        self.phrase(root);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Children(None) => {}
                Task::Children(Some(children)) => {
                    let (first, rest) = self.forest.split(children);
                    self.tasks.push(Task::Children(rest));
                    match first {
                        Part::Token(number) => self.token(number)?,
                        Part::Phrase(phrase) => self.phrase(phrase),
                        Part::Run(_) => out_of_step(),
                    }
                }
                Task::Begin(phrase, reading, is_later) => self.begin(phrase, reading, is_later),
                Task::End(phrase, reading, is_later) => self.end(phrase, reading, is_later)?,
                Task::Keep(id) => {
                    let phrase = &self.forest.phrases[id];
                    let kept = self.keep(self.tables.nonterminal_types.get(phrase.lhs.index()));
                    self.texts.insert(
                        (
                            phrase.lhs,
                            phrase.settled,
                            phrase.tokens.start,
                            phrase.tokens.end,
                        ),
                        kept,
                    );
                }
            }
        }
        Ok(())
    }

    fn token(&mut self, number: u32) -> Result<(), Failure<G>> {
        let Waiting {
            terminal, token, ..
        } = &mut self.waiting[number as usize];
        let (terminal, Some(token)) = (*terminal, token.take()) else {
            self.reuse(self.tokens[&number]);
            return Ok(());
        };
        token.shift(self.values, terminal, self.depth)?;
        self.depth += 1;
        let kept = self.keep(self.tables.terminal_types.get(terminal.index()));
        self.tokens.insert(number, kept);
        Ok(())
    }

    fn phrase(&mut self, id: PhraseId) {
        let phrase = &self.forest.phrases[id];
        let key = (
            phrase.lhs,
            phrase.settled,
            phrase.tokens.start,
            phrase.tokens.end,
        );
        if let Some(&kept) = self.texts.get(&key) {
            return self.reuse(kept);
        }
        // One reading may have the same empty phrase twice, and it may be a mid-rule action.
        if phrase.length() > 0 {
            self.tasks.push(Task::Keep(id));
        }
        let most = if self.tables.merged.contains(phrase.lhs) {
            usize::MAX
        } else {
            1
        };
        let readings = self.forest.readings(id).take(most).enumerate();
        let first = self.tasks.len();
        self.tasks
            .extend(readings.map(|(number, it)| Task::Begin(id, it, number > 0)));
        self.tasks[first..].reverse();
    }

    fn begin(&mut self, id: PhraseId, reading: Reading, is_later: bool) {
        if is_later {
            self.values.spans.go_back(self.depth - 1);
        }
        let settled = self.forest.phrases[id].settled;
        if settled > 0 {
            let length = self.tables.reduction(reading.production).length;
            for number in 1..=length - self.forest.children(reading).count() {
                self.reuse(self.settled[settled - number]);
            }
        }
        self.tasks.extend([
            Task::End(id, reading, is_later),
            Task::Children(reading.children),
        ]);
    }

    fn end(&mut self, id: PhraseId, reading: Reading, is_later: bool) -> Result<(), Failure<G>> {
        let phrase = &self.forest.phrases[id];
        if G::BOUNDS {
            let next = self
                .waiting
                .get(phrase.tokens.end as usize)
                .and_then(|it| it.span);
            self.values.bounds.lookahead = next.map(|span| span.start);
        }
        G::reduce(self.values, reading.production, self.depth)?;
        self.depth = self.depth + 1 - self.tables.reduction(reading.production).length;
        if is_later {
            G::merge(self.values, phrase.lhs, self.depth)?;
            self.depth -= 1;
        }
        Ok(())
    }
}
