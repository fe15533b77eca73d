//! Parses `%lexer Mode { entry, .. }`, `%contextual`, `%bytes`, `%ignore_case` and `%indent`.
//!
//! The results are only collected here. `literals` resolves their names once the whole grammar has
//! been parsed.

use super::cursor::Cursor;
use super::lexer_declarations::{Block, WrittenEntry};
use super::parsed::{ParseResult, Parsed};
use super::rust::TextValue;
use lr_grammar::ast::Name;
use lr_grammar::ast::lexer::Matcher;
use lr_grammar::index::{Guard, Scan};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// Returns whether one of the directives that can follow the pattern of an entry comes next.
fn at_effect(cursor: &Cursor) -> bool {
    (cursor.directive())
        .is_some_and(|name| ["push", "pop", "scan", "guard", "priority"].contains(&name.as_str()))
}

impl Parsed {
    pub(super) fn lexer_block(&mut self, cursor: &mut Cursor, keyword: Span) -> ParseResult<()> {
        let mode = match cursor.ident() {
            Some(name) => self.name(&name),
            None => Name {
                text: "Main".into(),
                loc: self.loc(keyword, keyword),
            },
        };
        let body = cursor.group(Delimiter::Brace);
        let mut entries = Vec::new();
        if let Some(body) = &body {
            let cursor = &mut Cursor::inside(body);
            while !cursor.is_done() {
                let exists = self.is_configured(cursor);
                let start = cursor.position();
                let (scans, guards) = (self.rust.scans.len(), self.rust.guards.len());
                if cursor.is_done() {
                } else if self.lexer_entry(cursor, &mut entries).is_err() {
                    cursor.skip_past(",");
                    self.record_skipped_words(cursor, start);
                } else if !exists {
                    self.disabled_tokens
                        .extend(entries.pop().map(|it| it.token));
                    self.rust.scans.truncate(scans);
                    self.rust.guards.truncate(guards);
                }
            }
        }
        self.lexer.blocks.push(Block { mode, entries });
        (body.map(drop)).ok_or_else(|| self.expected(cursor, "its entries in braces"))
    }

    /// Parses an entry, whose full form is `%skip Name(Type) "alias" = t @ r"pattern" %guard path
    /// %scan path => value %pop %push Mode,`.
    fn lexer_entry(&mut self, cursor: &mut Cursor, out: &mut Vec<WrittenEntry>) -> ParseResult<()> {
        let mut entry = WrittenEntry {
            skips: cursor.directive().is_some_and(|name| name == "skip"),
            ..WrittenEntry::default()
        };
        cursor.advance(2 * usize::from(entry.skips));
        let first = cursor.span();
        let is_raw = matches!(cursor.peek(0), Some(TokenTree::Literal(it)) if it.to_string().starts_with('r'));
        let token = &mut entry.token;
        token.name = cursor.ident().map(|name| self.declared_name(&name));
        token.ty = self.field_type(cursor)?;
        token.alias = self.text(cursor);
        if token.name.is_none() && token.alias.is_none() {
            return Err(self.expected(cursor, "a token's name, a literal or `%skip`"));
        }
        if token.ty.is_none() {
            token.ty = self.field_type(cursor)?;
        }
        token.loc = self.loc(first, cursor.previous());
        if cursor.sees(":") || cursor.sees("->") {
            let message = r#"an entry is written `Name(Type) = r"pattern"`"#;
            return Err(self.fail_once("entry", cursor.span(), message));
        }
        let mut binding = None;
        if !cursor.sees("=>") && cursor.eat("=") {
            if cursor.sees_at(1, "@") {
                binding = cursor.ident();
                cursor.eat("@");
            }
            let what = r#"a pattern in a string, such as `r"[0-9]+"`"#;
            let pattern = self
                .text(cursor)
                .ok_or_else(|| self.expected(cursor, what))?;
            entry.matcher = Some((Matcher::Pattern(pattern.text), pattern.loc));
            if token.name.is_some() {
                token.display_name = token.alias.take().map(|alias| alias.text);
            }
        } else if entry.skips {
            let pattern = token.alias.take().filter(|_| token.name.is_none());
            let pattern = pattern.ok_or_else(|| self.expected(cursor, "`=` and a pattern"))?;
            entry.matcher = Some((Matcher::Pattern(pattern.text), pattern.loc));
        } else if let Some(Name { text, loc }) = token.alias.clone() {
            if is_raw && text.contains(['[', '+', '*']) && text.len() > 3 {
                let message = "with no `=` before it, this is a literal: \
                    write `Name = r\"..\"` or `%skip r\"..\"` for a pattern, or drop the `r`";
                self.report(first, message);
            }
            entry.matcher = Some((Matcher::Literal(text), loc));
        }
        self.effects(cursor, &mut entry)?;
        if cursor.eat("=>") {
            let expression = self.until(cursor, "a value", at_effect)?;
            entry.value = Some(TextValue {
                binding,
                expression,
            });
            self.effects(cursor, &mut entry)?;
        }
        if entry.skips && (entry.token.ty.is_some() || entry.value.is_some()) {
            self.report(first, "a skip has no value");
        }
        out.push(entry);
        if !cursor.is_done() && !cursor.eat(",") {
            if cursor.eat(";") {
                self.report_once("entry", cursor.previous(), "entries end in `,`, not `;`");
            } else if matches!(
                cursor.peek(0),
                Some(TokenTree::Punct(_) | TokenTree::Group(_))
            ) && cursor.directive().is_none_or(|name| name != "skip")
            {
                out.pop();
                return Err(
                    self.expected(cursor, "`,`, `=>`, `%push`, `%pop`, `%scan` or `%guard`")
                );
            } else {
                self.report_once("entry", cursor.previous(), "missing `,` after this entry");
            }
        }
        Ok(())
    }

