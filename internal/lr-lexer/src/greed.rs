//! Warns of a pattern such as `".*"`, which takes two tokens and all between them as one.

use super::dfa::Dfa;
use super::pattern::{Pattern, each_part, quote};
use super::regex::Sets;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::limits::{self, Budget};
use regex_syntax::ast::{Ast, Repetition, RepetitionKind};

fn automaton(pattern: &Pattern, part: &Ast) -> Option<Dfa> {
    let mut sets = Sets::default();
    let regex = pattern.translate(part, &mut sets).ok()??;
    Dfa::build(&[regex], &[vec![0]], &sets, Budget(limits::GREED_STEPS)).ok()
}

/// The greedy repetitions of a sequence that stand between an opening and a closing character.
fn enclosed(parts: &[Ast]) -> impl Iterator<Item = &Repetition> {
    let is_mark = |part: &Ast| matches!(part, Ast::Literal(_));
    let first = parts.iter().position(is_mark).unwrap_or(parts.len());
    let last = parts.iter().rposition(is_mark).unwrap_or(0).max(first);
    parts[first..last].iter().filter_map(|part| match part {
        Ast::Repetition(it) if it.greedy => {
            let is_open = matches!(
                it.op.kind,
                RepetitionKind::ZeroOrMore | RepetitionKind::OneOrMore
            );
            is_open.then_some(&**it)
        }
        _ => None,
    })
}

pub fn check(pattern: &Pattern, ast: &Ast) -> Option<Diagnostic> {
    let mut suspects = Vec::new();
    each_part(ast, &mut |part| {
        if let Ast::Concat(sequence) = part {
            suspects.extend(enclosed(&sequence.asts).map(|it| (part, it)));
        }
    });
    // Each costs three automata.
    (suspects.into_iter().take(4)).find_map(|(part, it)| warning(pattern, ast, part, it))
}

/// It is tried on the shortest text of `sequence`, twice over, and so is the advice.
fn warning(
    pattern: &Pattern,
    whole: &Ast,
    sequence: &Ast,
    greedy: &Repetition,
) -> Option<Diagnostic> {
    let one = automaton(pattern, sequence)?.shortest_match()?;
    let two = format!("{one} {one}");
    if !automaton(pattern, whole)?.matches(&two) {
        return None;
    }
    let mut text = pattern.text.to_string();
    text.insert(greedy.op.span.end.offset, '?');
    let lazy = Pattern {
        text: &text,
        ..*pattern
    };
    let fixed = automaton(&lazy, &lazy.parse().ok()?)?;
    (fixed.matches(&one) && !fixed.matches(&two)).then(|| {
        let message = format!(
            "this pattern goes on to the last end that it can find: it takes {two:?} as one token"
        );
        let warning = pattern.point(Diagnostic::warning(pattern.loc, message), &greedy.span);
        warning.help(format!("to stop at the first, write `{}`", quote(&text)))
    })
}
