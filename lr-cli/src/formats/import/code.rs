//! Re-indents and searches the Rust code of an action. The code is never parsed, because it may
//! contain `<>` or `$1`. It is only split into tokens, to tell strings and comments from the rest.

use crate::formats::import::rust_tokens::{RustTokenKind, matching_brackets, tokenize};

/// Returns each line, and whether it begins inside a string literal. The indentation of such a line
/// is part of the string's value, and must not change.
fn lines(code: &str) -> Vec<(&str, bool)> {
    let strings = tokenize(code).filter(|token| token.kind == RustTokenKind::String);
    let mut strings = strings.peekable();
    let mut next = 0;
    let line = |line: &'_ str| {
        let start = std::mem::replace(&mut next, 0);
        next = start + line.len() + 1;
        while strings.next_if(|it| it.end() <= start).is_some() {}
        strings.peek().is_some_and(|it| it.start < start)
    };
    code.split('\n').zip(code.split('\n').map(line)).collect()
}

/// Returns the length of a line's indentation.
fn margin(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// Removes the braces around the code, if it is a block, and the indentation that its lines have in
/// common.
pub fn statements(code: &str) -> String {
    let all: Vec<_> = tokenize(code).collect();
    let is_block = code.starts_with('{') && matching_brackets(&all)[0] == Some(all.len() - 1);
    let inside = if is_block {
        &code[1..code.len() - 1]
    } else {
        code
    };
    let lines = lines(inside.trim_end());
    let later = lines[1..].iter();
    let later = later.filter(|(line, is_text)| !is_text && !line.trim().is_empty());
    let outermost = later.map(|(line, _)| *line).min_by_key(|it| margin(it));
    let mut common = outermost.map_or(0, margin);
    // A chain of calls stays indented under its first line.
    if outermost.is_some_and(|line| line.trim_start().starts_with('.')) {
        common = common.saturating_sub(4);
    }
    let dedented = lines.iter().map(|&(line, is_text)| match is_text {
        true => line,
        false => &line[margin(line).min(common)..],
    });
    Vec::from_iter(dedented).join("\n").trim_start().into()
}

pub fn indent(code: &str, margin: usize) -> String {
    let line = |(line, is_text): (&str, bool)| match is_text {
        true => line.into(),
        false if line.trim().is_empty() => String::new(),
        false => format!("{:margin$}{line}", ""),
    };
    Vec::from_iter(lines(code).into_iter().map(line)).join("\n")
}

/// Returns the code in braces, or `None` if it cannot be written on one line.
pub fn on_one_line(code: &str) -> Option<String> {
    if code.contains('\n') || tokenize(code).any(|token| token.text.starts_with("//")) {
        return None;
    }
    Some(if code.is_empty() {
        "{}".into()
    } else {
        format!("{{ {code} }}")
    })
}

/// Whether a format string in the code could name this variable.
pub fn formats(code: &str, name: &str) -> bool {
    let forms = [
        format!("{{{name}}}"),
        format!("{{{name}:"),
        format!("{name}$"),
    ];
    let mut strings = tokenize(code).filter(|token| token.kind == RustTokenKind::String);
    strings.any(|string| forms.iter().any(|form| string.text.contains(form)))
}

/// Whether the code may use this variable before a `let` shadows it.
pub fn uses(code: &str, name: &str) -> bool {
    let all = crate::formats::import::rust_tokens::tokenize_without_comments(code);
    let is_field = |at: usize| {
        let before = &code[..all[at].start];
        before.ends_with("::") || (before.ends_with('.') && !before.ends_with(".."))
    };
    let mut depth = 0;
    let mut is_being_bound = false;
    for (at, token) in all.iter().enumerate() {
        depth += isize::from(token.opens()) - isize::from(token.closes());
        if token.text == name && !is_field(at) {
            is_being_bound = depth == 0 && at > 0 && all[at - 1].text == "let";
            if !is_being_bound {
                return true;
            }
        } else if is_being_bound && depth == 0 && token.text == ";" {
            break;
        }
    }
    formats(code, name)
}
