//! The top level of the parser. It parses the header, then each declaration and rule in turn, and
//! finally runs the checks that need the whole grammar.

use super::configuration::Configuration;
use super::cursor::Cursor;
use super::parsed::Parsed;
use super::walk::{self, is_punct};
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
    let is_foreign = parsed.reject_foreign_file(cursor).is_err();
    if (!is_foreign || cursor.sees_header())
        && parsed.header(cursor).is_err()
        && cursor.position() > first
    {
        parsed.skip_item(cursor, first);
    }
    let mut disabled_rules = Vec::new();
    while !is_foreign && !cursor.is_done() {
        let exists = parsed.is_configured(cursor);
        let start = cursor.position();
        let read = match cursor.directive() {
            name if !exists => {
                match name.filter(|name| name != "inline") {
                    Some(_) => cursor.skip_item(start),
                    None => {
                        disabled_rules.extend(cursor.peek(0).map(ToString::to_string));
                        cursor.skip_past(";")
                    }
                }
                Ok(())
            }
            _ if cursor.is_done() || cursor.eat(";") || parsed.skip_stray_item(cursor) => Ok(()),
            Some(name) if name != "inline" => parsed.declaration(cursor, &name),
            _ => parsed.rule(cursor),
        };
        if read.is_err() {
            parsed.skip_item(cursor, start);
        }
    }
    parsed.drop_disabled_symbols(disabled_rules);
    parsed.finish_conditions();
    parsed.finish_lexer();
    parsed.check_tree();
    parsed.check_has_tokens();
    if parsed.ast.lexer.is_none() {
        parsed.check_patterns();
    }
    parsed.finish_actions();
    parsed.report_missing_types();
    parsed
}

impl Parsed {
    /// Removes the tokens and rules that `#[cfg]` has disabled from the precedence declarations and
    /// from `%start`, unless another declaration of the same name is enabled.
    fn drop_disabled_symbols(&mut self, mut disabled_rules: Vec<String>) {
        for level in &mut self.ast.levels {
            let is_among =
                |tokens: &[Token], text: &str| tokens.iter().any(|it| it.is_called(text));
            let exists = |it: &Ref| {
                !is_among(&self.disabled_tokens, &it.text) || is_among(&self.ast.tokens, &it.text)
            };
            level.members.retain(exists);
        }
        self.ast.levels.retain(|level| !level.members.is_empty());
        disabled_rules.retain(|name| self.ast.rules.iter().all(|it| it.name.text != *name));
        (self.ast.starts).retain(|start| !disabled_rules.contains(&start.text));
    }

    fn check_has_tokens(&mut self) {
        let has_tokens = self.rust.token_type.is_some() || self.ast.lexer.is_some();
        if !has_tokens && !self.ast.incomplete && !self.ast.rules.is_empty() {
            let error = Diagnostic::error(
                self.ast.name.loc,
                "this grammar has no `%lexer` or `%token` declaration",
            );
            let error = error
                .help("to parse text, list its patterns: `%lexer { %skip r\"\\s+\" }`")
                .help("or name the token type and its tokens: `%token Token { Plus \"+\" }`");
            self.diagnostics.push(error);
            self.ast.incomplete = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lr_grammar::ast::Use;

    fn parsed(rules: &str) -> Parsed {
        let text = format!("struct G; %token T {{ A(u8), B }} {rules}");
        parse(
            text.parse().unwrap(),
            Span::call_site(),
            Configuration::default(),
        )
    }

    fn alternatives(parsed: &Parsed) -> Vec<String> {
        let all = parsed.ast.alternatives();
        all.map(|(rule, it)| format!("{} : {it}", rule.name.text))
            .collect()
    }

    #[test]
    fn expressions_are_written_back_as_they_were_parsed() {
        let parsed = parsed("s : (A | B s)* pair<A, B?>+ | %empty ;");
        assert_eq!(parsed.diagnostics, []);
        assert_eq!(
            alternatives(&parsed),
            ["s : (A | B s)* pair<A, B?>+", "s : %empty"]
        );
    }

    #[test]
    fn an_action_records_what_it_refers_to() {
        let parsed = parsed("s -> u8 : A x=A { f($1, @x, @$, $1, x) } ;");
        let action = parsed.ast.rules[0].alternatives[0].action.as_ref().unwrap();
        let uses = Vec::from_iter(action.uses.iter().map(|&(used, _)| used));
        assert_eq!(uses, [Use::Value(0), Use::Span(1), Use::WholeSpan]);
        assert_eq!(action.reads, [1]);
    }

    #[test]
    fn a_repeated_mistake_is_reported_once_and_parsing_continues() {
        let parsed = parsed("s ::= A t ; t ::= B ;");
        assert_eq!(parsed.diagnostics.len(), 1);
        assert_eq!(alternatives(&parsed), ["s : A t", "t : B"]);
    }

    #[test]
    fn a_disabled_rule_is_not_a_start_symbol() {
        let parsed = parsed("%start s t; s : A ; #[cfg(false)] t : B ;");
        assert_eq!(
            Vec::from_iter(parsed.ast.starts.iter().map(|it| &it.text)),
            ["s"]
        );
    }
}
