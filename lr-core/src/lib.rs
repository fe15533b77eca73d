//! The inside of the `lr` parser generator. **This crate is internal**: anything in it may change in any
//! release. Depend on `lr-runtime`.
//!
//! Data flows one way, and each stage is a function from one plain value to the next:
//! [`syntax`] → [`ast`] → [`lower`] → [`grammar`] → [`automaton`] → [`table`] → [`explain`] or [`encode`].
//!
//! # Glossary
//!
//! - A *terminal* is a kind of token, and a *nonterminal* a rule. A *production* is one alternative of a rule.
//! - An *item* is a production with a dot that marks how much of it has been seen.
//! - A *state* is a set of items: its *kernel*, and the *closure* that the kernel implies.
//! - A *cell* is what a state does on a token. With several actions that precedence leaves, it has a *conflict*.
//! - A state is *eager* if its only action is one reduction, which then needs no *lookahead*.

pub mod ast;
pub mod automaton;
pub mod bitset;
pub mod diagnostic;
pub mod encode;
pub mod explain;
pub mod grammar;
pub mod index;
mod intern;
pub mod limits;
pub mod lookahead;
pub mod lower;
pub mod semantics;
pub mod syntax;
pub mod table;

pub use diagnostic::Diagnostic;

use ast::{Algorithm, Ast};
use automaton::Automaton;
use grammar::Grammar;
use limits::TooLarge;
use semantics::Semantics;
use table::{Conflict, Table};

/// A grammar, taken as far as it would go.
pub struct Compiled {
    pub grammar: Grammar,
    pub semantics: Semantics,
    pub algorithm: Algorithm,
    /// Missing if the grammar has mistakes that leave it no meaning, or is too large.
    pub built: Option<Built>,
    /// A parser for it could reduce for ever. This has been reported.
    pub loops: bool,
}

pub struct Built {
    pub automaton: Automaton,
    pub table: Table,
    pub conflicts: Vec<Conflict>,
}

impl Built {
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        let automaton = Automaton::build(grammar, algorithm)?;
        let mut table = Table::new(grammar, &automaton);
        if algorithm.lookahead() > 1 {
            lookahead::defer(grammar, &mut table, algorithm.lookahead())?;
        }
        Ok(Self {
            conflicts: table.conflicts(),
            automaton,
            table,
        })
    }
}

impl TooLarge {
    pub fn diagnostic(&self, ast: &Ast) -> Diagnostic {
        let (algorithm, loc) = ast.algorithm.unwrap_or((Algorithm::Lalr, ast.name.loc));
        let error = Diagnostic::error(
            loc,
            format!(
                "this grammar is too large for {}: {}",
                algorithm.title(),
                self.0
            ),
        );
        match algorithm {
            Algorithm::Lr1 => {
                error.help("`%algorithm ielr;` parses the same, with far fewer states")
            }
            _ => error,
        }
    }
}

/// Builds the table of a grammar. Its conflicts are not reported yet: [`explain::report`] does that.
pub fn compile(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Compiled {
    let lower::Lowered {
        grammar,
        semantics,
        whole,
        loops,
    } = lower::lower(ast, diagnostics);
    let algorithm = ast.algorithm.map(|chosen| chosen.0).unwrap_or_default();
    // Looking further ahead means running the parser, which must not loop.
    let built = whole.then(|| {
        Built::new(
            &grammar,
            if loops {
                algorithm.min(Algorithm::Lr1)
            } else {
                algorithm
            },
        )
    });
    let built = built.and_then(|built| {
        built
            .map_err(|limit| diagnostics.push(limit.diagnostic(ast)))
            .ok()
    });
    Compiled {
        grammar,
        semantics,
        algorithm,
        built,
        loops,
    }
}

impl Compiled {
    /// The table's bytes, unless there is no table or no parser could run it.
    pub fn encode(&self, options: encode::Options) -> Option<Result<encode::Encoded, TooLarge>> {
        let built = self.built.as_ref().filter(|_| !self.loops)?;
        let deferred = built.table.all_cells().any(|(.., cell)| cell.deferred);
        let lookahead = if deferred {
            self.algorithm.lookahead()
        } else {
            1
        };
        Some(encode::encode(
            &self.grammar,
            &self.semantics,
            &built.table,
            lookahead,
            options,
        ))
    }
}
