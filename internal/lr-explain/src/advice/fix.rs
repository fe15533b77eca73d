//! A [`Fix`] is an edit of a grammar's declarations and directives that leaves its rules alone.
//!
//! It is plain data. It can be applied to an AST to try it out, described in a message, or written
//! into the source by `lr fix`.

use lr_automata::table::ConflictKind;
use lr_grammar::ast::{Algorithm, Ast, Dialect, Level, Ref, Shift};
use lr_grammar::diagnostic::list;
use lr_grammar::index::Loc;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Fix {
    /// Rules to inline, by their index in the AST.
    pub inline: Vec<usize>,
    /// All precedence levels after the edit, or none if they do not change. A level that comes from
    /// an existing declaration has the index of that declaration, though its members or its
    /// associativity may differ.
    pub levels: Vec<(Level, Option<usize>)>,
    pub precs: Vec<Prec>,
    /// The alternatives that get a `%shift`, each with the tokens to list in it.
    pub shifts: Vec<(Loc, Vec<String>)>,
    pub algorithm: Option<Algorithm>,
    /// New numbers for `%expect` and `%expect-rr`. A number of 0 removes the declaration.
    pub expects: Vec<(ConflictKind, usize)>,
    /// Further lines for the description, which show the effect by an example or say what to check.
    pub remarks: Vec<String>,
}

/// A `%prec` to add to the alternative at `loc`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Prec {
    pub loc: Loc,
    pub level: String,
}

/// Makes a reference to a symbol that has no location in the source.
pub fn mention(text: &str) -> Ref {
    Ref {
        text: text.into(),
        loc: Loc::default(),
    }
}

/// Formats the alternative at `loc` for a message, with the name of its rule.
pub fn quote_alternative(ast: &Ast, loc: Loc) -> String {
    let found = ast.alternative_at(loc);
    found.map_or(String::new(), |(rule, it)| {
        format!("`{} : {it}`", rule.name.text)
    })
}

impl Fix {
    pub fn inlining(rules: Vec<usize>) -> Self {
        Self {
            inline: rules,
            ..Self::default()
        }
    }

    /// Returns whether the syntax of the grammar can express the fix. yacc has no `%inline`, `lr2`
    /// or `lr3`.
    pub fn can_be_written(&self, ast: &Ast) -> bool {
        ast.dialect == Dialect::Rust
            || (self.inline.is_empty() && self.algorithm.is_none_or(|it| it.lookahead() == 1))
    }

    /// Returns an edited copy of `ast`. `expects` is not applied, since it does not affect the
    /// table.
    pub fn apply(&self, ast: &Ast) -> Ast {
        let mut ast = ast.clone();
        for &rule in &self.inline {
            ast.rules[rule].inline = true;
        }
        if !self.levels.is_empty() {
            ast.levels = self.levels.iter().map(|(level, _)| level.clone()).collect();
        }
        for alternative in ast.alternatives_mut() {
            let loc = alternative.loc;
            if let Some(prec) = self.precs.iter().find(|prec| prec.loc == loc) {
                alternative.prec = Some(mention(&prec.level));
            }
            if let Some((_, tokens)) = self.shifts.iter().find(|(at, _)| *at == loc) {
                let none = Shift {
                    tokens: Vec::new(),
                    loc,
                };
                let shift = alternative.shift.get_or_insert(none);
                shift.tokens.extend(tokens.iter().map(|it| mention(it)));
            }
        }
        if let Some(algorithm) = self.algorithm {
            ast.algorithm = Some((algorithm, ast.name.loc));
        }
        ast
    }

    /// Describes the edit as instructions to the user.
    pub fn describe(&self, ast: &Ast) -> String {
        let mut steps = Vec::from_iter(self.algorithm.map(|it| describe_algorithm(ast, it)));
        steps.extend(self.describe_inlining(ast));
        for Prec { loc, level } in &self.precs {
            let alternative = quote_alternative(ast, *loc);
            steps.push(
                match ast
                    .alternative_at(*loc)
                    .and_then(|(_, it)| it.prec.as_ref())
                {
                    Some(_) => format!("change the `%prec` of {alternative} to `%prec {level}`"),
                    None => format!("add `%prec {level}` to {alternative}"),
                },
            );
        }
        for (loc, tokens) in &self.shifts {
            let alternative = quote_alternative(ast, *loc);
            let tokens = tokens.join(" ");
            steps.push(
                match ast
                    .alternative_at(*loc)
                    .and_then(|(_, it)| it.shift.as_ref())
                {
                    Some(_) => format!("add `{tokens}` to the `%shift` of {alternative}"),
                    None => format!("add `%shift {tokens}` to {alternative}"),
                },
            );
        }
        for &(kind, count) in &self.expects {
            let keyword = kind.declaration();
            steps.push(match (kind.expected(ast), count) {
                (Some((old, _)), 0) => format!("remove `{keyword} {old}`"),
                (Some((old, _)), _) => format!("change `{keyword} {old}` to `{keyword} {count}`"),
                (None, _) => format!("declare `{keyword} {count};`"),
            });
        }
        if !self.levels.is_empty() {
            let verb = if ast.levels.is_empty() {
                "declare"
            } else {
                "change the levels to"
            };
            let line = |(level, _): &(Level, _)| format!("\n    {};", level.text());
            let lines: String = self.levels.iter().map(line).collect();
            steps.push(format!("{verb} (later lines bind tighter):{lines}"));
        }
        let remarks = self.remarks.iter().map(|it| format!("\n  {it}"));
        steps.join(",\n  and ") + &remarks.collect::<String>()
    }

    fn describe_inlining(&self, ast: &Ast) -> Option<String> {
        let names = |prefix| {
            let name = |&rule: &usize| format!("`{prefix}{}`", ast.rules[rule].name.text);
            list(&Vec::from_iter(self.inline.iter().map(name)))
        };
        let mut alternatives = self
            .inline
            .iter()
            .flat_map(|&it| &ast.rules[it].alternatives);
        let acts = alternatives.any(|it| it.action.is_some());
        (!self.inline.is_empty()).then(|| match ast.dialect {
            Dialect::Rust => format!(
                "write {} where the rule is defined, so that it is expanded where it is used{}",
                names("%inline "),
                if acts {
                    ", and its action runs with that alternative's"
                } else {
                    ""
                }
            ),
            Dialect::Yacc => format!(
                "delete {}, and write out {} alternatives at each use",
                names(""),
                if self.inline.len() == 1 {
                    "its"
                } else {
                    "their"
                }
            ),
        })
    }
}

fn describe_algorithm(ast: &Ast, algorithm: Algorithm) -> String {
    let name = algorithm.keyword();
    let effect = match algorithm.lookahead() {
        1 => format!("builds {} tables", algorithm.title()),
        tokens => format!("looks up to {tokens} tokens ahead, and is slower only where it has to"),
    };
    let verb = match ast.algorithm {
        Some(_) => "change the algorithm to",
        None => "declare",
    };
    match (ast.dialect, algorithm.lookahead()) {
        (Dialect::Rust, _) => format!("{verb} `%algorithm {name};`, which {effect}"),
        (Dialect::Yacc, 1) => format!("{verb} `%define lr.type {name}`, which {effect}"),
        (Dialect::Yacc, _) => {
            format!("leave yacc with `lr import` and declare `%algorithm {name};`, which {effect}")
        }
    }
}
