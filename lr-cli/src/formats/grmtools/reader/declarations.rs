//! The state of the grmtools reader, and its methods for the `%` declarations before the rules. An
//! unknown declaration is an error, because it might change the language.

use super::cursor::TextCursor;
use super::file::GrmtoolsFile;
use crate::formats::import::context::Parameter;
use crate::formats::import::rust_tokens::{list_items, one_line};
use crate::source::unit::{ReadError, ReadResult};
use lr_generator::ast::{Associativity, Level, Name, Ref, Token, quoted};
use lr_generator::index::Loc;
use std::collections::HashSet;

pub struct GrmtoolsReader<'a> {
    pub cursor: TextCursor<'a>,
    pub file: GrmtoolsFile,
    pub tokens: HashSet<String>,
    /// The tokens that `%token` declares. Only these may be written without quotes in a rule.
    pub declared: HashSet<String>,
}

/// Renames a rule called `error`, which is an ordinary name in grmtools but is reserved in lr.
pub fn rule_name(written: &str) -> String {
    if written == "error" {
        "error_"
    } else {
        written
    }
    .into()
}

impl GrmtoolsReader<'_> {
    pub fn since(&mut self, start: usize) -> Loc {
        self.file.unit.loc(start..self.cursor.end)
    }

    pub fn declaration(&mut self) -> ReadResult<()> {
        let start = self.cursor.at;
        if !self.cursor.eat("%")? {
            return self.cursor.expected("a declaration or `%%`");
        }
        match self.cursor.directive() {
            "grmtools" => self.file.settings = self.cursor.block()?.into(),
            "actiontype" => self.file.action_type = Some(one_line(self.cursor.line())),
            "parse-generics" => self.file.generics = list_items(self.cursor.line()),
            "parse-param" => {
                let Some((name, ty)) = self.cursor.line().split_once(':') else {
                    return Err(ReadError(
                        start..self.cursor.end,
                        "expected `%parse-param name: Type`".into(),
                    ));
                };
                let (name, ty) = (name.trim().into(), one_line(ty));
                self.file.parameter = Some(Parameter { name, ty });
            }
            "start" => {
                let text = rule_name(self.cursor.name("a rule's name")?);
                let loc = self.since(start);
                self.file.unit.ast.starts = vec![Ref { text, loc }];
            }
            "token" => {
                while !self.cursor.sees("%")? {
                    let alias = self.token()?.text;
                    self.declared.insert(alias);
                }
            }
            "epp" => {
                let alias = quoted(self.cursor.token()?);
                let words = self.cursor.string()?;
                self.file.words.insert(alias, words);
            }
            kind @ ("expect" | "expect-rr") => {
                let expected = Some((self.cursor.number()?, self.since(start)));
                let ast = &mut self.file.unit.ast;
                *(if kind == "expect" {
                    &mut ast.expect
                } else {
                    &mut ast.expect_rr
                }) = expected;
            }
            "expect-unused" => {
                while !self.cursor.sees("%")? {
                    self.file.unused.insert(rule_name(self.cursor.token()?));
                }
            }
            "avoid_insert" => {
                while !self.cursor.sees("%")? {
                    let token = self.token()?;
                    let avoided = &mut self.file.unit.ast.avoided_insertions;
                    if avoided.iter().all(|it| it.text != token.text) {
                        avoided.push(token);
                    }
                }
            }
            keyword => {
                let Some(associativity) = Associativity::from_keyword(keyword) else {
                    let message = format!("lr cannot read the `%{keyword}` of grmtools");
                    return Err(ReadError(start..self.cursor.end, message));
                };
                let mut members = vec![self.token()?];
                while !self.cursor.sees("%")? {
                    members.push(self.token()?);
                }
                let loc = self.since(start);
                (self.file.unit.ast.levels).push(Level {
                    associativity,
                    members,
                    loc,
                });
            }
        }
        Ok(())
    }

    /// Reads a token, and declares it if it is new. `'x'`, `"x"` and `x` are the same token.
    pub fn token(&mut self) -> ReadResult<Ref> {
        self.cursor.skip()?;
        let start = self.cursor.at;
        let alias = self.cursor.token()?;
        let loc = self.since(start);
        if self.tokens.insert(alias.into()) {
            self.file.unit.ast.tokens.push(Token {
                alias: Some(Name {
                    text: alias.into(),
                    loc,
                }),
                loc,
                ..Token::default()
            });
        }
        Ok(Ref {
            text: quoted(alias),
            loc,
        })
    }
}