    fn text(&mut self, cursor: &mut Cursor) -> Option<Name> {
        let (text, span) = cursor.string()?;
        let loc = self.loc(span, span);
        Some(Name { text, loc })
    }

    /// Takes the path or the closure after `%scan` or `%guard`.
    fn function(&mut self, cursor: &mut Cursor) -> ParseResult<TokenStream> {
        self.until(cursor, "a function", |at| at.sees("=>") || at_effect(at))
    }

    fn effects(&mut self, cursor: &mut Cursor, entry: &mut WrittenEntry) -> ParseResult<()> {
        while let Some(name) = cursor.directive().filter(|_| at_effect(cursor)) {
            cursor.advance(2);
            let keyword = cursor.previous();
            let repeated = match name.as_str() {
                "pop" => std::mem::replace(&mut entry.pops, true),
                "priority" => {
                    let number = cursor.peek(0).and_then(|it| it.to_string().parse().ok());
                    let number =
                        number.ok_or_else(|| self.expected(cursor, "a number up to 65535"))?;
                    cursor.bump();
                    entry.priority.replace(number).is_some()
                }
                "push" => {
                    let mode = cursor
                        .ident()
                        .ok_or_else(|| self.expected(cursor, "a mode"))?;
                    entry.pushes.replace(self.name(&mode)).is_some()
                }
                "guard" => {
                    let guard = Guard::new(self.rust.guards.len());
                    let function = self.function(cursor)?;
                    self.rust.guards.push(function);
                    entry.guard.replace(guard).is_some()
                }
                _ => {
                    let path = self.function(cursor)?;
                    self.rust.scans.push(path);
                    entry
                        .scan
                        .replace(Scan::new(self.rust.scans.len() - 1))
                        .is_some()
                }
            };
            if repeated {
                self.report(keyword, format!("an entry has one `%{name}` at most"));
            }
        }
        Ok(())
    }

    /// Parses the rest of `%contextual`, `%bytes`, `%ignore_case` or `%indent`. Returns whether it
    /// repeats a declaration that may occur only once.
    pub(super) fn lexer_option(
        &mut self,
        cursor: &mut Cursor,
        name: &str,
        keyword: Span,
    ) -> ParseResult<bool> {
        self.lexer.options.push((name.into(), keyword));
        Ok(match name {
            "contextual" => {
                let tokens = self.symbols(cursor)?;
                self.lexer.contextual.extend(tokens);
                false
            }
            "bytes" => std::mem::replace(&mut self.lexer.reads_bytes, true),
            "ignore_case" => std::mem::replace(&mut self.lexer.ignores_case, true),
            _ => {
                let mut name = || {
                    let found = (!cursor.sees_word("except"))
                        .then(|| cursor.ident())
                        .flatten();
                    let what = "three names, as in `%indent Newline Indent Dedent;`";
                    let found = found.ok_or_else(|| self.expected(cursor, what))?;
                    Ok(self.name(&found))
                };
                let names = [name()?, name()?, name()?];
                let mut brackets = Vec::new();
                if cursor.eat_word("except") {
                    brackets = self.symbols(cursor)?;
                }
                if brackets.len() % 2 == 1 {
                    let message =
                        "`except` takes pairs of tokens, and this one has none to close it";
                    self.report(cursor.previous(), message);
                }
                self.lexer.indent.replace((names, brackets)).is_some()
            }
        })
    }
}
