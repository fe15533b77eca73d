//! Translates the `^`, `$` and `\b` of another generator's patterns.
//!
//! grmtools and LALRPOP match each pattern against the rest of the text, so a `^` at its start holds
//! at every token, and is dropped. So is a `\b` before a first letter. A `$` at the end means what it
//! does in lr, and a `\b` after a last letter is trailing context. lr allows those only for a whole
//! pattern, so a choice such as `(\n|$)` is split into several patterns.
//!
//! Any other assertion is left as it is, to be refused when the imported module is checked.

use super::patterns;
use regex_syntax::ast::{self, AssertionKind, Ast, RepetitionKind, Span};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

/// A pattern for `%lexer`, in two parts.
pub struct Split {
    /// The part that matches the text of the token.
    body: String,
    /// The assertion after that, as it was written. It may be empty.
    end: String,
}

impl Split {
    /// The pattern in the syntax of the regex crate.
    pub fn as_regex(&self) -> String {
        format!("{}{}", self.body, self.end)
    }

    /// The pattern in the syntax of lr. `flags` is a group such as `(?s)`, or is empty.
    pub fn written(&self, flags: &str) -> String {
        let body = format!("{flags}{}", self.body);
        let nonempty = patterns::nonempty(&body);
        let end = match regex_syntax::parse(&format!("{body}{}", self.end)) {
            _ if self.end.is_empty() => "",
            Ok(_) if self.end == r"\b" => r"(?!\w)",
            // The flags were lost if the body has been rewritten.
            Ok(hir) if nonempty != body && hir.properties().look_set().contains(Look::EndLF) => {
                "(?m:$)"
            }
            _ => &self.end,
        };
        format!("{nonempty}{end}")
    }
}

/// Returns the patterns that together match what `pattern` does. `flags` is a group with the flags
/// that the generator compiles it with, or is empty. It is not included in the results.
pub fn translate(flags: &str, pattern: &str) -> Vec<Split> {
    let unchanged = || {
        vec![Split {
            body: pattern.into(),
            end: String::new(),
        }]
    };
    let Some((text, ast)) = without_leading_assertions(&format!("{flags}{pattern}")) else {
        return unchanged();
    };
    // The pattern's own leading flags must be repeated in each result.
    let start = flags.len() + leading_flags(&text[flags.len()..]);
    let source = PatternText { text: &text, start };
    let mut splits = source.split(&ast);
    let has_later_flags = splits.len() > 1
        && any_node(
            &ast,
            &|it| matches!(it, Ast::Flags(it) if it.span.start.offset >= start),
        );
    if has_later_flags {
        return unchanged();
    }
    let can_be_cut_short =
        (splits.iter()).any(|it| it.end.is_empty() && !it.body.ends_with(r"\n)"));
    for split in &mut splits {
        split.body.insert_str(0, &text[flags.len()..start]);
        let has_word = |hir: Hir| is_always_word_at(&hir, MatchEdge::End);
        if split.end == r"\b"
            && !regex_syntax::parse(&format!("{flags}{}", split.body)).is_ok_and(has_word)
        {
            return unchanged();
        }
        if !can_be_cut_short && let Some(simpler) = up_to_the_end(flags, split) {
            *split = simpler;
        }
    }
    splits
}

fn parse(text: &str) -> Option<Ast> {
    ast::parse::Parser::new().parse(text).ok()
}

/// The length of the group of flags that `pattern` begins with, or 0.
fn leading_flags(pattern: &str) -> usize {
    let flags = pattern
        .strip_prefix("(?")
        .and_then(|rest| rest.split_once(')'));
    let are_flags = |(flags, _): &(&str, _)| {
        flags
            .chars()
            .all(|it| it.is_ascii_alphabetic() || it == '-')
    };
    flags
        .filter(are_flags)
        .map_or(0, |(flags, _)| flags.len() + "(?)".len())
}

fn any_node(ast: &Ast, test: &impl Fn(&Ast) -> bool) -> bool {
    test(ast)
        || match ast {
            Ast::Group(group) => any_node(&group.ast, test),
            Ast::Repetition(repetition) => any_node(&repetition.ast, test),
            Ast::Concat(sequence) => sequence.asts.iter().any(|it| any_node(it, test)),
            Ast::Alternation(choice) => choice.asts.iter().any(|it| any_node(it, test)),
            _ => false,
        }
}

