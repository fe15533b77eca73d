//! Reads the files of grmtools: a `.y` file with Rust in it, and the `.l` file beside it.

mod cursor;
pub mod lexer;
mod rules;

use crate::formats::import::comments::Comments;
use crate::formats::import::pieces::{list_items, one_line};
use crate::formats::lalrpop::reader::Parameter;
use crate::source::unit::{Mistake, Unit};
use cursor::{Cursor, Read};
use lr_generator::ast::{Algorithm, Associativity, Dialect, Level, Name, Ref, Token, quoted};
use lr_generator::index::Loc;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

#[derive(Default)]
pub struct File {
    /// Each token has only an alias.
    pub unit: Unit,
    /// What is in `%grmtools { .. }`.
    pub settings: String,
    pub action_type: Option<String>,
    pub rule_types: HashMap<String, String>,
    pub parameter: Option<Parameter>,
    pub generics: Vec<String>,
    /// What messages call a token, by its alias.
    pub words: HashMap<String, String>,
    /// The rules in `%expect-unused`.
    pub unused: HashSet<String>,
    /// By the place of a rule's name or of an alternative.
    pub comments: HashMap<Loc, Comments>,
    pub epilogue: String,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    file: File,
    tokens: HashSet<String>,
    /// Those that rules may write without quotes.
    declared: HashSet<String>,
}

/// Whether a `.y` file has something that only grmtools does.
pub fn recognises(text: &str) -> bool {
    static SIGNS: LazyLock<regex::Regex> = LazyLock::new(|| {
        let directives = "grmtools|actiontype|epp|avoid_insert|parse-generics|expect-unused";
        let pattern =
            format!(r"(?m)^\s*%({directives})\b|^%parse-param\s+\w+\s*:|^%%\s+(//.*\s+)*\w+\s*->");
        regex::Regex::new(&pattern).expect("the pattern is valid")
    });
    SIGNS.is_match(text)
}

pub fn read(text: &str, name: &str) -> Result<File, Mistake> {
    let mut reader = Reader {
        cursor: Cursor::new(text),
        file: File::default(),
        tokens: HashSet::new(),
        declared: HashSet::new(),
    };
    while !reader.cursor.sees("%%")? {
        reader.declaration()?;
    }
    let start = reader.cursor.at;
    reader.cursor.eat("%%")?;
    let loc = reader.since(start);
    while !(reader.cursor.sees("%%")? || reader.cursor.rest().is_empty()) {
        reader.rule()?;
    }
    let mut file = reader.file;
    file.epilogue = reader.cursor.rest().trim_start_matches('%').into();
    file.unit.ast.name = Name {
        text: name.into(),
        loc,
    };
    file.unit.ast.dialect = Dialect::Yacc;
    // Its tables are LR(1), made smaller by Pager's method.
    file.unit.ast.algorithm = Some((Algorithm::Ielr, loc));
    Ok(file)
}

/// To grmtools, `error` is a name like any other.
fn rule_name(written: &str) -> String {
    if written == "error" {
        "error_"
    } else {
        written
    }
    .into()
}

impl Reader<'_> {
    fn since(&mut self, start: usize) -> Loc {
        self.file.unit.loc(start..self.cursor.end)
    }

    fn declaration(&mut self) -> Read<()> {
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
                    return Err(Mistake(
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
                self.cursor.line();
                self.file.unit.ignored = vec!["%avoid_insert".into()];
            }
            keyword => {
                let Some(associativity) = Associativity::from_keyword(keyword) else {
                    let message = format!("lr cannot read the `%{keyword}` of grmtools");
                    return Err(Mistake(start..self.cursor.end, message));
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

    /// `'x'`, `"x"` and `x` are one token.
    fn token(&mut self) -> Read<Ref> {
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
