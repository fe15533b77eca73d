//! Parses a pattern with `regex-syntax`, and explains what is wrong with one that a lexer cannot
//! use.

use super::regex::{Regex, Sets};
use lr_grammar::diagnostic::{Diagnostic, Paragraph};
use lr_grammar::index::Loc;
use lr_grammar::limits;
use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, Span};
use regex_syntax::hir::translate::Translator;

const LOOK_AROUND: &str = "the longest match wins, so a token needs no test of what is around it; \
    where that is not enough, `%contextual` lets the parser decide, and `%scan` runs your own function";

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

    fn error(&self, problem: impl std::fmt::Display, span: &Span) -> Diagnostic {
        self.point(
            Diagnostic::error(self.loc, format!("bad pattern: {problem}")),
            span,
        )
    }

    /// Parses the pattern, and rejects look-around, which includes anchors and word boundaries.
    pub fn parse(&self) -> Result<Ast, Diagnostic> {
        let mut parser = ast::parse::ParserBuilder::new();
        parser.nest_limit(limits::PATTERN_NESTING as u32);
        let ast = parser
            .build()
            .parse(self.text)
            .map_err(|error| match error.kind() {
                ErrorKind::UnsupportedLookAround => self
                    .error("a lexer has no look-around", error.span())
                    .help(LOOK_AROUND),
                ErrorKind::UnsupportedBackreference => {
                    let help = "write a choice for each text that it could stand for, \
                    or match the token's beginning and find its end with `%scan`";
                    self.error("a lexer has no back-references", error.span())
                        .help(help)
                }
                kind => self.error(kind, error.span()),
            })?;
        let mut assertions = Vec::new();
        each_part(&ast, &mut |part| {
            if let Ast::Assertion(assertion) = part {
                assertions.push(assertion);
            }
        });
        let Some(assertion) = assertions.first() else {
            return Ok(ast);
        };
        let written = &self.text[assertion.span.start.offset..assertion.span.end.offset];
        let help = match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText => {
                "a pattern always matches from where the last token ended; for the character, write `\\^`"
            }
            AssertionKind::EndLine | AssertionKind::EndText => {
                "`.*` stops at the end of a line by itself; for the character, write `\\$`"
            }
            _ => LOOK_AROUND,
        };
        let problem = format!("`{written}` is look-around, which a lexer does not have");
        Err(self.error(problem, &assertion.span).help(help))
    }

    /// Translates the pattern's syntax tree, or a part of it, to a [`Regex`]. Returns `Ok(None)` if
    /// it matches no text.
    pub fn translate(&self, ast: &Ast, sets: &mut Sets) -> Result<Option<Regex>, Diagnostic> {
        let separated = with_separate_alternatives(ast);
        match Translator::new().translate(self.text, separated.as_ref().unwrap_or(ast)) {
            // The NFA takes an alternation at the root for a top-level one.
            Ok(hir) => Ok(Regex::new(&hir, sets).map(|regex| match separated {
                Some(_) => regex,
                None => Regex::Sequence(vec![regex]),
            })),
            Err(error) => Err(self.error(error.kind(), error.span())),
        }
    }
}
