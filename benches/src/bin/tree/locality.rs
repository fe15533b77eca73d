//! Damages one token of a real Lua file, and sees whether the other statements keep their subtrees.

use crate::grammars::Lua;
use lr_benches::{inputs, row};
use std::collections::HashSet;
use std::ops::Range;

const TRIALS: usize = 3_000;

/// The bytes and the shape of each top-level statement.
type Statements = Vec<(Range<usize>, String)>;

fn ours(text: &str) -> Statements {
    let tree = Lua::tree(text);
    let statements = tree.root().children();
    statements.map(|it| (it.range(), it.to_string())).collect()
}

fn theirs(parser: &mut tree_sitter::Parser, text: &str) -> Statements {
    let tree = parser.parse(text, None).expect("it has a language");
    let mut cursor = tree.walk();
    let children = tree.root_node().children(&mut cursor);
    let statements = children.filter(|it| it.kind() != "comment");
    statements
        .map(|it| (it.byte_range(), it.to_sexp()))
        .collect()
}

/// Whether all but the one with the damage are still there, moved by what it added.
fn is_local(before: &Statements, after: Statements, damage: &Range<usize>, length: usize) -> bool {
    let after: HashSet<_> = after.into_iter().collect();
    let moved = |at: usize| {
        if at <= damage.start {
            at
        } else {
            at + length - damage.len()
        }
    };
    let mut others = before
        .iter()
        .filter(|(range, _)| !range.contains(&damage.start));
    others.all(|(range, shape)| {
        after.contains(&(moved(range.start)..moved(range.end), shape.clone()))
    })
}

pub fn measure(parser: &mut tree_sitter::Parser) {
    let texts = inputs::lua_texts().filter(|text| Lua::parse(text).is_ok());
    let texts: Vec<_> = texts.filter(|text| ours(text).len() > 1).collect();
    let rng = &mut fastrand::Rng::with_seed(5);
    let mut local = [0; 2];
    for _ in 0..TRIALS {
        let text = rng.choice(&texts).expect("some files are valid");
        let tree = Lua::tree(text);
        let tokens = tree.root().tokens().filter(|it| !it.is_trivia());
        let tokens: Vec<_> = tokens.map(|it| it.range()).collect();
        let mut any = || tokens[rng.usize(..tokens.len())].clone();
        let (damage, other) = (any(), &text[any()]);
        let new = match rng.u8(..3) {
            0 => " ".into(),
            1 => format!(" {other} "),
            _ => format!(" {other} {}", &text[damage.clone()]),
        };
        let damaged = [&text[..damage.start], &new, &text[damage.end..]].concat();
        local[0] += usize::from(is_local(&ours(text), ours(&damaged), &damage, new.len()));
        let (before, after) = (theirs(parser, text), theirs(parser, &damaged));
        local[1] += usize::from(is_local(&before, after, &damage, new.len()));
    }
    let [ours, theirs] = local.map(|it| format!("{:.1}%", 100.0 * it as f64 / TRIALS as f64));
    row(
        &[&format!("{TRIALS} damaged files"), "lr", "tree-sitter"],
        true,
    );
    row(
        &[
            "every other top-level statement is as before",
            &ours,
            &theirs,
        ],
        false,
    );
}
