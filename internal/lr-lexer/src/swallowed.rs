//! Warns about a skip that swallows a token, as `\s+` does the literal `"\n"`.
//!
//! The token wins where it stands alone. Beside a blank the skip has the longer match, so whether the
//! token is found depends on the spacing. A comment also contains the texts of tokens, but that is its
//! purpose. It is told from a run of blanks by the letters and digits that it can go on with.
//!
//! Each pattern that might be advised is built and searched in the same way first.

use super::dfa::Dfa;
use super::entries::Entries;
use super::pattern::{Pattern, quote};
use super::regex::Regex;
use lr_grammar::ast::lexer::{Entry, Matcher};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::index::EntryId;
use lr_grammar::limits::{self, Budget};
use lr_tables::{Candidate, LexState};
use regex_syntax::ast::{Ast, ClassPerlKind, ClassSet, ClassSetItem, RepetitionKind, Span};
use std::collections::{BTreeMap, BTreeSet};

/// The most skips that are examined, because each takes up to three automata.
const MOST_SKIPS: usize = 32;

/// Adds a warning for each skip that swallows a token.
pub fn check(
    entries: &Entries,
    dfa: &Dfa,
    candidates: &[Vec<Candidate>],
    out: &mut Vec<Diagnostic>,
) {
    let is_token = |entry: &EntryId| entries.records[*entry].terminal.is_some();
    let mut winners: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (matched, candidates) in dfa.matches.iter().zip(candidates) {
        for skip in matched
            .iter()
            .map(|&it| EntryId::new(it))
            .filter(|it| !is_token(it))
        {
            let tokens = candidates.iter().map(|it| it.entry).filter(is_token);
            winners.entry(skip).or_default().extend(tokens);
        }
    }
    // A skip such as `(?m)^ *\n` is meant to take a token's text in just that place.
    winners.retain(|&skip, _| !entries.depends_on_surroundings(skip));
    let suspects = winners.into_iter().filter(|(_, it)| !it.is_empty());
    for (skip, tokens) in suspects.take(MOST_SKIPS) {
        let tokens = tokens.into_iter().collect();
        out.extend((entries.written(skip)).and_then(|skip| {
            Rivals {
                entries,
                skip,
                tokens,
            }
            .warning()
        }));
    }
}

/// A skip, and the tokens that win against it on some text that both match.
struct Rivals<'a> {
    entries: &'a Entries<'a>,
    skip: &'a Entry,
    tokens: Vec<EntryId>,
}

/// The index of the skip among the regexes of [`Rivals::automaton`]. The tokens follow it.
const SKIP: usize = 0;

/// A text that is skipped although it is a token and a blank.
struct Example {
    token: EntryId,
    alone: String,
    with_blank: String,
}

impl Rivals<'_> {
    fn warning(&self) -> Option<Diagnostic> {
        let Matcher::Pattern(text) = &self.skip.matcher else {
            return None;
        };
        if self.skip.pops || self.skip.pushes.is_some() || self.skip.scan.is_some() {
            return None;
        }
        let dfa = self.automaton(text)?;
        let Example {
            token,
            alone,
            with_blank,
        } = self.example(&dfa)?;
        let [alone, with_blank] = [alone, with_blank].map(|it| dfa.alphabet.quote(&it));
        let [skip, token] =
            [self.skip, self.entries.written(token)?].map(|it| self.entries.name(it));
        let message =
            format!("the skip {skip} swallows the token {token}: it takes all of {with_blank}");
        let note = format!("{alone} alone is the token, but the longest match wins");
        let help = match self.advice(text, &dfa) {
            Some(pattern) => format!("write `{}`", quote(&pattern)),
            None => format!("change the skip so that {alone} cannot be a part of a longer match"),
        };
        Some(
            Diagnostic::warning(self.skip.loc, message)
                .note(note)
                .help(help),
        )
    }

    fn pattern<'a>(&self, text: &'a str) -> Pattern<'a> {
        Pattern {
            text,
            loc: self.skip.loc,
            reads_bytes: self.entries.lexer.reads_bytes,
        }
    }

    /// Builds the DFA of the tokens and of a skip with the pattern `text`.
    fn automaton(&self, text: &str) -> Option<Dfa> {
        let mut sets = self.entries.sets.clone();
        let pattern = self.pattern(text);
        let skip = pattern.translate(&pattern.parse().ok()?, &mut sets).ok()?;
        let mut regexes: Vec<Regex> = vec![skip.filter(|it| !it.matches_empty())?];
        regexes.extend((self.tokens.iter()).map(|&it| self.entries.regexes[it].clone()));
        let all = (0..regexes.len()).collect();
        Dfa::build(&regexes, &[all], &sets, Budget(limits::GREED_STEPS)).ok()
    }

    fn example(&self, dfa: &Dfa) -> Option<Example> {
        let is_skipped = |text: &str| matches_of(dfa, text) == [SKIP];
        let opens_comment = |text: &str| {
            let has_skip = |it| matches_of(dfa, &format!("{text}{it}")).contains(&SKIP);
            has_skip('a') && has_skip('0')
        };
        let is_blank =
            |it: &&char| it.is_whitespace() || matches_of(dfa, &it.to_string()).contains(&SKIP);
        let blanks: Vec<_> = dfa.alphabet.samples.iter().filter(is_blank).collect();
        LexState::up_to(dfa.rows.len()).find_map(|state| {
            let [SKIP, token, ..] = dfa.matches[state][..] else {
                return None;
            };
            let alone = dfa.text(state);
            let texts = |blank| [format!("{blank}{alone}"), format!("{alone}{blank}")];
            // The `\r` of a CRLF is a part of the line break, and not a blank before it.
            let with_blank = (blanks.iter().flat_map(texts))
                .find(|it| is_skipped(it) && !opens_comment(it) && it != "\r\n")?;
            let token = self.tokens[token - 1];
            Some(Example {
                token,
                alone,
                with_blank,
            })
        })
    }

    /// Returns a pattern that skips the same blanks and swallows nothing.
    fn advice(&self, text: &str, dfa: &Dfa) -> Option<String> {
        // Where a `%contextual` token cannot come, its text must still be skipped.
        let is_always_token = |character: &char| {
            let matches = matches_of(dfa, &character.to_string());
            let is_plain = |&it: &usize| !self.entries.records[self.tokens[it - 1]].is_contextual;
            matches.first() == Some(&SKIP) && matches[1..].iter().any(is_plain)
        };
        let taken: String = dfa
            .alphabet
            .samples
            .iter()
            .copied()
            .filter(is_always_token)
            .collect();
        let ast = self.pattern(text).parse().ok()?;
        let mut parts = Vec::new();
        repeated_parts(&ast, &mut parts);
        let narrowed = parts
            .iter()
            .filter_map(|part| Some((*part.span(), class_without(text, part, &taken)?)));
        let unrepeated = parts.iter().filter_map(|part| match part {
            Ast::Repetition(it) if it.op.kind == RepetitionKind::OneOrMore => {
                Some((it.op.span, String::new()))
            }
            _ => None,
        });
        [
            edited(text, narrowed.collect()),
            edited(text, unrepeated.collect()),
        ]
        .into_iter()
        .find(|pattern| {
            self.automaton(pattern).is_some_and(|dfa| {
                dfa.matches.iter().any(|it| it[..] == [SKIP]) && self.example(&dfa).is_none()
            })
        })
    }
}

