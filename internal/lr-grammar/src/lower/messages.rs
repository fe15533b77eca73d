//! Lowers `%message`. A message is not a symbol, so it only marks a place in each expansion of its
//! alternative.

use super::fragment::PartialFragment;
use super::lowering::Lowering;
use super::names::Meaning;
use super::term::{Scope, Term};
use crate::ast::{Alternative, Message, Ref};
use crate::diagnostic::Diagnostic;
use crate::grammar::{MessageInfo, MessageSite};
use crate::index::{MessageId, Terminal};
use crate::{limits, sort};
use std::collections::BTreeSet;

impl Lowering<'_> {
    /// Adds the messages of an alternative to each of its expansions.
    pub(super) fn place_messages(
        &mut self,
        alternative: &Alternative,
        scope: &Scope,
        partials: &mut [PartialFragment],
    ) {
        if alternative.messages.is_empty() {
            return;
        }
        if self
            .size
            .spend(alternative.messages.len() * partials.len())
            .is_none()
        {
            let limit = limits::EXPANDED_SIZE;
            self.halt(&format!("takes the expanded grammar past {limit} symbols"));
        }
        let sites = partials.iter().flat_map(|it| &it.fragment.messages);
        let inlined: BTreeSet<_> = sites.map(|site| site.message).collect();
        for written in &alternative.messages {
            let Some(message) = self.message(written, scope) else {
                continue;
            };
            self.grammar.messages[message].inlined.extend(&inlined);
            for partial in &mut *partials {
                let next = partial.positions.get(written.position);
                let dot = next.map_or(partial.fragment.symbols.len(), |range| range.start);
                let start = 0;
                (partial.fragment.messages).push(MessageSite {
                    message,
                    start,
                    dot,
                });
            }
        }
    }

    /// Returns `None` if an error has been reported.
    fn message(&mut self, written: &Message, scope: &Scope) -> Option<MessageId> {
        let tokens = written.tokens.iter();
        let terminals = Vec::from_iter(tokens.map(|it| self.unexpected_terminal(it, scope)));
        let terminals = sort::distinct(terminals.into_iter().collect::<Option<Vec<_>>>()?);
        let number = self.message_keys.intern((written.loc, terminals.clone()));
        if number >= limits::MESSAGES {
            let limit = limits::MESSAGES;
            self.halt(&format!(
                "takes the grammar past the limit of {limit} messages"
            ));
        }
        if self.halted {
            return None;
        }
        if number == self.grammar.messages.len() {
            self.grammar.messages.push(MessageInfo {
                text: written.text.clone(),
                terminals,
                inlined: BTreeSet::new(),
                loc: written.loc,
            });
        }
        Some(MessageId::new(number))
    }

    /// Resolves a symbol after `on`. It may be a token, `%end`, or a parameter that stands for one.
    fn unexpected_terminal(&mut self, symbol: &Ref, scope: &Scope) -> Option<Terminal> {
        let end = self.grammar.end();
        match scope
            .find(&symbol.text)
            .map(|term| &self.terms.values[term])
        {
            Some(&Term::Token(terminal)) if terminal <= end => Some(terminal),
            Some(Term::Unknown) => None,
            Some(_) => {
                let name = &symbol.text;
                let message =
                    format!("`on` takes tokens, and the argument for `{name}` is not one");
                self.report(Diagnostic::error(symbol.loc, message));
                None
            }
            None => match self.names.find(symbol)? {
                Meaning::Token(terminal) if terminal == end => Some(end),
                _ => self.terminal(symbol, "on"),
            },
        }
    }
}
