//! Parses the declarations, which begin with `%`, and the symbols that they list.
//!
//! `declaration` dispatches on the keyword. The long ones, `%token` and `%lexer`, have modules of
//! their own.

use super::cursor::Cursor;
use super::mistakes::directive_advice;
use super::parsed::{ParseResult, Parsed, Reported};
use super::walk::is_punct;
use lr_grammar::ast::{Algorithm, Associativity, Level, Ref, quoted};
use lr_grammar::diagnostic::{Diagnostic, nearest};
use proc_macro2::{Delimiter, Ident, Span, TokenTree};

const DECLARATIONS: [&str; 27] = [
    "token",
    "lexer",
    "contextual",
    "bytes",
    "ignore_case",
    "indent",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "start",
    "expect",
    "expect-rr",
    "error",
    "context",
    "algorithm",
    "trace",
    "tree",
    "inline",
    "fallback",
    "position",
    "recover",
    "resync",
    "insert",
    "avoid_insert",
    "merge",
    "crate",
];

impl Parsed {
    pub(super) fn declaration(&mut self, cursor: &mut Cursor, name: &str) -> ParseResult<()> {
        let first = cursor.span();
        cursor.bump();
        let keyword = cursor.span();
        cursor.bump();
        let mut name = name;
        // After a misspelled keyword, parsing continues with the intended one. The stub that the
        // macro emits after an error then still has the right types.
        if !DECLARATIONS.contains(&name)
            && let Some(meant) = nearest(name, DECLARATIONS)
            && meant != "inline"
            && name != "expect_rr"
            && directive_advice(name).is_none()
        {
            self.report(
                keyword,
                format!("unknown declaration `%{name}`: did you mean `%{meant}`?"),
            );
            name = meant;
        }
        let repeated = match name {
            "token" => {
                self.token_declaration(cursor, keyword)?;
                self.ast.token_declaration = Some(self.loc(first, cursor.previous()));
                return Ok(());
            }
            "lexer" => {
                self.lexer_block(cursor, keyword)?;
                self.ast.token_declaration = Some(self.loc(first, cursor.previous()));
                return Ok(());
            }
            "contextual" | "bytes" | "ignore_case" | "indent" => {
                self.lexer_option(cursor, name, keyword)?
            }
            "recover" | "insert" => return self.placeholder_declaration(cursor, name),
            "merge" => return self.merge_declaration(cursor),
            "start" => {
                if cursor.sees("<") {
                    let message =
                        "write `%start rule;`, and the type at the rule: `rule -> Type : ..`";
                    return Err(self.fail(cursor.span(), message));
                }
                let starts = self.symbols(cursor)?;
                self.ast.starts.extend(starts);
                false
            }
            "avoid_insert" => {
                let tokens = self.symbols(cursor)?;
                self.ast.avoided_insertions.extend(tokens);
                false
            }
            "fallback" => {
                let symbols = self.symbols(cursor)?;
                if symbols.len() < 2 {
                    return Err(self.expected(cursor, "the keywords that fall back on this token"));
                }
                for word in &symbols[1..] {
                    self.ast.fallbacks.push((word.clone(), symbols[0].clone()));
                }
                false
            }
            "expect" | "expect-rr" | "expect_rr" => {
                if name != "expect" || (cursor.eat("-") && cursor.eat_word("rr")) {
                    name = "expect-rr";
                }
                let number = cursor
                    .peek(0)
                    .and_then(|tree| tree.to_string().parse().ok());
                let number =
                    number.ok_or_else(|| self.expected(cursor, "a number of conflicts"))?;
                let loc = self.loc(first, cursor.span());
                cursor.bump();
                let field = if name == "expect" {
                    &mut self.ast.expect
                } else {
                    &mut self.ast.expect_rr
                };
                field.replace((number, loc)).is_some()
            }
            "algorithm" => {
                let algorithm = cursor
                    .peek(0)
                    .and_then(|tree| Algorithm::from_keyword(&tree.to_string()));
                let names = "`lr0`, `slr`, `lalr`, `ielr`, `lr1`, `lr2`, `lr3` or `glr`";
                let algorithm = algorithm.ok_or_else(|| self.expected(cursor, names))?;
                let loc = self.loc(first, cursor.span());
                cursor.bump();
                self.ast.algorithm.replace((algorithm, loc)).is_some()
            }
            "trace" => std::mem::replace(&mut self.ast.trace, true),
            "resync" => std::mem::replace(&mut self.ast.resyncs, true),
            "tree" => {
                let what = "the name of an enum for the kinds of node, as in `%tree Kind;`";
                let name = cursor.ident().ok_or_else(|| self.expected(cursor, what))?;
                if name == self.ast.name.text {
                    return Err(self.fail(
                        name.span(),
                        "the struct has this name: `%tree` needs another, for its enum",
                    ));
                }
                let name = self.name(&name);
                self.ast.tree.replace(name).is_some()
            }
            "context" => {
                let variable = self.context_name(cursor, keyword);
                let ty = self.rust_type(cursor)?;
                self.rust.context.replace((variable, ty)).is_some()
            }
            "error" | "position" | "crate" => {
                let ty = self.rust_type(cursor)?;
                self.lexer.position = self
                    .lexer
                    .position
                    .or((name == "position").then_some(keyword));
                let field = match name {
                    "error" => &mut self.rust.error,
                    "position" => &mut self.rust.position,
                    _ => &mut self.rust.runtime,
                };
                field.replace(ty).is_some()
            }
            _ => {
                let associativity =
                    Associativity::from_keyword(name).ok_or_else(|| self.unknown(name, keyword))?;
                let members = self.symbols(cursor)?;
                let loc = self.loc(first, cursor.previous());
                self.ast.levels.push(Level {
                    associativity,
                    members,
                    loc,
                });
                false
            }
        };
        if repeated {
            self.report(keyword, format!("`%{name}` is declared twice"));
        }
        self.semicolon(cursor, &format!("`%{name}`"))
    }

