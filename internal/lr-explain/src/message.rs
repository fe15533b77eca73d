//! Words the diagnostic for a conflict.
//!
//! It has a headline, the competing items, the drawing of a counterexample, and a note on the
//! cause. The caller appends the advice.

use super::cause::{Cause, ConflictGroup};
use super::example::Example;
use super::explainer::Explainer;
use lr_automata::table::Conflict;
use lr_grammar::ast::Algorithm;
use lr_grammar::diagnostic::{Diagnostic, Paragraph, count, list};
use lr_grammar::grammar::{Grammar, Origin, Symbol};
use lr_grammar::limits;
use lr_grammar::sort;

pub fn conflict(
    explainer: &Explainer,
    algorithm: Algorithm,
    group: &ConflictGroup,
    conflict: &Conflict,
    example: &Example,
) -> Diagnostic {
    let grammar = explainer.grammar;
    let token = grammar.mention(conflict.terminal);
    let verdict = if example.ambiguous {
        ": the grammar is ambiguous"
    } else {
        ""
    };
    let reduce = &grammar.productions[conflict.reduce];
    let mut error = Diagnostic::error(
        reduce.loc,
        format!("{} conflict on {token}{verdict}", conflict.kind()),
    );

    let mut competing_items = explainer.competing_items(conflict);
    let accepts = grammar.items[competing_items[0]].lhs == Grammar::ACCEPT;
    // The item that the counterexample uses is listed first.
    let used = example.derivations[1].focus_production();
    sort::by_key(&mut competing_items, |&item| {
        Some(grammar.items[item].production) != used
    });
    let place = match &example.prefix[..] {
        [] => "at the start".into(),
        prefix => format!("after `{}`", grammar.show_symbols(prefix)),
    };
    let mut choice =
        format!("{place}, with {token} next, the parser cannot choose (• is where it stands):");
    choice += &format!(
        "\n    reduce, to finish   {}",
        grammar.show_item(grammar.last_item(conflict.reduce))
    );
    for &item in competing_items.iter().take(3) {
        let verb = if conflict.second_reduce.is_some() {
            "reduce, to finish  "
        } else {
            "shift, to continue "
        };
        choice += &if accepts {
            "\n    accept the input".into()
        } else {
            format!("\n    {verb} {}", grammar.show_item(item))
        };
    }
    error.details.push(Paragraph::Plain(choice));

    let name = |production| grammar.rule_name(production);
    let actions = match conflict.second_reduce {
        Some(other_action) if name(other_action) == name(conflict.reduce) => {
            ["the first reduction".into(), "the second reduction".into()]
        }
        Some(other_action) => [conflict.reduce, other_action]
            .map(|production| format!("reducing to `{}`", name(production))),
        None => [
            "reducing".into(),
            if accepts { "accepting" } else { "shifting" }.into(),
        ],
    };
    error.details.push(Paragraph::Plain(draw_derivations(
        grammar, conflict, example, &actions,
    )));
    error.details.push(Paragraph::Note(cause(
        grammar,
        algorithm,
        group.cause,
        conflict,
        example.ambiguous,
    )));

    let other = grammar.items[competing_items[0]].production;
    if !accepts && grammar.productions[other].loc != reduce.loc {
        let role = if conflict.second_reduce.is_some() {
            "could be reduced too"
        } else {
            "would shift it"
        };
        let text = format!(
            "the other rule in the {} conflict on {token}: this one {role}",
            conflict.kind()
        );
        error.related = Some((grammar.productions[other].loc, text));
    }
    error
}

/// Draws the two derivations of a counterexample. `actions` names the action that each takes.
fn draw_derivations(
    grammar: &Grammar,
    conflict: &Conflict,
    example: &Example,
    actions: &[String; 2],
) -> String {
    let [a, b] = &example.derivations;
    let form = a.form();
    let other = b.form();
    let next =
        Some(Symbol::Terminal(conflict.terminal)).filter(|_| conflict.terminal != grammar.end());
    let shared = form[..a.dot] == other[..b.dot] && form.get(a.dot).copied() == next;
    let mut text = if example.ambiguous {
        format!(
            "`{}` can be read in two ways:",
            grammar.show_dotted(&form[..a.dot], &form[a.dot..])
        )
    } else if shared {
        "these two look the same up to that token, but need different choices:".into()
    } else {
        "each choice is right for some input, but the table cannot tell which it has:".into()
    };
    for (derivation, action) in [a, b].into_iter().zip(actions) {
        text += &format!("\n  by {action}:");
        for line in derivation.draw(grammar) {
            text += &format!("\n    {line}");
        }
    }
    text
}

