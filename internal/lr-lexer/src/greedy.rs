//! Warns about a pattern such as `".*"`, which runs from the start of one token to the end of a
//! later one.
//!
//! A greedy repetition between two literal characters is only a suspect. The warning is given if
//! the pattern is shown to match two short tokens as one, and if making the repetition lazy is
//! shown to cure that.

use super::dfa::Dfa;
use super::pattern::{Pattern, each_part, quote};
use super::regex::Sets;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::limits::{self, Budget};
use regex_syntax::ast::{Ast, Repetition, RepetitionKind};

/// Builds the DFA of a part of a pattern, unless that takes too many steps.
fn automaton(pattern: &Pattern, part: &Ast) -> Option<Dfa> {
    let mut sets = Sets::default();
    let regex = pattern.translate(part, &mut sets).ok()??;
    Dfa::build(&[regex], &[vec![0]], &sets, Budget(limits::GREED_STEPS)).ok()
}

/// Returns the greedy `*` and `+` repetitions in a concatenation that have a literal character
/// somewhere before and somewhere after them.
fn enclosed(parts: &[Ast]) -> impl Iterator<Item = &Repetition> {
    let is_literal = |part: &Ast| matches!(part, Ast::Literal(_));
    let first = parts.iter().position(is_literal).unwrap_or(parts.len());
    let last = parts.iter().rposition(is_literal).unwrap_or(0).max(first);
    parts[first..last].iter().filter_map(|part| match part {
        Ast::Repetition(it) if it.greedy => {
            let is_unbounded = matches!(
                it.op.kind,
                RepetitionKind::ZeroOrMore | RepetitionKind::OneOrMore
            );
            is_unbounded.then_some(&**it)
        }
        _ => None,
    })
}

/// Returns a warning if the pattern is too greedy.
pub fn check(pattern: &Pattern, ast: &Ast) -> Option<Diagnostic> {
    let mut suspects = Vec::new();
    each_part(ast, &mut |part| {
        if let Ast::Concat(sequence) = part {
            suspects.extend(enclosed(&sequence.asts).map(|it| (part, it)));
        }
    });
    // Only the first few suspects are tested, because each takes three automata.
    (suspects.into_iter().take(4)).find_map(|(part, it)| warning(pattern, ast, part, it))
}

/// Tests the repetition `greedy`, which is part of the concatenation `sequence`. The test text is
/// the shortest match of `sequence`, written twice.
fn warning(
    pattern: &Pattern,
    root: &Ast,
    sequence: &Ast,
    greedy: &Repetition,
) -> Option<Diagnostic> {
    let one = automaton(pattern, sequence)?.shortest_match()?;
    let two = format!("{one} {one}");
    if !automaton(pattern, root)?.matches(&two) {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn advice(text: &str) -> Option<String> {
        let pattern = Pattern {
            text,
            loc: Default::default(),
        };
        Some(check(&pattern, &pattern.parse().unwrap())?.text())
    }

    #[test]
    fn only_a_pattern_that_can_swallow_its_own_end_is_reported() {
        assert!(advice("<.*>").unwrap().contains(r#"r"<.*?>""#));
        for harmless in ["<.*?>", "<[^>]*>", "//.*"] {
            assert_eq!(advice(harmless), None);
        }
    }
}