/// Returns the text and the syntax tree of a pattern without the assertions that hold at the start
/// of any token.
fn without_leading_assertions(pattern: &str) -> Option<(String, Ast)> {
    fn collect<'a>(ast: &'a Ast, found: &mut Vec<&'a ast::Assertion>) {
        match ast {
            Ast::Assertion(assertion) => found.push(assertion),
            Ast::Group(group) => collect(&group.ast, found),
            Ast::Alternation(choice) => choice.asts.iter().for_each(|it| collect(it, found)),
            Ast::Concat(sequence) => {
                let first = sequence.asts.iter().find(|it| !matches!(it, Ast::Flags(_)));
                first.into_iter().for_each(|it| collect(it, found));
            }
            _ => {}
        }
    }
    let ast = parse(pattern)?;
    let mut found = Vec::new();
    collect(&ast, &mut found);
    let begins_with_word =
        regex_syntax::parse(pattern).is_ok_and(|it| is_always_word_at(&it, MatchEdge::Start));
    let mut text = pattern.to_string();
    for ast::Assertion { span, kind } in found.into_iter().rev() {
        let always_holds = match kind {
            AssertionKind::StartLine | AssertionKind::StartText => true,
            AssertionKind::WordBoundary => begins_with_word,
            _ => false,
        };
        if always_holds {
            text.replace_range(span.start.offset..span.end.offset, "");
        }
    }
    let ast = parse(&text)?;
    Some((text, ast))
}

/// The text of a pattern, whose flags end at `start`.
struct PatternText<'a> {
    text: &'a str,
    start: usize,
}

impl PatternText<'_> {
    fn between(&self, from: usize, to: usize) -> &str {
        &self.text[from.max(self.start)..to.max(self.start)]
    }

    fn of(&self, span: &Span) -> &str {
        self.between(span.start.offset, span.end.offset)
    }

    /// Splits a part that ends the pattern. The alternatives without an assertion stay together.
    fn split(&self, ast: &Ast) -> Vec<Split> {
        use AssertionKind::{EndLine, EndText, WordBoundary};
        let around = |inner: &Ast| {
            let (outer, span) = (ast.span(), inner.span());
            let before = self.between(outer.start.offset, span.start.offset);
            let after = self.between(span.end.offset, outer.end.offset);
            let mut splits = self.split(inner);
            for Split { body, .. } in &mut splits {
                if !body.is_empty() || !matches!(ast, Ast::Group(_)) {
                    *body = format!("{before}{body}{after}");
                }
            }
            splits
        };
        let splits = match ast {
            Ast::Assertion(it) if matches!(it.kind, EndLine | EndText | WordBoundary) => {
                vec![Split {
                    body: String::new(),
                    end: self.of(&it.span).into(),
                }]
            }
            Ast::Group(group) if group.flags().is_none_or(|it| it.items.is_empty()) => {
                around(&group.ast)
            }
            Ast::Concat(sequence) => sequence.asts.last().map(around).unwrap_or_default(),
            Ast::Alternation(choice) => {
                let all = choice.asts.iter().flat_map(|it| self.split(it));
                let (plain, mut splits): (Vec<_>, Vec<_>) = all.partition(|it| it.end.is_empty());
                if !plain.is_empty() {
                    let bodies: Vec<_> = plain.into_iter().map(|it| it.body).collect();
                    splits.insert(
                        0,
                        Split {
                            body: bodies.join("|"),
                            end: String::new(),
                        },
                    );
                }
                splits
            }
            _ => Vec::new(),
        };
        match splits.iter().any(|it| !it.end.is_empty()) {
            true => splits,
            false => vec![Split {
                body: self.of(ast.span()).into(),
                end: String::new(),
            }],
        }
    }
}

#[derive(Clone, Copy)]
enum MatchEdge {
    Start,
    End,
}

fn class(pattern: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        _ => None,
    }
}

/// Returns whether every match of `hir` has a word character at one side.
fn is_always_word_at(hir: &Hir, side: MatchEdge) -> bool {
    /// Like that, but an empty match passes.
    fn is_word_or_empty(hir: &Hir, side: MatchEdge) -> bool {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => true,
            HirKind::Literal(bytes) => {
                let text = String::from_utf8_lossy(&bytes.0);
                let outermost = match side {
                    MatchEdge::Start => text.chars().next(),
                    MatchEdge::End => text.chars().next_back(),
                };
                outermost.is_some_and(regex_syntax::is_word_character)
            }
            HirKind::Class(Class::Unicode(own)) => class(r"\W").is_some_and(|mut others| {
                others.intersect(own);
                others.ranges().is_empty()
            }),
            HirKind::Class(Class::Bytes(_)) => false,
            HirKind::Capture(group) => is_word_or_empty(&group.sub, side),
            HirKind::Repetition(repetition) => is_word_or_empty(&repetition.sub, side),
            HirKind::Alternation(parts) => parts.iter().all(|it| is_word_or_empty(it, side)),
            HirKind::Concat(parts) => {
                let mut parts: Vec<_> = parts.iter().collect();
                if matches!(side, MatchEdge::End) {
                    parts.reverse();
                }
                let mut outermost = parts.split_inclusive(|it| !patterns::matches_empty(it));
                (outermost.next().into_iter().flatten()).all(|it| is_word_or_empty(it, side))
            }
        }
    }
    !patterns::matches_empty(hir) && is_word_or_empty(hir, side)
}

