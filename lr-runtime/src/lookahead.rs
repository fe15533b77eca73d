//! LR(2) and LR(3). Where one token does not decide, tokens wait until only one action can read them all.
//! The macro has proved that this happens within the grammar's lookahead.

use crate::driver::{Driver, Stop};
use crate::probe::Shadow;
use crate::stack::Cursor;
use crate::tables::Tables;
use crate::{Grammar, Span, Tracer};
use alloc::vec::Vec;

/// The state that would take the last of `kinds`, by any way through the choices. `first` forces the first code.
pub fn taker(
    tables: &Tables,
    states: &[u16],
    at: Cursor,
    first: Option<usize>,
    kinds: &[usize],
) -> Option<usize> {
    let mut forks = Vec::new();
    let (mut shadow, mut forced, mut read) = (Shadow::new(at), first, 0);
    loop {
        let next = match forced.take() {
            Some(code) => tables.reduction(code).ok_or(code),
            None => tables.next(shadow.at.top, kinds[read]),
        };
        match next {
            Ok(rule) => shadow.reduce(tables, states, rule),
            Err(code)
                if code == tables.accept()
                    || (tables.is_shift(code) && read + 1 == kinds.len()) =>
            {
                return Some(shadow.at.top);
            }
            Err(code) if tables.is_shift(code) => {
                shadow.shift(code);
                read += 1;
            }
            Err(code) => {
                let choices = tables
                    .choice(code)
                    .into_iter()
                    .flat_map(|codes| codes.iter().rev());
                forks.extend(choices.map(|code| (shadow.clone(), Some(code), read)));
                (shadow, forced, read) = forks.pop()?;
            }
        }
    }
}

/// A token, or `None` for the end of input.
type Held<Token, Pos> = (Option<Token>, Span<Pos>);

/// The tokens that have been accepted but not yet shifted.
pub struct Waiting<G: Grammar> {
    pub kinds: Vec<usize>,
    tokens: Vec<Held<G::Token, G::Position>>,
}

impl<G: Grammar> Waiting<G> {
    pub fn new() -> Self {
        Self {
            kinds: Vec::new(),
            tokens: Vec::new(),
        }
    }
}

impl<G: Grammar, T: Tracer> Driver<'_, G, T> {
    /// Takes a token, or with `None` the end of input, and goes as far as the tokens so far decide.
    pub fn feed_waiting(
        &mut self,
        kind: usize,
        token: Option<G::Token>,
        span: Span<G::Position>,
    ) -> Result<(), Stop<G>> {
        let tables = self.tables();
        self.waiting.kinds.push(kind);
        if taker(
            tables,
            &self.stack.states,
            self.at,
            None,
            &self.waiting.kinds,
        )
        .is_none()
        {
            self.waiting.kinds.pop();
            return Err(Stop::Refused);
        }
        self.waiting.tokens.push((token, span));
        while let Some(&kind) = self.waiting.kinds.first() {
            let mut code = self.reduce_for(kind)?;
            if let Some(codes) = tables.choice(code) {
                // One of them fits, so if no other does, the last need not be tried.
                let (last, mut fitting) = (codes.iter().len() - 1, None);
                for (index, code) in codes.iter().enumerate() {
                    let fits = (index == last && fitting.is_none())
                        || taker(
                            tables,
                            &self.stack.states,
                            self.at,
                            Some(code),
                            &self.waiting.kinds,
                        )
                        .is_some();
                    if fits && fitting.replace(code).is_some() {
                        return Ok(());
                    }
                }
                code = fitting.unwrap_or(code);
            }
            if let Some(rule) = tables.reduction(code) {
                self.reduce(rule)?;
                continue;
            }
            self.waiting.kinds.remove(0);
            if let (Some(token), span) = self.waiting.tokens.remove(0) {
                self.shift(code, kind, token, span)?;
            }
        }
        Ok(())
    }
}
