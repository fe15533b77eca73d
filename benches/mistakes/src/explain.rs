//! Prints a bad trial: the mistake, the lines around it, the errors, and the criteria that it failed.

use crate::language::NodeKind;
use crate::mistake::{MistakeKind, line_number};
use crate::trial::Trial;
use lr_runtime::{Edit, Error, Span};
use std::collections::BTreeSet;

const MAX_ERRORS_SHOWN: usize = 3;
const MAX_EDITS_SHOWN: usize = 8;
const MAX_CHARACTERS_SHOWN: usize = 120;

pub fn print<K: NodeKind>(kind: MistakeKind, trial: &Trial<K>) {
    let Trial {
        file,
        mistake,
        damaged_text: text,
        ..
    } = trial;
    println!(
        "{} at {}:{}: {:?} became {:?}",
        kind.name(),
        file.path.display(),
        position(text, mistake.replaced.start),
        &file.text[mistake.replaced.clone()],
        mistake.replacement,
    );
    print_lines(trial);
    for error in trial.tree.errors().iter().take(MAX_ERRORS_SHOWN) {
        print_error(error, text);
    }
    println!("  failed: {}\n", failures(trial).join("; "));
}

/// Prints the line of the mistake, marked with `>`, with its neighbours, and the lines of its
/// opener and of the first error.
fn print_lines<K: NodeKind>(trial: &Trial<K>) {
    let text = &trial.damaged_text;
    let line = line_number(text, trial.mistake.line.start);
    let first_error = trial.tree.errors().first().map(|error| error.span().start);
    let others = [trial.mistake.opener, first_error].into_iter().flatten();
    let shown: BTreeSet<_> = others
        .map(|at| line_number(text, at))
        .chain(line - 1..=line + 2)
        .collect();
    for (number, content) in (1..).zip(text.lines()) {
        if shown.contains(&number) && (number == line || !content.trim().is_empty()) {
            let marker = if number == line { '>' } else { ' ' };
            println!("  {marker}{number:5} | {}", shortened(content));
        }
    }
}

fn print_error(error: &Error, text: &str) {
    let diagnostic = error.diagnostic(text);
    let at = |span: Span| position(text, span.start);
    println!(
        "  error {}: {}",
        at(diagnostic.span),
        shortened(&diagnostic.message)
    );
    for label in &diagnostic.labels {
        println!("    label {}: {}", at(label.span), label.message);
    }
    if let Some(help) = &diagnostic.help {
        println!("    help: {help}");
    }
    let describe = |edit: &Edit| match *edit {
        Edit::Insert { token, span, .. } => format!("insert `{token}` {}", at(span)),
        Edit::Delete { span, .. } => {
            format!("delete {:?} {}", shortened(&text[span.range()]), at(span))
        }
        _ => format!("{edit:?}"),
    };
    let mut edits: Vec<_> = error
        .repair()
        .iter()
        .take(MAX_EDITS_SHOWN)
        .map(describe)
        .collect();
    if error.repair().len() > MAX_EDITS_SHOWN {
        edits.push(format!("{} edits in all", error.repair().len()));
    }
    println!(
        "    detected {}, repair: [{}]",
        at(error.span()),
        edits.join(", ")
    );
}

fn failures<K: NodeKind>(trial: &Trial<K>) -> Vec<String> {
    let mut failures = Vec::new();
    if !trial.verdict.has_one_error {
        failures.push(format!("{} errors", trial.tree.errors().len()));
    }
    if !trial.verdict.is_on_line {
        failures.push("not on the line".to_owned());
    }
    if let Some(lost) = &trial.verdict.lost {
        let [start, end] =
            [lost.range.start, lost.range.end].map(|at| position(&trial.damaged_text, at));
        failures.push(format!("lost {:?} {start}..{end}", lost.kind));
    }
    failures
}

fn position(text: &str, offset: usize) -> String {
    let location = Span {
        start: offset,
        end: offset,
    }
    .locate(text);
    format!("{}:{}", location.line, location.column)
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_CHARACTERS_SHOWN).collect()
}
