//! Reads the `%` declarations of a yacc file. Those that affect the tables go into the syntax tree.
//! The rest are skipped and listed, with a warning if lr does not know them.

use super::cursor::YaccReader;
use super::lexer::TokenKind;
use lr_generator::Diagnostic;
use lr_generator::ast::{Algorithm, Associativity, Level, Ref};

/// The directives that only affect the generated code, and can be ignored without a warning.
const ABOUT_CODE: &str = "code debug define defines destructor error-verbose file-prefix \
    fixed-output-files header initial-action language lex-param locations name-prefix no-lines \
    output param parse-param printer pure-parser require skeleton token-table type union verbose \
    yacc";

impl YaccReader<'_> {
    pub(super) fn ignore(&mut self, directive: &str) {
        let text = format!("%{directive}");
        if !self.unit.ignored.contains(&text) && self.unit.ignored.len() < 100 {
            self.unit.ignored.push(text);
        }
    }

    pub(super) fn declaration(&mut self, name: &str) {
        let start = self.at;
        self.at += 1;
        match (name, self.peek(0).cloned()) {
            ("token" | "term", _) => {
                self.token_list(true);
            }
            ("start", _) => {
                let starts: Vec<_> = std::iter::from_fn(|| self.symbol(false)).collect();
                if starts.is_empty() {
                    self.expected("a rule's name after `%start`");
                }
                for start in starts {
                    let known = &mut self.unit.ast.starts;
                    if known.iter().all(|it| it.text != start.text) {
                        known.push(start);
                    }
                }
            }
            ("nterm", _) => {
                while self.eat(&TokenKind::Tag)
                    || self
                        .symbol(false)
                        .map(|it| self.nonterminals.push(it))
                        .is_some()
                {}
            }
            ("glr-parser" | "nondeterministic-parser", _) => self.glr = Some(self.since(start)),
            ("default-prec" | "no-default-prec", _) => {
                self.unit.ast.no_default_prec = name.starts_with("no");
            }
            ("expect" | "expect-rr", Some(TokenKind::Number(number))) => {
                self.at += 1;
                let number = usize::try_from(number).unwrap_or(usize::MAX);
                let expected = Some((number, self.since(start)));
                match name {
                    "expect" => self.unit.ast.expect = expected,
                    _ => self.unit.ast.expect_rr = expected,
                }
            }
            ("expect" | "expect-rr", _) => self.expected("a number of conflicts"),
            ("define", Some(TokenKind::Name(variable))) if variable == "lr.type" => {
                self.at += 1;
                self.table_type(start);
            }
            _ => {
                match Associativity::from_keyword(if name == "binary" { "nonassoc" } else { name })
                {
                    Some(associativity) => {
                        let members = self.token_list(false);
                        let loc = self.since(start);
                        self.unit.ast.levels.push(Level {
                            associativity,
                            members,
                            loc,
                        });
                    }
                    None => self.skip_declaration(name, start),
                }
            }
        }
    }

    fn skip_declaration(&mut self, name: &str, start: usize) {
        let keeps_states = matches!(self.peek(0), Some(TokenKind::Name(variable)) if variable.starts_with("lr.keep"));
        if keeps_states || !ABOUT_CODE.split(' ').any(|known| known == name) {
            let loc = self.since(start);
            let message = format!(
                "this `%{name}` is not known here, so it is ignored: \
                 the tables may differ from yacc's"
            );
            self.unit
                .diagnostics
                .push(Diagnostic::warning(loc, message));
        }
        self.ignore(name);
        while !self.at_boundary() {
            self.at += 1;
        }
    }

    /// Reads the value of `%define lr.type`.
    fn table_type(&mut self, start: usize) {
        let value = match self.peek(0) {
            Some(TokenKind::Name(value) | TokenKind::Text(value)) => value,
            Some(TokenKind::Block) => &self.text[self.tokens[self.at].range.clone()],
            _ => "",
        };
        let algorithm = match value.trim_matches(['{', '}']).trim() {
            "canonical-lr" => Some(Algorithm::Lr1),
            value => Algorithm::from_keyword(value),
        };
        let Some(algorithm) = algorithm else {
            return self.expected("`lalr`, `ielr` or `canonical-lr`");
        };
        self.at += 1;
        self.unit.ast.algorithm = Some((algorithm, self.since(start)));
    }

    /// Reads a list of tokens, each with an optional number. With `aliases`, as in `%token`, a
    /// string after a name is that name's alias. Otherwise it is another token.
    fn token_list(&mut self, aliases: bool) -> Vec<Ref> {
        let mut members = Vec::new();
        loop {
            if self.eat(&TokenKind::Tag) || self.eat(&TokenKind::Punct(',')) {
                continue;
            }
            let mentioned = self.mentions.len();
            let Some(symbol) = self.symbol(true) else {
                break;
            };
            let is_end = self.peek(0) == Some(&TokenKind::Number(0));
            self.at += usize::from(matches!(self.peek(0), Some(TokenKind::Number(_))));
            let alias = match self.peek(0) {
                Some(TokenKind::Text(alias)) if aliases && !symbol.text.starts_with('"') => {
                    Some(alias.clone())
                }
                _ => None,
            };
            self.at += usize::from(alias.is_some());
            if let Some(mention) = self.mentions.get_mut(mentioned) {
                mention.alias = alias;
                mention.is_end |= is_end;
            }
            members.push(symbol);
        }
        if members.is_empty() {
            self.expected("a token");
        }
        members
    }
}
