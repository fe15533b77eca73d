//! Warns about a pattern such as `".*"`, which runs from the start of one token to the end of a
//! later one.
//!
//! A greedy repetition between two literal characters is only a suspect. The warning is given if
//! the pattern is shown to match two short tokens as one, and if making the repetition lazy is
//! shown to change that. The lazy pattern is advised only if no match of it can run on into another.

use super::dfa::{Dfa, Row};
use super::pattern::{Pattern, each_part, quote};
use super::regex::Sets;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::graph::reachable;
use lr_grammar::limits::{self, Budget};
use lr_tables::LexState;
use regex_syntax::ast::{Ast, Repetition, RepetitionKind};

/// Builds the DFA of a part of a pattern, unless that takes too many steps.
fn automaton(pattern: &Pattern, part: &Ast) -> Option<Dfa> {
    let mut sets = Sets::new(pattern.reads_bytes);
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
    let lazy_root = lazy.parse().ok()?;
    let fixed = automaton(&lazy, &lazy_root)?;
    if !fixed.matches(&one) || fixed.matches(&two) {
        return None;
    }
    let mut lazy_sequence = None;
    each_part(&lazy_root, &mut |part| {
        let (ours, theirs) = (part.span(), sequence.span());
        if ours.start == theirs.start && ours.end.offset == theirs.end.offset + 1 {
            lazy_sequence.get_or_insert(part);
        }
    });
    let is_cured = (lazy_sequence.and_then(|it| automaton(&lazy, it)))
        .is_some_and(|dfa| !can_run_on_into(&dfa, &one));
    let help = match is_cured {
        true => format!("to stop at the first, write `{}`", quote(&text)),
        false => "to stop at the first, write all that lies between the delimiters as one lazy \
                  repetition of single characters and escapes"
            .into(),
    };
    let two = fixed.alphabet.quote(&two);
    let message = format!(
        "this pattern goes on to the last end that it can find: it takes {two} as one token"
    );
    let warning = pattern.point(Diagnostic::warning(pattern.loc, message), &greedy.span);
    Some(warning.help(help))
}

/// Returns whether some match, followed by any text and then by `token`, is a match too.
fn can_run_on_into(dfa: &Dfa, token: &str) -> bool {
    let has_match = |state: &LexState| !dfa.matches[state.index()].is_empty();
    let states = || LexState::up_to(dfa.rows.len());
    let targets = |row: &Row| row.iter().flatten().map(|it| it.0).collect();
    let edges: Vec<Vec<_>> = dfa.rows.iter().map(targets).collect();
    let after_match = reachable(&edges, states().filter(has_match).map(|it| it.index()));
    states()
        .filter(|state| after_match.contains(state.index()))
        .any(|state| dfa.walk(state, token).as_ref().is_some_and(has_match))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn advice(text: &str) -> Option<String> {
        let pattern = Pattern {
            text,
            loc: Default::default(),
            reads_bytes: false,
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

    #[test]
    fn a_lazy_repetition_is_advised_only_if_it_is_a_cure() {
        let warning = advice(r"\{-([^-]*-+[^-}])*([^-]*-+|[^-])*-\}").unwrap();
        assert!(!warning.contains("*?"), "{warning}");
        for (greedy, lazy) in [
            (r"//.*|/\*(?s:.)*\*/", r"//.*|/\*(?s:.)*?\*/"),
            (r"(?s)'.*'[a-z]*", r"(?s)'.*?'[a-z]*"),
        ] {
            assert!(advice(greedy).unwrap().contains(lazy), "{greedy}");
        }
    }
}