fn cause(
    grammar: &Grammar,
    algorithm: Algorithm,
    cause: Cause,
    conflict: &Conflict,
    ambiguous: bool,
) -> String {
    let token = grammar.mention(conflict.terminal);
    let name = |production| grammar.rule_name(production);
    let ours = name(conflict.reduce);
    let theirs = name(conflict.second_reduce.unwrap_or(conflict.reduce));
    let ahead = if algorithm.lookahead() == 1 {
        "one token".into()
    } else {
        count(algorithm.lookahead(), "token")
    };
    let lhs = grammar.productions[conflict.reduce].lhs;
    match cause {
        Cause::WeakAlgorithm => format!(
            "{} reduces on {token} here, although it cannot follow in this place",
            algorithm.title()
        ),
        Cause::Merged(..) if ours == theirs => format!(
            "LALR merged two states that look alike, \
             and so lost the context that tells these alternatives of `{ours}` apart"
        ),
        Cause::Merged(..) => format!(
            "LALR merged two states that look alike, \
             and so lost the context that tells `{ours}` from `{theirs}`"
        ),
        Cause::Operators(operand) if ambiguous => format!(
            "no precedence says which operator of `{}` binds tighter, or to which side",
            grammar.nonterminals[operand].name
        ),
        Cause::Dangling(_) if ambiguous => format!(
            "this is a dangling else: \
             {token} could belong to the inner `{ours}` or to one around it"
        ),
        Cause::SameBody(..) if ours == theirs => {
            format!("`{ours}` has the same body twice, once written out")
        }
        Cause::SameBody(..) => {
            format!("`{ours}` and `{theirs}` have the same body, and {token} can follow both")
        }
        Cause::MidRule(_) => "a mid-rule action forces an early decision: \
            to run it, the parser must already know its alternative"
            .into(),
        Cause::Empty(empty) => format!(
            "the empty `{}` forces an early decision: \
             the parser must know that it is there before it reads {token}",
            grammar.nonterminals[empty].name
        ),
        Cause::Lists(production, at) => format!(
            "the two lists `{}` stand side by side, and nothing marks where the first one ends",
            grammar.show_symbols(&grammar.productions[production].rhs[at..at + 2])
        ),
        Cause::Overflow => format!(
            "written out, the alternative would pass the limit of {} expansions, so its later \
             optionals and groups became rules, which forces an early decision",
            limits::INLINE_EXPANSIONS,
        ),
        _ if ambiguous && grammar.nonterminals[lhs].origin == Origin::Helper => {
            format!("nothing marks where `{ours}` ends")
        }
        _ if ambiguous && conflict.second_reduce.is_none() => {
            format!("nothing says whether `{ours}` ends before {token}, so no lookahead can tell")
        }
        _ if ambiguous => {
            "both readings follow the rules, so no lookahead can choose between them".into()
        }
        _ => format!("{ahead} of lookahead cannot tell whether `{ours}` ends here"),
    }
}

/// Returns a note on how many conflicts a group has, and on which terminals. `partial` says that
/// not all conflicts were examined, so there may be more.
pub fn others(grammar: &Grammar, group: &ConflictGroup, partial: bool) -> String {
    const NAMED: usize = 8;
    let terminals = group.terminals(grammar);
    let mut names: Vec<_> = terminals
        .terminals()
        .take(NAMED)
        .map(|terminal| grammar.mention(terminal))
        .collect();
    if terminals.len() > NAMED {
        names.push(format!("{} more", terminals.len() - NAMED));
    }
    let at_least = if partial { "at least " } else { "" };
    let total = group.conflicts.len();
    format!(
        "{at_least}{total} conflicts have this cause, on {}",
        list(&names)
    )
}