    /// Reports a `%tree` together with `%position`, and a `%node` without `%tree`.
    pub(super) fn check_tree(&mut self) {
        let node = self.ast.alternatives().find_map(|(_, it)| it.node.as_ref());
        let error = match (&self.ast.tree, node) {
            (Some(tree), _) if self.rust.position.is_some() => Diagnostic::error(
                tree.loc,
                "`%tree` cannot be combined with `%position`: its ranges are `usize`",
            ),
            (None, Some(node)) if !self.has_tree => {
                Diagnostic::error(node.loc, "`%node` needs a `%tree Kind;`")
            }
            _ => return,
        };
        self.ast.tree = None;
        self.diagnostics.push(error);
    }

    /// Parses the `name:` of `%context name: Type;`.
    fn context_name(&mut self, cursor: &mut Cursor, keyword: Span) -> Ident {
        // An odd number of colons means that the first word is a name. With an even number, it is
        // the start of a path, or no colon follows it.
        let colons = (1..)
            .take_while(|&ahead| is_punct(cursor.peek(ahead), ':'))
            .count();
        if colons % 2 == 1
            && let Some(name) = cursor.ident()
        {
            cursor.eat(":");
            return name;
        }
        self.report(
            cursor.span(),
            "the context needs a name: `%context name: Type;`",
        );
        Ident::new("context", keyword)
    }

    fn unknown(&mut self, name: &str, span: Span) -> Reported {
        let advice = match (directive_advice(name), nearest(name, DECLARATIONS)) {
            (Some(advice), _) => format!(": {advice}"),
            (_, Some(meant)) => format!(": did you mean `%{meant}`?"),
            (_, None) => String::new(),
        };
        self.fail_once(
            "directive",
            span,
            format!("unknown declaration `%{name}`{advice}"),
        )
    }

    /// Parses the rest of `%recover rule { value }` or `%insert Token { value }`.
    fn placeholder_declaration(&mut self, cursor: &mut Cursor, name: &str) -> ParseResult<()> {
        let symbol = self.symbol(cursor)?;
        let block = cursor
            .group(Delimiter::Brace)
            .ok_or_else(|| self.expected(cursor, "a value in braces"))?;
        let action = self.action(&block, &[]);
        let list = if name == "recover" {
            &mut self.ast.recovers
        } else {
            &mut self.ast.inserts
        };
        list.push((symbol, action));
        Ok(())
    }

    /// Parses the rest of `%merge rule |a, b| { value }`.
    fn merge_declaration(&mut self, cursor: &mut Cursor) -> ParseResult<()> {
        let form = "the form `%merge rule |a, b| { value }`";
        if cursor.sees("<") {
            return Err(self.expected(cursor, form));
        }
        let rule = self.symbol(cursor)?;
        let mut name = |before| {
            let is_there = cursor.eat(before);
            cursor.eat_word("mut");
            let name = cursor
                .ident()
                .filter(|_| is_there)
                .ok_or_else(|| self.expected(cursor, form))?;
            if cursor.eat(":") {
                self.rust_type(cursor)?;
            }
            Ok(self.name(&name))
        };
        let names = [name("|")?, name(",")?];
        let block = cursor
            .eat("|")
            .then(|| cursor.group(Delimiter::Brace))
            .flatten();
        let block = block.ok_or_else(|| self.expected(cursor, form))?;
        let action = self.action(&block, &[]);
        self.ast.merges.push((rule, names, action));
        Ok(())
    }

    /// Parses a name, an alias in quotes, or `%end`.
    pub(super) fn symbol(&mut self, cursor: &mut Cursor) -> ParseResult<Ref> {
        if cursor.at_typed_rule() {
            return Err(self.fail(cursor.previous(), "expected a symbol after this"));
        }
        if let Some(end) = self.built_in(cursor, &["%end"]) {
            return Ok(end);
        }
        let span = cursor.span();
        let text = match cursor.ident() {
            Some(ident) => ident.to_string(),
            None => match (cursor.string(), cursor.peek(0)) {
                (Some((alias, _)), _) => quoted(&alias),
                (None, Some(TokenTree::Literal(literal)))
                    if literal.to_string().starts_with('\'') =>
                {
                    let character =
                        syn::parse2::<syn::LitChar>(TokenTree::from(literal.clone()).into());
                    let alias = quoted(
                        &character
                            .map(|it| it.value().to_string())
                            .unwrap_or_default(),
                    );
                    self.report_once(
                        "'",
                        span,
                        format!("a token's alias has double quotes: write {alias}"),
                    );
                    self.ast.skipped_words.push(alias.clone());
                    cursor.bump();
                    alias
                }
                _ => return Err(self.expected(cursor, "a symbol")),
            },
        };
        Ok(Ref {
            text,
            loc: self.loc(span, span),
        })
    }

    /// Parses one or more symbols, up to the end of the declaration.
    pub(super) fn symbols(&mut self, cursor: &mut Cursor) -> ParseResult<Vec<Ref>> {
        let mut symbols = vec![self.symbol(cursor)?];
        while !(cursor.is_done() || cursor.sees(";") || cursor.at_item()) {
            cursor.eat(",");
            if cursor.sees(".") {
                return Err(self.fail_once(".", cursor.span(), "a declaration ends in `;`"));
            }
            symbols.push(self.symbol(cursor)?);
        }
        Ok(symbols)
    }
}
