//! Separates a pattern into the text of its token, the anchor before it, and the trailing context
//! after it. Any other look-around is an error.
//!
//! An anchor at the start only selects the start states from which the entry is tried. A `$` at the
//! end is the trailing context `(?=$)`. [`super::context`] translates the trailing contexts.

use super::pattern::{LookAhead, ONLY_ONE_CONTEXT, Pattern, WHAT_IS_ALLOWED};
use lr_grammar::diagnostic::Diagnostic;
use lr_tables::Anchor;
use regex_syntax::ast::{AssertionKind, Ast, Concat, SetFlags, Span};
use regex_syntax::hir::{Hir, Look};

/// A trailing context as it was written.
#[derive(Clone, PartialEq)]
pub struct WrittenContext {
    /// The only assertions in this are a `$` or a `\z` at the end of an alternative.
    pub hir: Hir,
    pub is_negative: bool,
}

/// What a pattern requires of the text around its token.
#[derive(Default)]
pub struct LookAround {
    pub anchor: Anchor,
    pub context: Option<WrittenContext>,
}

/// Where a node lies in its pattern.
#[derive(Clone, Copy)]
struct Place {
    is_first: bool,
    is_last: bool,
    is_in_choice: bool,
    is_in_context: bool,
}

struct Separator<'a> {
    pattern: &'a Pattern<'a>,
    look_ahead: Option<LookAhead>,
    /// The flags that are in force at the present node.
    flags: Vec<Ast>,
    found: LookAround,
}

impl Pattern<'_> {
    /// Parses the pattern, and returns the part of it that matches the text of the token.
    pub fn parse(&self) -> Result<Ast, Diagnostic> {
        Ok(self.parse_with_look_around()?.0)
    }

    /// Like [`parse`](Self::parse), but also returns the anchor and the trailing context.
    pub fn parse_with_look_around(&self) -> Result<(Ast, LookAround), Diagnostic> {
        let (mut ast, look_ahead) = self.syntax_tree()?;
        let mut separator = Separator {
            pattern: self,
            look_ahead,
            flags: Vec::new(),
            found: LookAround::default(),
        };
        let whole = Place {
            is_first: true,
            is_last: true,
            is_in_choice: false,
            is_in_context: false,
        };
        separator.visit(&mut ast, whole)?;
        Ok((ast, separator.found))
    }
}

impl Separator<'_> {
    fn visit(&mut self, ast: &mut Ast, place: Place) -> Result<(), Diagnostic> {
        match ast {
            Ast::Flags(_) => self.flags.push(ast.clone()),
            Ast::Assertion(assertion) => {
                let (kind, span) = (assertion.kind.clone(), assertion.span);
                self.assertion(ast, kind, &span, place)?;
            }
            Ast::Repetition(repetition) => {
                let inner = Place {
                    is_first: false,
                    is_last: false,
                    ..place
                };
                self.visit(&mut repetition.ast, inner)?;
            }
            Ast::Alternation(choice) => {
                let inner = Place {
                    is_in_choice: true,
                    ..place
                };
                for alternative in &mut choice.asts {
                    self.visit(alternative, inner)?;
                }
            }
            Ast::Concat(sequence) => {
                let is_not_flags = |it: &Ast| !matches!(it, Ast::Flags(_));
                let first = sequence.asts.iter().position(is_not_flags);
                let last = sequence.asts.iter().rposition(is_not_flags);
                for (at, part) in sequence.asts.iter_mut().enumerate() {
                    let inner = Place {
                        is_first: place.is_first && first == Some(at),
                        is_last: place.is_last && last == Some(at),
                        ..place
                    };
                    self.visit(part, inner)?;
                }
            }
            Ast::Group(group) => {
                let (span, outer_flags) = (group.span, self.flags.len());
                let look_ahead = self.look_ahead.filter(|it| it.offset == span.start.offset);
                if look_ahead.is_some() {
                    self.check_look_ahead(&span, place)?;
                }
                let flags = group.flags().cloned();
                (self.flags).extend(flags.map(|flags| Ast::flags(SetFlags { span, flags })));
                let inner = Place {
                    is_in_context: place.is_in_context || look_ahead.is_some(),
                    ..place
                };
                self.visit(&mut group.ast, inner)?;
                self.flags.truncate(outer_flags);
                if let Some(LookAhead { is_negative, .. }) = look_ahead {
                    let hir = self.remove(ast)?;
                    self.found.context = Some(WrittenContext { hir, is_negative });
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes a node out of the pattern, and translates it with the flags that applied to it.
    fn remove(&self, ast: &mut Ast) -> Result<Hir, Diagnostic> {
        let span = *ast.span();
        let mut asts = self.flags.clone();
        asts.push(std::mem::replace(ast, Ast::empty(span)));
        self.pattern.hir(&Ast::concat(Concat { span, asts }))
    }

    fn check_look_ahead(&self, span: &Span, place: Place) -> Result<(), Diagnostic> {
        if !place.is_last {
            return Err(self
                .pattern
                .error(ONLY_ONE_CONTEXT, span)
                .help(WHAT_IS_ALLOWED));
        }
        self.check_not_in_choice("trailing context", span, place)
    }

    fn check_not_in_choice(&self, what: &str, span: &Span, place: Place) -> Result<(), Diagnostic> {
        if !place.is_in_choice {
            return Ok(());
        }
        let problem = format!("{what} must apply to the whole pattern, and not to one choice");
        let help = "write an entry for each choice, since a token may have several; \
            or, if it is meant for all the choices, put them in a group, as in `^(a|b)(?=c)`";
        Err(self.pattern.error(problem, span).help(help))
    }

    fn assertion(
        &mut self,
        ast: &mut Ast,
        kind: AssertionKind,
        span: &Span,
        place: Place,
    ) -> Result<(), Diagnostic> {
        let pattern = self.pattern;
        let written = format!("`{}`", &pattern.text[span.start.offset..span.end.offset]);
        let refuse = |problem, help| {
            Err(pattern
                .error(format!("{written} {problem}"), span)
                .help(help))
        };
        match kind {
            AssertionKind::StartLine | AssertionKind::StartText => {
                if !place.is_first || place.is_in_context {
                    let help = "for a line break, write `\\n`; for the character, write `\\^`";
                    return refuse("can only be at the start of a pattern", help);
                }
                self.check_not_in_choice(&written, span, place)?;
                let looks = self.remove(ast)?.properties().look_set();
                self.found.anchor = match looks.contains(Look::Start) {
                    true => Anchor::Text,
                    false => Anchor::Line,
                };
            }
            AssertionKind::EndLine | AssertionKind::EndText => {
                if !place.is_last {
                    let help = "for a line break, write `\\n`; for the character, write `\\$`";
                    return refuse(
                        "can only be at the end of a pattern or of its trailing context",
                        help,
                    );
                }
                if !place.is_in_context {
                    self.check_not_in_choice(&written, span, place)?;
                    self.found.context = Some(WrittenContext {
                        hir: self.remove(ast)?,
                        is_negative: false,
                    });
                }
            }
            _ => return refuse("is look-around that a lexer does not have", WHAT_IS_ALLOWED),
        }
        Ok(())
    }
}
