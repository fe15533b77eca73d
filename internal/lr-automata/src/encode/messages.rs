//! Fills in the sections of the tables by which the parser finds the `%message` of a syntax error.

use super::states::States;
use crate::messages::Messages;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::MessageId;
use lr_grammar::sort;
use lr_tables::{Draft, MessageTarget};

pub fn describe(grammar: &Grammar, messages: &Messages, states: &States, draft: &mut Draft) {
    // The tables number the messages by rank, so that the parser can compare the numbers.
    let mut ranked = Vec::from_iter(messages.ranks.iter().zip(&grammar.messages));
    sort::by_key(&mut ranked, |&(&rank, _)| rank);
    for (_, info) in ranked {
        draft.message_texts.push(info.text.clone());
        draft.message_terminals.push(info.terminals.clone());
    }
    for state in &states.stored {
        // The search reaches the other members of a merged state by the reductions of the first.
        let mut steps = messages.steps[state.members[0]].clone();
        for step in &mut steps {
            if let MessageTarget::Message(message) = &mut step.target {
                *message = MessageId::new(messages.ranks[*message]);
            }
        }
        draft.message_steps.push(steps);
    }
}
