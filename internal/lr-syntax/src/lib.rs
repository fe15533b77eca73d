//! Parses the input of `grammar! { .. }` into an AST.
//!
//! This is a recursive-descent parser over Rust's token trees. Its state is a [`Parsed`], to which
//! each module adds the methods for one construct, beginning with `items`. Spans and Rust code are
//! kept beside the AST in [`Rust`], so that no later stage needs syn.
//!
//! The parser continues after an error, so that all errors are reported at once, and so that an
//! editor can still analyse the actions of an unfinished grammar.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod action;
mod alternatives;
mod check;
mod code;
mod conditions;
mod configuration;
mod cursor;
mod declarations;
mod expressions;
mod habits;
mod header;
mod lexer;
mod lifetimes;
mod literals;
mod parsed;
mod patterns;
mod rules;
mod rust;
mod stand_in;
mod tokens;
mod types;
mod walk;

pub use action::variable;
pub use code::find_error_return;
pub use configuration::Configuration;
pub use parsed::Parsed;
pub use rust::{Header, Matcher, Parameter, ParameterKind, Rust, TextValue, ident};
pub use walk::{Replacement, TokenSite, is_punct, mentions, rewrite};

use cursor::Cursor;
use lr_grammar::ast::{Name, Ref, Token};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::limits;
use proc_macro2::{Span, TokenStream, TokenTree};

/// Parses a grammar. `whole` is the span for errors that concern no particular part of it.
pub fn parse(input: TokenStream, whole: Span, configuration: Configuration) -> Parsed {
    let mut parsed = Parsed::default();
    parsed.configuration = configuration;
    parsed.ast.name = Name {
        text: "grammar".into(),
        loc: parsed.loc(whole, whole),
    };
    if let Some(span) = walk::too_deep(&input) {
        let message = format!(
            "brackets are nested more than {} deep",
            limits::CODE_NESTING
        );
        parsed.fail(span, message);
        return parsed;
    }
    let cursor = &mut Cursor::new(input, whole);
    parsed.configuration.read_answers(cursor);
    let declares_tree =
        |pair: &[TokenTree]| is_punct(pair.first(), '%') && pair[1].to_string() == "tree";
    parsed.has_tree = cursor.rest().windows(2).any(declares_tree);
    let first = cursor.position();
    let is_pasted = parsed.pasted_file(cursor).is_err();
    if (!is_pasted || cursor.sees_header())
        && parsed.header(cursor).is_err()
        && cursor.position() > first
    {
        parsed.skip_item(cursor, first);
    }
    let mut absent_rules = Vec::new();
    while !is_pasted && !cursor.is_done() {
        let exists = parsed.is_configured(cursor);
        let start = cursor.position();
        let read = match cursor.directive() {
            name if !exists => {
                match name.filter(|name| name != "inline") {
                    Some(_) => cursor.skip_item(start),
                    None => {
                        absent_rules.extend(cursor.peek(0).map(ToString::to_string));
                        cursor.skip_past(";")
                    }
                }
                Ok(())
            }
            _ if cursor.is_done() || cursor.eat(";") || parsed.stray_item(cursor) => Ok(()),
            Some(name) if name != "inline" => parsed.declaration(cursor, &name),
            _ => parsed.rule(cursor),
        };
        if read.is_err() {
            parsed.skip_item(cursor, start);
        }
    }
    for level in &mut parsed.ast.levels {
        let is_among = |tokens: &[Token], text: &str| tokens.iter().any(|it| it.is_called(text));
        let exists = |it: &Ref| {
            !is_among(&parsed.absent, &it.text) || is_among(&parsed.ast.tokens, &it.text)
        };
        level.members.retain(exists);
    }
    parsed.ast.levels.retain(|level| !level.members.is_empty());
    absent_rules.retain(|name| parsed.ast.rules.iter().all(|it| it.name.text != *name));
    (parsed.ast.starts).retain(|start| !absent_rules.contains(&start.text));
    parsed.finish_conditions();
    parsed.finish_lexer();
    parsed.check_tree();
    let has_tokens = parsed.rust.token_type.is_some() || parsed.ast.lexer.is_some();
    if !has_tokens && !parsed.ast.incomplete && !parsed.ast.rules.is_empty() {
        let error = Diagnostic::error(
            parsed.ast.name.loc,
            "this grammar has no `%lexer` or `%token` declaration",
        );
        let error = error
            .help("to parse text, list its patterns: `%lexer { %skip r\"\\s+\" }`")
            .help("or name the token type and its tokens: `%token Token { Plus \"+\" }`");
        parsed.diagnostics.push(error);
        parsed.ast.incomplete = true;
    }
    if parsed.ast.lexer.is_none() {
        parsed.check_patterns();
    }
    parsed.finish_actions();
    parsed.forgotten_types();
    parsed
}
