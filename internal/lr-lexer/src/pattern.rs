//! Parses a pattern with `regex-syntax`, and explains what is wrong with one that a lexer cannot
//! use.

use super::regex::{Regex, Sets};
use lr_grammar::diagnostic::{Diagnostic, Paragraph};
use lr_grammar::index::Loc;
use lr_grammar::limits;
use regex_syntax::ast::{self, Ast, ErrorKind, Span};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Hir};

pub const WHAT_IS_ALLOWED: &str = "a pattern may begin with `^`, and may end with `$`, `(?=..)` or `(?!..)`; \
    where that is not enough, `%contextual` lets the parser decide, and `%guard` and `%scan` run your own function";

pub const ONLY_ONE_CONTEXT: &str = "a pattern may have one trailing context, and only at its end";

/// The opening of a `(?=..)` or a `(?!..)`, which `regex-syntax` has parsed as a plain group.
#[derive(Clone, Copy)]
pub struct LookAhead {
    pub offset: usize,
    pub is_negative: bool,
}

/// Returns a pattern as a raw string literal, as the user would write it in Rust.
pub fn quote(pattern: &str) -> String {
    let mut hashes = String::new();
    while pattern.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{pattern}\"{hashes}")
}

/// Calls `visit` for every node of a pattern's syntax tree, in preorder.
pub fn each_part<'a>(ast: &'a Ast, visit: &mut impl FnMut(&'a Ast)) {
    visit(ast);
    match ast {
        Ast::Repetition(repetition) => each_part(&repetition.ast, visit),
        Ast::Group(group) => each_part(&group.ast, visit),
        Ast::Alternation(choice) => choice.asts.iter().for_each(|it| each_part(it, visit)),
        Ast::Concat(sequence) => sequence.asts.iter().for_each(|it| each_part(it, visit)),
        _ => {}
    }
}

/// If a pattern is a choice, returns it with a different empty group before each alternative.
///
/// `regex-syntax` would otherwise factor out a common prefix, or splice in the alternatives of an
/// inner choice. A lazy repetition does not mean the same in the two kinds of choice.
fn with_separate_alternatives(ast: &Ast) -> Option<Ast> {
    let Ast::Alternation(choice) = ast else {
        return None;
    };
    let span = choice.span;
    let marked = |(alternative, index): (&Ast, u32)| {
        let marker = Ast::group(ast::Group {
            span,
            kind: ast::GroupKind::CaptureIndex(index),
            ast: Box::new(Ast::empty(span)),
        });
        let asts = vec![marker, alternative.clone()];
        Ast::concat(ast::Concat { span, asts })
    };
    let asts = choice.asts.iter().zip(1..).map(marked).collect();
    Some(Ast::alternation(ast::Alternation { span, asts }))
}

/// The text of a pattern, and its location in the grammar.
pub struct Pattern<'a> {
    pub text: &'a str,
    pub loc: Loc,
    /// Whether the grammar has `%bytes`, so that the pattern may match invalid UTF-8.
    pub reads_bytes: bool,
}

impl Pattern<'_> {
    /// Adds to `diagnostic` a line of the pattern with carets under `span`. A procedural macro
    /// cannot make the compiler point into a string literal.
    pub fn point(&self, mut diagnostic: Diagnostic, span: &Span) -> Diagnostic {
        let (before, rest) = self.text.split_at(span.start.offset);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default();
        let marked = &rest[..rest.len().min(span.end.offset - span.start.offset)];
        let line = format!("{before}{rest}").replace(char::is_control, " ");
        let gap = " ".repeat(before.chars().count());
        let marks = "^".repeat(marked.chars().count().max(1));
        diagnostic
            .details
            .push(Paragraph::Plain(format!("    {line}\n    {gap}{marks}")));
        diagnostic
    }

    pub fn error(&self, problem: impl std::fmt::Display, span: &Span) -> Diagnostic {
        self.point(
            Diagnostic::error(self.loc, format!("bad pattern: {problem}")),
            span,
        )
    }

    /// Parses the whole pattern, and also returns where it has a `(?=..)` or a `(?!..)`.
    pub fn syntax_tree(&self) -> Result<(Ast, Option<LookAhead>), Diagnostic> {
        let mut parser = ast::parse::ParserBuilder::new();
        parser.nest_limit(limits::PATTERN_NESTING as u32);
        // `regex-syntax` stops at a `(?=` or a `(?!`. So that is replaced with `(?:`, which keeps
        // every offset, and the pattern is parsed again.
        let (mut text, mut look_ahead) = (self.text.to_string(), None);
        loop {
            let error = match parser.build().parse(&text) {
                Ok(ast) => return Ok((ast, look_ahead)),
                Err(error) => error,
            };
            let span = error.span();
            return Err(match error.kind() {
                ErrorKind::UnsupportedLookAround => {
                    let (offset, end) = (span.start.offset, span.end.offset);
                    if text[offset..end - 1].ends_with('<') {
                        self.error("a lexer has no look-behind", span)
                    } else if look_ahead.is_none() {
                        let is_negative = text[..end].ends_with('!');
                        look_ahead = Some(LookAhead {
                            offset,
                            is_negative,
                        });
                        text.replace_range(end - 1..end, ":");
                        continue;
                    } else {
                        self.error(ONLY_ONE_CONTEXT, span)
                    }
                    .help(WHAT_IS_ALLOWED)
                }
                ErrorKind::UnsupportedBackreference => {
                    let help = "write a choice for each text that it could stand for, \
                    or match the token's beginning and find its end with `%scan`";
                    self.error("a lexer has no back-references", span)
                        .help(help)
                }
                kind => self.error(kind, span),
            });
        }
    }

    /// Translates the pattern's syntax tree, or a part of it, to the form that has no flags.
    pub fn hir(&self, ast: &Ast) -> Result<Hir, Diagnostic> {
        let mut translator = TranslatorBuilder::new().utf8(!self.reads_bytes).build();
        (translator.translate(self.text, ast)).map_err(|error| match error.kind() {
            hir::ErrorKind::InvalidUtf8 => {
                let problem = "this can match bytes that are not UTF-8, which needs `%bytes`";
                let help = "declare `%bytes;` to parse a `&[u8]`, \
                    or leave out `(?-u)` to match whole characters";
                self.error(problem, error.span()).help(help)
            }
            kind => self.error(kind, error.span()),
        })
    }

    /// Translates the pattern's syntax tree, or a part of it, to a [`Regex`]. Returns `Ok(None)` if
    /// it matches no text.
    pub fn translate(&self, ast: &Ast, sets: &mut Sets) -> Result<Option<Regex>, Diagnostic> {
        let separated = with_separate_alternatives(ast);
        let hir = self.hir(separated.as_ref().unwrap_or(ast))?;
        // The NFA takes an alternation at the root for a top-level one.
        Ok(Regex::new(&hir, sets).map(|regex| match separated {
            Some(_) => regex,
            None => Regex::Sequence(vec![regex]),
        }))
    }
}
