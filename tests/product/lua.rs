//! The Lua example's parser, against Lua's own.

#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/lexer.rs"]
mod lexer;
#[path = "../../examples/lua/tree.rs"]
mod tree;

use crate::support::run;
use std::ops::Range;
use std::process::Command;
use tree::{Expr, ExprKind, Statement};

fn shape(expr: &Expr) -> String {
    match &expr.0 {
        ExprKind::Binary(left, operator, right) => {
            format!("({} {operator:?} {})", shape(left), shape(right))
        }
        ExprKind::Unary(operator, inner) => format!("({operator:?} {})", shape(inner)),
        _ => format!("{}..{}", expr.1.start, expr.1.end),
    }
}

#[test]
fn precedence_spans_and_the_call_that_continues() {
    let block = grammar::Lua::parse("x = -a^b..c..d or f\n(g).h").unwrap();
    let [tree::Node(Statement::Assign(_, values), _)] = &block.statements[..] else {
        panic!("{block:?}")
    };
    assert_eq!(
        shape(&values[0]),
        "(((Negate (5..6 Power 7..8)) Concat (10..11 Concat 13..14)) Or 18..25)"
    );
}

/// The line of the first error. Like `luac`, this gives the line on which the token ends.
fn our_line(text: &str) -> Option<usize> {
    let error = grammar::Lua::parse(&lexer::without_shebang(text)).err()?;
    let end = if error.found() == Some("end of input") {
        text.len()
    } else {
        error.span().end
    };
    Some(text[..end].matches('\n').count() + 1)
}

/// The same from `luac`, or its message if that is about more than syntax.
fn their_line(text: &str) -> Result<Option<usize>, String> {
    let path = format!(
        "{}/{:?}.lua",
        env!("CARGO_TARGET_TMPDIR"),
        std::thread::current().id()
    );
    std::fs::write(&path, text).unwrap();
    let output = Command::new("luac5.4")
        .args(["-p", &path])
        .output()
        .expect("luac5.4");
    let message = String::from_utf8_lossy(&output.stderr);
    let beyond_syntax = [
        "outside a vararg",
        "break outside",
        "no visible label",
        "jumps into",
        "already defined",
        "const variable",
        "unknown attribute",
    ];
    if beyond_syntax.iter().any(|words| message.contains(words)) {
        return Err(message.into());
    }
    Ok(message
        .split_once(".lua:")
        .map(|(_, rest)| rest.split(':').next().unwrap().parse().unwrap()))
}

/// The words and the punctuation of a text, including those in comments and strings.
fn pieces(text: &str) -> Vec<Range<usize>> {
    let mut start = 0;
    let mut pieces = Vec::new();
    let characters: Vec<_> = text.chars().collect();
    for piece in characters.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric()) {
        let end = start + piece.iter().map(|it| it.len_utf8()).sum::<usize>();
        pieces.extend((!piece[0].is_whitespace()).then_some(start..end));
        start = end;
    }
    pieces
}

#[test]
#[ignore = "needs Debian's lua5.4, nmap-common and lua-penlight"]
fn agrees_with_luac_on_real_files_and_with_a_token_deleted() {
    let listed = run(Command::new("dpkg").args(["-L", "nmap-common", "lua-penlight"]));
    let paths: Vec<_> = listed
        .lines()
        .filter(|path| path.ends_with(".lua") || path.ends_with(".nse"))
        .collect();
    let (mut rng, mut refused) = (fastrand::Rng::with_seed(1), 0);
    assert!(paths.len() > 700);
    for path in paths.iter().filter(|path| std::fs::exists(path).unwrap()) {
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        assert_eq!(Ok(our_line(&text)), their_line(&text), "{path}");
        let ranges = pieces(&text);
        for range in (0..5).filter_map(|_| rng.choice(&ranges)) {
            let damaged = format!("{} {}", &text[..range.start], &text[range.end..]);
            // `luac` reports a bad escape on its own line, and we report it where the string ends.
            let error = grammar::Lua::parse(&damaged).err();
            if error.is_none_or(|it| !it.to_string().ends_with("invalid escape"))
                && let Ok(theirs) = their_line(&damaged)
            {
                assert_eq!(our_line(&damaged), theirs, "{path} without {range:?}");
                refused += usize::from(theirs.is_some());
            }
        }
    }
    assert!(refused > 1_000, "{refused}");
}

#[test]
#[ignore = "needs Debian's lua5.4"]
fn agrees_with_luac_on_odd_tokens() {
    let values = r#"3. .5e+3 0x.1p-2 0xA 1e 0x 3x 1..2 1e+-2 "\z  " "\u{7FFFFFFF}" "\u{80000000}" "\256" "\x4" "\q" 'a" [==[]]]==] [=[]] [=x --[[]]1 --[==[1 ~1 @"#;
    for value in values.replace("\\z  ", "\\z").split(' ') {
        let text = format!("#!/bin/lua\nlocal x <const> = {value}");
        assert_eq!(Ok(our_line(&text)), their_line(&text), "{value}");
    }
}
