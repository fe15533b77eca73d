//! Searches for precedence declarations that remove conflicts and lose no sentence.
//!
//! The search begins with the conventional order of the operators. Each sentence that an order
//! loses identifies a pair of operators that must group the other way. That becomes a constraint,
//! and the next attempt is the most conventional order that satisfies all constraints so far.

use super::fix::Fix;
use super::operators::{OperatorConflict, Operators};
use super::trial::{Trials, conflict_key};
use crate::loss::{self, SearchEffort};
use lr_automata::table::{Action, Conflict, Resolution};
use lr_grammar::ast::Associativity;
use lr_grammar::diagnostic::list;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::Terminal;
use lr_grammar::intern::QuickSet;
use lr_grammar::limits;

pub enum PrecedenceAdvice {
    Found(Fix),
    /// Every order that was tried loses a sentence. This is the conventional order, with a sentence
    /// that it loses.
    Lossy(Fix, Vec<Terminal>),
    None,
}

/// Searches for declarations that resolve `conflicts`. The rules in `inline` are inlined first,
/// because a rule that stands for an operator hides the precedence of its tokens.
pub fn search(trials: &mut Trials, conflicts: &[Conflict], inline: Vec<usize>) -> PrecedenceAdvice {
    let inlining = Fix::inlining(inline);
    let inlined = (!inlining.inline.is_empty()).then(|| trials.of_fix(&inlining));
    let base = match &inlined {
        None => trials.unedited,
        Some(Some(trial)) => trial.built_grammar(),
        Some(None) => return PrecedenceAdvice::None,
    };
    let ours = conflicts
        .iter()
        .map(|it| conflict_key(trials.unedited.grammar, it));
    let ours: QuickSet<_> = ours.collect();
    let left = base.built.table.conflicts();
    let left: Vec<_> = left
        .filter(|it| ours.contains(&conflict_key(base.grammar, it)))
        .collect();
    let mut operators = Operators::new(trials.ast, base, &left);

    let mut usual = None;
    let mut reason = None;
    for _ in 0..limits::ORDERS {
        let levels = if left.is_empty() {
            Some(Fix::default())
        } else {
            operators.fix()
        };
        let Some(mut fix) = levels.filter(|_| trials.can_search()) else {
            break;
        };
        fix.inline.clone_from(&inlining.inline);
        let Some(trial) = trials
            .of_fix(&fix)
            .filter(|it| trials.removes(it, conflicts))
        else {
            break;
        };
        let losses = trials.losses(&trial, SearchEffort::Several);
        fix.expects = trials.expects(&trial);
        fix.remarks
            .extend(grouping_example(&trial.grammar, &operators));
        if let guesses @ [_, ..] = &operators.guesses()[..] {
            fix.remarks
                .push(format!("where to put {} is a guess", list(guesses)));
        }
        if losses.is_empty() {
            fix.remarks.extend(reason);
            if trials.adds_no_warning(&trial) {
                return PrecedenceAdvice::Found(fix);
            }
            break;
        }
        let mut learnt = false;
        for removal in losses.iter().map(|loss| &loss.removal) {
            let side = match removal.loser {
                Action::Shift(_) => Associativity::Right,
                _ => Associativity::Left,
            };
            learnt |= operators.require(removal.production, removal.terminal, side);
        }
        if usual.is_none() {
            let shortest = losses
                .iter()
                .map(|it| &it.sentence)
                .min_by_key(|it| it.len());
            let lost = shortest.map(|it| loss::quote(&trial.grammar, it));
            reason = lost.map(|it| format!("this is not the usual order, which would refuse {it}"));
            usual = Some((fix, trial));
        }
        if !learnt {
            break;
        }
    }
    let lossy = usual.and_then(|(fix, trial)| {
        let shortest = trials
            .losses(&trial, SearchEffort::Shortest)
            .into_iter()
            .next()?;
        Some(PrecedenceAdvice::Lossy(fix, shortest.sentence))
    });
    lossy.unwrap_or(PrecedenceAdvice::None)
}

/// Returns a remark that shows how the fixed grammar groups its least obvious pair of operators.
fn grouping_example(grammar: &Grammar, operators: &Operators) -> Option<String> {
    let interest = |clash: &&OperatorConflict| {
        let is_prefix = grammar.productions[clash.reduce].rhs[0]
            .terminal()
            .is_some();
        let differ = operators
            .pair(clash)
            .is_some_and(|(left, right)| left != right);
        let shifts = resolution(grammar, clash) == Some(Resolution::Shift);
        (differ && shifts && is_prefix, differ, shifts)
    };
    let nests = |clash: &&OperatorConflict| {
        let left = &grammar.productions[clash.reduce].rhs;
        let inner = Symbol::Nonterminal(grammar.items[clash.shift].lhs);
        left.len() > 1
            && (clash.between_operators || left.last() == Some(&inner))
            && grammar.split(clash.shift).0.last() == left.last()
    };
    let clash = operators
        .clashes
        .iter()
        .rev()
        .filter(nests)
        .max_by_key(interest)?;
    let left = &grammar.productions[clash.reduce].rhs;
    let (inner, rest) = grammar.split(clash.shift);
    // The example nests one production in the other, since a dangling `else` shows only when its
    // `if` is inside another.
    let outer = &left[..left.len() - 1];
    let symbols = [outer, inner, rest].concat();
    let grouped = match resolution(grammar, clash)? {
        Resolution::Reduce => 0..outer.len() + inner.len(),
        _ => outer.len()..symbols.len(),
    };
    let mut letters = 'a'..='z';
    let mut word = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(it) => grammar.word(it).trim_matches('\'').to_string(),
        _ if Some(symbol) == left.last() => letters.next().unwrap_or('z').into(),
        _ => grammar.written(*symbol).into(),
    };
    let mut words: Vec<_> = symbols.iter().map(&mut word).collect();
    let plain = words.join(" ");
    words[grouped.start].insert(0, '(');
    words[grouped.end - 1].push(')');
    Some(format!("then `{plain}` means `{}`", words.join(" ")))
}

/// Returns how the precedence declarations of `grammar` resolve a conflict.
fn resolution(grammar: &Grammar, clash: &OperatorConflict) -> Option<Resolution> {
    Resolution::of(
        grammar,
        grammar.productions[clash.reduce].level?,
        clash.terminal,
    )
}
