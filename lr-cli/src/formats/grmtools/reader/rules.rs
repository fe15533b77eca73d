//! Reads the rules of a grmtools `.y` file, which have the form
//! `Name -> Type : symbols { action } | .. ;`. The comments around each rule and alternative are
//! recorded for the importer.

use super::declarations::{GrmtoolsReader, rule_name};
use crate::formats::import::rust_tokens::one_line;
use crate::source::unit::ReadResult;
use lr_generator::ast::{Action, Alternative, Element, ElementKind, Expr, Name, Ref, Rule, quoted};

impl GrmtoolsReader<'_> {
    pub(super) fn rule(&mut self) -> ReadResult<()> {
        let start = self.cursor.at;
        let text = rule_name(
            self.cursor
                .name("a rule, as in `Name -> Type : symbols ;`")?,
        );
        let loc = self.since(start);
        if self.cursor.eat("->")? {
            let ty = one_line(self.cursor.rule_type()?);
            self.file.rule_types.entry(text.clone()).or_insert(ty);
        }
        if !self.cursor.eat(":")? {
            return self.cursor.expected("`:`");
        }
        self.keep_comments(loc, start)?;
        let mut rule = Rule {
            name: Name { text, loc },
            ..Rule::default()
        };
        rule.alternatives.push(self.alternative()?);
        while self.cursor.eat("|")? {
            rule.alternatives.push(self.alternative()?);
        }
        if !self.cursor.eat(";")? {
            return self.cursor.expected("`|` or `;`");
        }
        self.file.unit.ast.rules.push(rule);
        Ok(())
    }

    fn keep_comments(&mut self, loc: lr_generator::index::Loc, start: usize) -> ReadResult<()> {
        self.cursor.skip()?;
        let comments = self.cursor.comments.take(start..self.cursor.end, None);
        self.file.comments.insert(loc, comments);
        Ok(())
    }

    fn alternative(&mut self) -> ReadResult<Alternative> {
        let mut alternative = Alternative::default();
        // The location of an empty alternative is that of its `:` or `|`.
        let mut first = None;
        let mut last = self.cursor.end - 1..self.cursor.end;
        while !(self.cursor.sees("|")? || self.cursor.sees(";")? || self.cursor.sees("{")?) {
            let start = self.cursor.at;
            if self.cursor.eat("%prec")? {
                alternative.prec = Some(self.token()?);
                continue;
            }
            if !self.cursor.eat("%empty")? {
                let kind = ElementKind::Expr(Expr::Symbol(self.symbol()?, Vec::new()));
                alternative.elements.push(Element {
                    binding: None,
                    kind,
                });
            }
            first.get_or_insert(start);
            last = start..self.cursor.end;
        }
        let start = first.unwrap_or(last.start);
        alternative.loc = self.file.unit.loc(start..last.end);
        if self.cursor.sees("{")? {
            let start = self.cursor.at;
            self.cursor.block()?;
            alternative.action = Some(Action {
                loc: self.since(start),
                ..Action::default()
            });
        }
        self.keep_comments(alternative.loc, start)?;
        Ok(alternative)
    }

    fn symbol(&mut self) -> ReadResult<Ref> {
        if self.cursor.rest().starts_with(['"', '\''])
            || self.declared.contains(&quoted(self.cursor.next_name()))
        {
            return self.token();
        }
        let start = self.cursor.at;
        let text = rule_name(self.cursor.name("a symbol, an action, `|` or `;`")?);
        Ok(Ref {
            text,
            loc: self.since(start),
        })
    }
}
