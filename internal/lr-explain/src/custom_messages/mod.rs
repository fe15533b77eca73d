//! Warns of a `%message` that ties with another, or that can never be shown.
//!
//! Which message is shown depends on the whole stack, so `examples` tries some short stacks. Two
//! messages that come out equal on one of them tie. A message that wins on none of them is reported
//! only if `proof` shows that it wins on no other stack either. So no warning is false, although an
//! unusual case may go without one.

mod examples;
mod proof;

use examples::{Applicable, ExampleStack, Examples};
use lr_automata::Compiled;
use lr_automata::messages::Messages;
use lr_automata::table::Table;
use lr_grammar::ast::Algorithm;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Loc, MessageId, Terminal};
use lr_grammar::{limits, sort};
use proof::Prover;
use std::collections::BTreeMap;

pub fn check(compiled: &Compiled, table: &Table, out: &mut Vec<Diagnostic>) {
    let grammar = &compiled.grammar;
    let glr_table = (compiled.algorithm == Algorithm::Glr && !grammar.messages.is_empty())
        .then(|| table.with_all_conflicts_deferred());
    let table = glr_table.as_ref().unwrap_or(table);
    let Some(messages) = &Messages::new(grammar, table) else {
        return;
    };
    let mut checker = Checker {
        grammar,
        messages,
        examples: Examples::new(grammar, table, messages),
        is_shown: vec![false; grammar.messages.len()],
        defeats: vec![None; grammar.messages.len()],
        warnings: BTreeMap::new(),
    };
    for state in table.resolved.ids() {
        for example in checker.examples.reducing_to(state) {
            checker.try_example(&example);
        }
    }
    checker.report_never_shown(&mut Prover::new(grammar, table, messages));
    out.extend(checker.warnings.into_values());
}

/// An example of how a message fails to be shown.
#[derive(Clone)]
struct Defeat {
    /// The words that say where, such as ``after `"let"` ``.
    place: String,
    /// The message that is shown instead, or `None` if there is no error.
    winner: Option<MessageId>,
}

struct Checker<'a> {
    grammar: &'a Grammar,
    messages: &'a Messages,
    examples: Examples<'a>,
    /// For each message, whether it wins in some example.
    is_shown: Vec<bool>,
    defeats: Vec<Option<Defeat>>,
    /// At most one for each `%message` that was written.
    warnings: BTreeMap<Loc, Diagnostic>,
}

impl Checker<'_> {
    /// Tries each terminal that a message names. `None` stands for a token that none names.
    fn try_example(&mut self, example: &ExampleStack) {
        let infos = &self.grammar.messages;
        let named = (example.applicable.iter()).flat_map(|it| &infos[it.message].terminals);
        for terminal in sort::distinct(named.map(|&it| Some(it)).chain([None])) {
            let Some(can_shift) =
                terminal.map_or(Some(false), |it| self.examples.can_shift(example, it))
            else {
                continue;
            };
            let is_for_terminal = |it: &&Applicable| {
                let terminals = &infos[it.message].terminals;
                terminal.map_or(terminals.is_empty(), |it| terminals.contains(&it))
            };
            let rivals = Vec::from_iter(example.applicable.iter().filter(is_for_terminal));
            let winner = rivals.first().filter(|_| !can_shift);
            if let Some(winner) = winner {
                self.is_shown[winner.message] = true;
                let is_beaten = |rival: &Applicable| {
                    let mut equals = rivals.iter().filter(|it| it.start == winner.start);
                    rival.start < winner.start
                        || equals.any(|it| self.messages.is_inside(it.message, rival.message))
                };
                let ties = Vec::from_iter(rivals.iter().filter(|it| !is_beaten(it)));
                for rival in ties {
                    self.report_tie(rival.message, winner.message, example, terminal);
                }
            }
            for rival in &rivals {
                if self.defeats[rival.message].is_none() {
                    self.defeats[rival.message] = Some(Defeat {
                        place: self.place(example, terminal),
                        winner: winner.map(|it| it.message),
                    });
                }
            }
        }
    }

    fn place(&self, example: &ExampleStack, terminal: Option<Terminal>) -> String {
        let symbols = &example.symbols;
        let omitted = symbols.len().saturating_sub(limits::DRAWN_SYMBOLS);
        let read = self.grammar.show_symbols(&symbols[omitted..]);
        let after = match (symbols.len(), omitted) {
            (0, _) => "at the start of the input".into(),
            (_, 0) => format!("after `{read}`"),
            _ => format!("after `.. {read}`"),
        };
        match terminal {
            Some(terminal) => format!("{} {after}", self.grammar.mention(terminal)),
            None => format!("an unexpected token {after}"),
        }
    }

    fn report_tie(
        &mut self,
        loser: MessageId,
        winner: MessageId,
        example: &ExampleStack,
        terminal: Option<Terminal>,
    ) {
        let (loser, winner) = (
            &self.grammar.messages[loser],
            &self.grammar.messages[winner],
        );
        if loser.text == winner.text || self.warnings.contains_key(&loser.loc) {
            return;
        }
        let place = self.place(example, terminal);
        let mut warning = Diagnostic::warning(loser.loc, "this `%message` ties with another")
            .note(format!(
                "for example, both apply to {place}, and {:?} is shown",
                winner.text
            ))
            .help("write one message that suits both places, or name different tokens after `on`");
        warning.related = Some((winner.loc, "this one is shown".into()));
        self.warnings.insert(loser.loc, warning);
    }

    fn report_never_shown(&mut self, prover: &mut Prover) {
        let infos = &self.grammar.messages;
        // A message in a rule with parameters is of use if any of its instances is shown. One that
        // is in no production belongs to an unused rule, which has a warning of its own.
        let sites = self.grammar.productions.iter().flat_map(|it| &it.messages);
        let used = sort::distinct(sites.map(|site| (infos[site.message].loc, site.message)));
        for instances in used.chunk_by(|a, b| a.0 == b.0) {
            let (loc, first) = instances[0];
            let mut instances = instances.iter().map(|&(_, message)| message);
            if self.warnings.contains_key(&loc)
                || !instances.all(|it| !self.is_shown[it] && prover.is_never_shown(it))
            {
                continue;
            }
            let mut warning = Diagnostic::warning(loc, "this `%message` can never be shown");
            match &self.defeats[first] {
                Some(Defeat {
                    place,
                    winner: Some(winner),
                }) => {
                    let winner = &infos[*winner];
                    let text = &winner.text;
                    warning = warning.note(format!("for example, {place} gets {text:?} instead"));
                    warning.related = Some((winner.loc, "this one is shown".into()));
                }
                Some(Defeat {
                    place,
                    winner: None,
                }) => {
                    warning = warning
                        .note(format!("for example, {place} is not an error"))
                        .help("`on` names the tokens that must not come here");
                }
                None if prover.is_unreachable(first) => {
                    let note = "the way in which the conflicts are settled keeps the parser from this point";
                    warning = warning.note(note);
                }
                None => {}
            }
            self.warnings.insert(loc, warning);
        }
    }
}