/// Returns the regexes that match the whole of `text`.
fn matches_of<'a>(dfa: &'a Dfa, text: &str) -> &'a [usize] {
    (dfa.walk(dfa.starts[0], text)).map_or(&[], |state| &dfa.matches[state])
}

/// Collects the parts of a pattern that lie within nothing but choices, groups and repetitions. The
/// parts of a sequence, such as a comment, are left out.
fn repeated_parts<'a>(ast: &'a Ast, parts: &mut Vec<&'a Ast>) {
    parts.push(ast);
    match ast {
        Ast::Repetition(repetition) => repeated_parts(&repetition.ast, parts),
        Ast::Group(group) => repeated_parts(&group.ast, parts),
        Ast::Alternation(choice) => choice.asts.iter().for_each(|it| repeated_parts(it, parts)),
        Ast::Concat(sequence) if matches!(sequence.asts[..], [Ast::Flags(_), _]) => {
            repeated_parts(&sequence.asts[1], parts);
        }
        _ => {}
    }
}

/// Writes a class of the pattern `text` without the characters of `unwanted`.
fn class_without(text: &str, class: &Ast, unwanted: &str) -> Option<String> {
    let escape = |it: char| match it.is_control() {
        true => it.escape_default().to_string(),
        false => regex_syntax::escape(&it.to_string()),
    };
    let escaped: String = unwanted.chars().map(escape).collect();
    let written = |span: &Span| &text[span.start.offset..span.end.offset];
    match class {
        _ if unwanted.is_empty() => None,
        Ast::ClassPerl(it) if it.kind == ClassPerlKind::Space && !it.negated => {
            Some(format!(r"[^\S{escaped}]"))
        }
        Ast::ClassBracketed(it) => match &it.kind {
            ClassSet::Item(ClassSetItem::Union(union))
                if !it.negated
                    && union
                        .items
                        .iter()
                        .all(|it| matches!(it, ClassSetItem::Literal(_))) =>
            {
                let is_kept = |it: &&ClassSetItem| !matches!(it, ClassSetItem::Literal(it) if unwanted.contains(it.c));
                let kept: String = union
                    .items
                    .iter()
                    .filter(is_kept)
                    .map(|it| written(it.span()))
                    .collect();
                // A `^` that has become the first item would negate the class.
                (!kept.starts_with('^')).then(|| format!("[{kept}]"))
            }
            _ => Some(format!("[{}--[{escaped}]]", written(&it.span))),
        },
        _ => None,
    }
}

/// Replaces spans of `text`, which do not overlap.
fn edited(text: &str, mut edits: Vec<(Span, String)>) -> String {
    edits.sort_by_key(|(span, _)| span.start.offset);
    let mut text = text.to_string();
    for (span, replacement) in edits.iter().rev() {
        text.replace_range(span.start.offset..span.end.offset, replacement);
    }
    text
}