/// Rewrites a repeated class before a `$`, as in `//.*?$`. lr has no lazy repetition there, and
/// needs no `$` to stop at the end of a line.
fn up_to_the_end(flags: &str, split: &Split) -> Option<Split> {
    let text = format!("{flags}{}", split.as_regex());
    let (Ast::Concat(sequence), HirKind::Concat(parts)) =
        (&parse(&text)?, regex_syntax::parse(&text).ok()?.into_kind())
    else {
        return None;
    };
    let ([.., Ast::Repetition(written), Ast::Assertion(_)], [.., repetition, look]) =
        (&sequence.asts[..], &parts[..])
    else {
        return None;
    };
    let (HirKind::Repetition(repetition), HirKind::Look(look)) = (repetition.kind(), look.kind())
    else {
        return None;
    };
    let HirKind::Class(Class::Unicode(repeated)) = repetition.sub.kind() else {
        return None;
    };
    let mut missing = repeated.clone();
    missing.negate();
    let line_feed = ClassUnicodeRange::new('\n', '\n');
    let has_line_feed = !(missing.iter()).any(|it| (it.start()..=it.end()).contains(&'\n'));
    let takes_any_line = missing.iter().all(|it| *it == line_feed);
    let up_to = |offset| &text[flags.len()..offset];
    // With the flag `U`, it is the `?` that makes a repetition greedy.
    let greedy_suffix = if written.greedy == repetition.greedy {
        ""
    } else {
        "?"
    };
    let greedy = match written.op.kind {
        RepetitionKind::ZeroOrMore => format!("*{greedy_suffix}"),
        RepetitionKind::OneOrMore => format!("+{greedy_suffix}"),
        _ => return None,
    };
    let stops_at_first_line_end = !has_line_feed || !repetition.greedy;
    match look {
        Look::EndLF if takes_any_line && stops_at_first_line_end => {
            let first = if repetition.min == 0 {
                written.span
            } else {
                written.op.span
            };
            let body = format!(r"{}[^\n]*{greedy_suffix}", up_to(first.start.offset));
            Some(Split {
                body,
                end: String::new(),
            })
        }
        Look::End | Look::EndLF if *look == Look::End || !has_line_feed => Some(Split {
            body: format!("{}{greedy}", up_to(written.op.span.start.offset)),
            end: split.end.clone(),
        }),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(flags: &str, pattern: &str) -> Vec<String> {
        translate(flags, pattern)
            .iter()
            .map(|it| it.written(""))
            .collect()
    }

    fn random_pattern(rng: &mut fastrand::Rng, depth: usize) -> String {
        let atoms = ["a", "a+", "-", r"\n", ".*", "[a-]?", "^", "$", "$", r"\b"];
        let kind = if depth == 0 { 0 } else { rng.usize(..4) };
        let mut inner = || random_pattern(rng, depth - 1);
        match kind {
            0 => rng.choice(atoms).unwrap().into(),
            1 | 2 => inner() + &inner(),
            _ => format!("({}|{})", inner(), inner()),
        }
    }

    #[test]
    fn the_longest_match_is_the_same() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut changed = 0;
        for _ in 0..150 {
            let flags = rng.choice(["", "(?m)", "(?sm)"]).unwrap();
            let pattern = random_pattern(rng, 3);
            let splits = translate(flags, &pattern);
            let ours: Vec<_> = splits.iter().map(|it| it.written(flags)).collect();
            let original = [format!("{flags}{pattern}")];
            changed += usize::from(ours != original);
            let text: String = (0..4)
                .filter_map(|_| rng.choice(['a', '-', '\n']))
                .collect();
            let longest = |patterns: &[String]| {
                (1..=text.len()).rfind(|&end| {
                    patterns.iter().any(|pattern| {
                        let rest = &text[end..];
                        let exact = format!(r"\A(?:{pattern})(?={rest}\z)").replace(r"\w", "a");
                        fancy_regex::Regex::new(&exact)
                            .unwrap()
                            .is_match(&text)
                            .unwrap()
                    })
                })
            };
            assert_eq!(
                longest(&ours),
                longest(&original),
                "{original:?} {ours:?} {text:?}"
            );
        }
        assert!(changed > 50);
    }

    #[test]
    fn assertions_become_what_lr_has() {
        let cases: [(&str, &str, &[&str]); 11] = [
            ("", "^a|(^b)", &["a|(b)"]),
            ("", r"\b(if|else)\b", &[r"(if|else)(?!\w)"]),
            ("", r"\+\b", &[r"\+\b"]),
            ("", r"(?i)a|b$", &["(?i)a", "(?i)b$"]),
            ("", r"#.*?(\n|$)", &[r"#.*?(\n)", "#.*$"]),
            ("", r"(?s)<.*?(>|$)", &["(?s)<.*?(>)", "(?s)<.*?$"]),
            ("(?sm)", "//.*?$", &[r"//[^\n]*"]),
            ("(?sm)", "//.+?$", &[r"//.[^\n]*"]),
            ("(?sm)", "//.*$", &["//.*$"]),
            ("(?smU)", "//.*?$", &["//.*?$"]),
            ("(?smU)", "//.*$", &[r"//[^\n]*?"]),
        ];
        for (flags, pattern, wanted) in cases {
            assert_eq!(written(flags, pattern), wanted, "{flags}{pattern}");
        }
    }
}
