//! Fixes that declare precedence.

use super::cause::Group;
use super::fix::{Fix, Prec};
use crate::ast::{Associativity, Ast, Level, Ref};
use crate::grammar::{Grammar, Symbol};
use crate::index::{Loc, Production, Terminal};

/// Well-known operators, loosest first, so that pasted levels are likely to be the ones that were
/// meant.
const CONVENTION: [(Associativity, &[&str]); 12] = [
    (
        Associativity::Right,
        &["=", ":=", "+=", "-=", "*=", "/=", "%=", "|=", "&="],
    ),
    (Associativity::Right, &["?", ":"]),
    (Associativity::Left, &["||", "or"]),
    (Associativity::Left, &["&&", "and"]),
    (
        Associativity::Left,
        &["==", "!=", "~=", "<", ">", "<=", ">="],
    ),
    (Associativity::Left, &["|"]),
    (Associativity::Left, &["&"]),
    (Associativity::Left, &["<<", ">>"]),
    (Associativity::Left, &["+", "-", "plus", "minus"]),
    (
        Associativity::Left,
        &["*", "/", "%", "times", "star", "slash"],
    ),
    (Associativity::Right, &["!", "~", "not"]),
    (Associativity::Right, &["^", "**"]),
];

/// Levels for the group's operators. With `precs`, alternatives that they do not suit get a
/// `%prec`.
pub fn for_operators(ast: &Ast, grammar: &Grammar, group: &Group, precs: bool) -> Fix {
    let mut fix = Fix::default();
    let infix = group.terminals(grammar);
    let mut operators: Vec<_> = infix.terminals().collect();
    let mut reduced: Vec<_> = group
        .conflicts
        .iter()
        .map(|conflict| conflict.reduce)
        .collect();
    reduced.dedup();
    reduced.retain(|&id| grammar.productions[id].level.is_none());
    let mut tight = Vec::new();
    for id in reduced {
        let rhs = &grammar.productions[id].rhs;
        let last = rhs.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(terminal) => Some(*terminal),
            Symbol::Nonterminal(_) => None,
        });
        let (associativity, wish) = match last {
            // A sign binds tighter than the same token does between two operands.
            Some(sign) if rhs[0] == Symbol::Terminal(sign) && infix.has(sign) => {
                (Associativity::Precedence, "Prefix")
            }
            None if precs => (Associativity::Left, "Adjacent"),
            _ => {
                operators.extend(last);
                continue;
            }
        };
        let name = fresh(ast, grammar, wish);
        fix.precs.push(prec(grammar, id, &name));
        if !tight.contains(&(associativity, name.clone())) {
            tight.push((associativity, name));
        }
    }

    let rank = |terminal: Terminal| {
        let label = grammar.terminals[terminal].label.to_lowercase();
        CONVENTION
            .iter()
            .position(|(_, known)| known.contains(&label.trim_matches('\'')))
    };
    let place = |terminal| match rank(terminal) {
        Some(rank) => rank + 1,
        None if infix.has(terminal) => usize::MAX,
        // A token that opens an operand is likely a keyword, which binds loosely.
        None => 0,
    };
    operators.retain(|&terminal| {
        grammar.terminals[terminal].level.is_none() && terminal < grammar.end()
    });
    operators.sort_by_key(|&terminal| (place(terminal), terminal));
    operators.dedup();
    for run in operators.chunk_by(|&a, &b| rank(a) == rank(b) && infix.has(a) == infix.has(b)) {
        let associativity = rank(run[0]).map_or(Associativity::Left, |rank| CONVENTION[rank].0);
        let members = run
            .iter()
            .map(|&terminal| &grammar.terminals[terminal].written);
        fix.levels.push(level(associativity, members));
    }
    for (associativity, name) in tight {
        fix.levels.push(level(associativity, [&name]));
    }
    fix
}

/// Precedence that makes the group's reductions give way to its terminals.
pub fn prefer_shift(ast: &Ast, grammar: &Grammar, group: &Group) -> Fix {
    let first = &group.conflicts[0];
    let word = grammar.terminals[first.terminal].label.to_lowercase();
    let wish = if word.ends_with("else") {
        "NoElse"
    } else {
        "Shortest"
    };
    let name = fresh(ast, grammar, wish);
    let terminals = group.terminals(grammar);
    let bare = terminals
        .terminals()
        .map(|terminal| &grammar.terminals[terminal])
        .filter(|info| info.level.is_none())
        .map(|info| &info.written);
    let mut levels = vec![
        level(Associativity::Precedence, [&name]),
        level(Associativity::Precedence, bare),
    ];
    levels.retain(|level| !level.members.is_empty());
    Fix {
        levels,
        loosest: true,
        precs: vec![prec(grammar, first.reduce, &name)],
        ..Fix::default()
    }
}

/// A name for a level that no symbol has.
fn fresh(ast: &Ast, grammar: &Grammar, wish: &str) -> String {
    let rules = ast.rules.iter().map(|rule| &rule.name.text);
    let tokens = grammar.terminals.iter().flat_map(|info| &info.name);
    let members = ast.levels.iter().flat_map(|level| &level.members);
    let taken = rules
        .chain(tokens)
        .chain(members.map(|member| &member.text));
    let mut name = wish.to_string();
    while taken.clone().any(|other| *other == name) {
        name.push('_');
    }
    name
}

fn level<'a>(associativity: Associativity, members: impl IntoIterator<Item = &'a String>) -> Level {
    let loc = Loc::default();
    let member = |text: &String| Ref {
        text: text.clone(),
        loc,
    };
    Level {
        associativity,
        members: members.into_iter().map(member).collect(),
        loc,
    }
}

fn prec(grammar: &Grammar, production: Production, level: &str) -> Prec {
    Prec {
        loc: grammar.productions[production].loc,
        alternative: grammar.show_production(production),
        level: level.into(),
    }
}
