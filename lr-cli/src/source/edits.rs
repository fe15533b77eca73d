//! Translates a [`Fix`], which is a change to a grammar's syntax tree, into edits of its text.
//!
//! The edits use the file's own syntax, which is `grammar!` or yacc, and copy the indentation
//! around them. Comments and everything else stay as they were written.

use crate::source::unit::Unit;
use lr_generator::ast::{Dialect, Level};
use lr_generator::explain::Fix;
use lr_generator::index::Loc;
use std::ops::Range;

/// Replaces a range of [`Source::text`](crate::source::Source::text) with `text`.
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

struct Editor<'a> {
    text: &'a str,
    unit: &'a Unit,
    edits: Vec<Edit>,
}

/// Returns the edits that apply `fix`. They are sorted, and do not overlap.
pub fn edits(text: &str, unit: &Unit, fix: &Fix) -> Vec<Edit> {
    let mut editor = Editor {
        text,
        unit,
        edits: Vec::new(),
    };
    editor.alternatives(fix);
    editor.declarations(fix);
    editor.levels(&fix.levels);
    editor
        .edits
        .sort_by_key(|edit| (edit.range.start, edit.range.end));
    editor.edits
}

impl Editor<'_> {
    fn range(&self, loc: Loc) -> Range<usize> {
        self.unit.ranges[loc].clone()
    }

    fn is_yacc(&self) -> bool {
        self.unit.ast.dialect == Dialect::Yacc
    }

    fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        let text = text.into();
        // Insertions at the same offset are joined into one edit, so that they stay in order.
        match self
            .edits
            .iter_mut()
            .find(|edit| range.is_empty() && edit.range == range)
        {
            Some(edit) => edit.text += &text,
            None => self.edits.push(Edit { range, text }),
        }
    }

    fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    fn alternatives(&mut self, fix: &Fix) {
        let ast = &self.unit.ast;
        for &rule in &fix.inline {
            self.insert(self.range(ast.rules[rule].name.loc).start, "%inline ");
        }
        for prec in &fix.precs {
            match ast
                .alternative_at(prec.loc)
                .and_then(|(_, it)| it.prec.as_ref())
            {
                Some(old) => self.replace(self.range(old.loc), &prec.level),
                None => self.insert(
                    self.end_of_symbols(prec.loc),
                    format!(" %prec {}", prec.level),
                ),
            }
        }
        for (loc, tokens) in &fix.shifts {
            let tokens = tokens.join(" ");
            match ast
                .alternative_at(*loc)
                .and_then(|(_, it)| it.shift.as_ref())
            {
                Some(old) => self.insert(self.range(old.loc).end, format!(" {tokens}")),
                None => self.insert(self.end_of_symbols(*loc), format!(" %shift {tokens}")),
            }
        }
    }

    /// Returns the offset after an alternative's last symbol, including the `[name]` that Bison
    /// allows after it.
    fn end_of_symbols(&self, alternative: Loc) -> usize {
        let end = self.range(alternative).end;
        let rest = &self.text[end..];
        let is_named = self.is_yacc() && rest.trim_start().starts_with('[');
        let name = rest.find(']').filter(|_| is_named);
        name.map_or(end, |at| end + at + 1)
    }

    fn declarations(&mut self, fix: &Fix) {
        let ast = &self.unit.ast;
        if let Some(algorithm) = fix.algorithm {
            let head = if self.is_yacc() {
                "%define lr.type"
            } else {
                "%algorithm"
            };
            let text = format!("{head} {}", algorithm.keyword());
            match ast.algorithm.filter(|&(_, loc)| loc != ast.name.loc) {
                Some((_, loc)) => self.replace(self.range(loc), text),
                None => self.declare(&text),
            }
        }
        for &(kind, count) in &fix.expects {
            let text = format!("{} {count}", kind.declaration());
            match kind.expected(ast) {
                Some((_, loc)) if count == 0 => self.delete(loc),
                Some((_, loc)) => self.replace(self.range(loc), text),
                None => self.declare(&text),
            }
        }
    }

    /// Writes the precedence levels. Each comes with the index of the existing level that it
    /// extends, or with `None` if it is new.
    fn levels(&mut self, levels: &[(Level, Option<usize>)]) {
        let own = &self.unit.ast.levels;
        let mut previous = None;
        for (level, index) in levels {
            match (index, previous, own.first()) {
                (Some(index), ..) => {
                    self.extend(&own[*index], level);
                    previous = Some(level.loc);
                }
                (None, Some(previous), _) => self.declare_after(previous, &level.text()),
                (None, None, Some(first)) => self.declare_before(first.loc, &level.text()),
                (None, None, None) => self.declare(&level.text()),
            }
        }
    }

    fn extend(&mut self, old: &Level, new: &Level) {
        let range = self.range(old.loc);
        let keyword = old.associativity.keyword();
        if new.associativity != old.associativity
            && let Some(at) = self.text[range.clone()].find(keyword)
        {
            let start = range.start + at;
            self.replace(start..start + keyword.len(), new.associativity.keyword());
        }
        for member in &new.members[old.members.len()..] {
            self.insert(range.end, format!(" {}", member.text));
        }
    }

    /// Adds a declaration after the `%token` of a `grammar!`, or before yacc's `%%`.
    fn declare(&mut self, text: &str) {
        match self.unit.ast.token_declaration {
            Some(tokens) => self.declare_after(tokens, text),
            None => self.declare_before(self.unit.ast.name.loc, text),
        }
    }

    /// Adds the semicolon that ends a declaration in `grammar!` but not in yacc.
    fn ended(&self, declaration: &str) -> String {
        format!("{declaration}{}", if self.is_yacc() { "" } else { ";" })
    }

    /// Returns the separator to put next to the declaration at `at`. If that declaration starts its
    /// line, this is a new line with the same indentation, and otherwise it is a space.
    fn gap(&self, at: usize) -> String {
        let before = self.text[..at].rsplit('\n').next().unwrap_or_default();
        match before.trim() {
            "" => format!("\n{before}"),
            _ => " ".into(),
        }
    }

    fn declare_before(&mut self, loc: Loc, text: &str) {
        let start = self.range(loc).start;
        self.insert(start, self.ended(text) + &self.gap(start));
    }

    fn declare_after(&mut self, loc: Loc, text: &str) {
        let Range { start, end } = self.with_semicolon(loc);
        let gap = self.gap(start);
        let at = self.end_of_line(end).filter(|_| gap != " ").unwrap_or(end);
        self.insert(at, gap + &self.ended(text));
    }

    /// Returns the end of the line, if only comments lie between `from` and there. New text goes
    /// after such comments, because they belong to the declaration that they follow.
    fn end_of_line(&self, from: usize) -> Option<usize> {
        let mut rest = self.text[from..].trim_start_matches([' ', '\t']);
        while let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/")?.1.trim_start_matches([' ', '\t']);
        }
        let line = rest.lines().next().unwrap_or_default();
        (line.is_empty() || line.starts_with("//"))
            .then(|| self.text.len() - rest.len() + line.len())
    }

    fn with_semicolon(&self, loc: Loc) -> Range<usize> {
        let Range { start, end } = self.range(loc);
        let rest = self.text[end..].trim_start().strip_prefix(';');
        start..rest.map_or(end, |rest| self.text.len() - rest.len())
    }

    /// Deletes a declaration, and its line too if nothing else is on it.
    fn delete(&mut self, loc: Loc) {
        let Range { start, end } = self.with_semicolon(loc);
        let gap = self.gap(start);
        let is_alone = gap != " " && self.text[end..].starts_with('\n');
        let range = if is_alone {
            start + 1 - gap.len()..end + 1
        } else {
            start..end
        };
        self.replace(range, "");
    }
}
