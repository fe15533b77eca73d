//! LR(2) and LR(3). At a choice, tokens wait until only one of its actions can read them all.
//! The macro has proved that this happens within the grammar's lookahead.

use crate::driver::{Blocked, Driver, Shift, States, Stop};
use crate::stack::{Cursor, Forks};
use alloc::vec::Vec;
use lr_tables::{Action, State, Terminal};

/// The state that would take the last of `terminals`, by any way through the choices.
/// With `first`, only the ways that begin with that action count.
pub fn taker(forks: &mut Forks, first: Option<Action>, terminals: &[Terminal]) -> Option<State> {
    let mut untried = Vec::new();
    let mut way = Some((forks.root, first, terminals));
    while let Some((fork, chosen, ahead)) = way.take().or_else(|| untried.pop()) {
        let (&terminal, rest) = ahead.split_first()?;
        let (fork, action) = forks.drive(fork, |driver| match chosen {
            Some(Action::Reduce(production)) => {
                driver.reduce(production)?;
                driver.reduce_for(terminal)
            }
            Some(other) => Ok(other),
            None => driver.reduce_for(terminal),
        })?;
        match action {
            Action::Shift(next) if !rest.is_empty() => {
                let (shifted, ()) = forks.drive(fork, |driver| driver.shift(next, terminal, ()))?;
                way = Some((shifted, None, rest));
            }
            Action::Error => {
                let actions = forks.tables.choice(fork.top, terminal).rev();
                untried.extend(actions.map(|action| (fork, Some(action), ahead)));
            }
            _ => return Some(fork.top),
        }
    }
    None
}

/// The tokens that are known to fit, but have not been shifted.
pub struct Waiting<Token> {
    /// The last may be the end of input, which has no token.
    pub terminals: Vec<Terminal>,
    tokens: Vec<Token>,
}

impl<Token> Waiting<Token> {
    pub fn new() -> Self {
        Self {
            terminals: Vec::new(),
            tokens: Vec::new(),
        }
    }

    /// Whether a terminal can come after them.
    pub fn fits(&self, forks: &mut Forks, terminal: Terminal) -> bool {
        match &self.terminals[..] {
            [] => taker(forks, None, &[terminal]),
            waiting => taker(forks, None, &[waiting, &[terminal]].concat()),
        }
        .is_some()
    }

    /// Takes a token or the end of input, and drives as far as the tokens so far decide.
    pub fn take<K: Shift<Token>>(
        &mut self,
        driver: &mut Driver<Cursor, K>,
        terminal: Terminal,
        token: Option<Token>,
    ) -> Result<(), Stop<K::Error>> {
        self.terminals.push(terminal);
        if taker(
            &mut driver.stack.stack().forks(driver.tables),
            None,
            &self.terminals,
        )
        .is_none()
        {
            self.terminals.pop();
            return Err(Stop::Blocked(Blocked::Refused));
        }
        self.tokens.extend(token);
        while let Some(&terminal) = self.terminals.first() {
            let action = match driver.reduce_for(terminal)? {
                Action::Error => self.choose(driver),
                only => Some(only),
            };
            match action {
                Some(Action::Reduce(production)) => driver.reduce(production)?,
                Some(Action::Shift(next)) => {
                    self.terminals.remove(0);
                    driver.shift(next, terminal, self.tokens.remove(0))?;
                    driver.reduce_eagerly()?;
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The action of the choice on top, if only one can read all that is waiting.
    fn choose<K>(&self, driver: &mut Driver<Cursor, K>) -> Option<Action> {
        let mut actions = driver.tables.choice(driver.stack.top(), self.terminals[0]);
        let mut forks = driver.stack.stack().forks(driver.tables);
        let mut fits =
            |&action: &Action| taker(&mut forks, Some(action), &self.terminals).is_some();
        // One of them fits, so if no other does, the last need not be tried.
        let last = actions.next_back()?;
        match actions.find(&mut fits) {
            None => Some(last),
            Some(first) => (!actions.chain([last]).any(|other| fits(&other))).then_some(first),
        }
    }
}
