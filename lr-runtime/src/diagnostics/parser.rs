//! The method `diagnose` of both kinds of parser.

use super::diagnostic::Diagnostic;
use super::recognizer::{Classified, Recognizer, errors_of_text, is_valid};
use crate::core::error::{Edit, Error, ErrorKind, ParserOfText};
use crate::core::grammar::{Grammar, Start};
use crate::core::input::Input;
use crate::core::interface::{Actions, Session};
use crate::core::parser::Parser;
use crate::core::source::Candidates;
use crate::core::span::Span;
use crate::core::text::TextType;
use crate::core::trace::Tracer;
use crate::lexer::parser::{ReadsText, TextParser};
use crate::lexer::value::Lexical;
use crate::recovery::run::{Policy, recover};
use crate::recovery::tokens::TokenBuffer;
use alloc::vec::Vec;
use core::fmt::Debug;

impl<G: Start<START>, const START: usize, T: Tracer> TextParser<'_, G, START, T> {
    /// Returns a diagnostic for each mistake in a text, or none if the text is valid.
    ///
    /// It runs no action and makes no value, so it needs no `%insert`, and it does not find the errors
    /// that those would. In a grammar with `%tree`, the result describes the errors of the text's tree.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Loop;
    ///     %lexer { %skip r"\s+", Name = "[a-z]+" }
    ///     statement : "while" Name statement | Name ";" ;
    /// }
    ///
    /// let diagnostics = Loop::parser().diagnose("whlie awake work;");
    /// assert_eq!(diagnostics[0].span.range(), 0..5);
    /// assert_eq!(diagnostics[0].help.as_deref(), Some("did you mean `while`?"));
    /// ```
    #[must_use]
    pub fn diagnose<'src>(self, text: &'src G::__Text) -> Vec<Diagnostic>
    where
        G: ReadsText<'src>,
    {
        let parser = ParserOfText {
            tables: self.generated.tables(),
            scan: G::__Generated::scan,
            start: START,
        };
        if is_valid(self.generated, START, self.max_depth, text.to_text()) {
            return Vec::new();
        }
        let errors = errors_of_text(parser, text.to_text(), self.max_depth, self.max_errors);
        let describe = |error: Error| error.__for_source().diagnostic(text);
        errors.into_iter().map(describe).collect()
    }
}

impl<G: Start<START>, const START: usize, T: Tracer> Parser<'_, G, START, T> {
    /// Returns a diagnostic for each mistake in some tokens, or none if they are valid. Their spans
    /// must count the bytes of `text`. It runs no action, and needs no `%insert`.
    ///
    /// The tokens must be the whole input. If some were pushed earlier, the only diagnostic says that
    /// the parse has ended.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Nested;
    ///     %token char { "(" = '(', ")" = ')' }
    ///     pair : "(" pair? ")" ;
    /// }
    ///
    /// let text = "(()";
    /// let diagnostics = Nested::parser().diagnose(text, text.chars());
    /// assert_eq!(diagnostics[0].message, "expected `)`, found end of input");
    /// assert_eq!(diagnostics[0].labels[0].span.range(), 0..1);
    /// ```
    #[must_use]
    pub fn diagnose<I>(self, text: &str, tokens: impl IntoIterator<Item = I>) -> Vec<Diagnostic>
    where
        G: Grammar<Position = usize>,
        I: Input<G::Token, Error: Debug>,
    {
        let Session {
            progress,
            fatal_error,
            ..
        } = self.session;
        let tables = self.session.tables();
        let mut session = Recognizer::session(tables, START, self.session.stack.limit());
        session.progress = progress;
        session
            .values
            .positions
            .start_at(self.session.values.positions.origin);
        session.fatal_error =
            (progress.count > 0 || fatal_error.is_some()).then_some(ErrorKind::Ended);
        let mut read = progress;
        // An alias is taken to be the text of its token, until a token shows that it is not.
        let mut false_aliases = Vec::new();
        let items = tokens
            .into_iter()
            .map(|item| match I::__split(item, read.count) {
                Ok((token, span)) => {
                    read.advance_over(span);
                    let candidates = Candidates::of::<G::__Generated>(tables, &token);
                    if let Some(alias) = tables.token_text(candidates.terminal)
                        && text
                            .get(span.range())
                            .is_some_and(|it| !it.eq_ignore_ascii_case(alias))
                        && !false_aliases.contains(&alias)
                    {
                        false_aliases.push(alias);
                    }
                    (Ok(Classified(candidates, tables)), span.range())
                }
                Err((error, span)) => {
                    read.advance_over(read.last_span);
                    (Err(error), span.unwrap_or(read.end()).range())
                }
            });
        let mut input =
            TokenBuffer::<Recognizer, _, I::Error>::new(tables, items, progress, self.max_errors);
        input.text = Some((text.as_bytes(), |span: Span| span));
        let policy = Policy::without_values(tables, self.max_errors);
        let mut errors: Vec<Error<I::Error>> =
            recover::<_, _, true>(&mut session, &mut input, policy).into_all_errors();
        drop(input);
        let details = errors.iter_mut().filter_map(|it| it.details.as_mut());
        for edit in details.flat_map(|it| &mut it.repair) {
            if let Edit::Insert { text, .. } = edit {
                text.take_if(|it| false_aliases.contains(it));
            }
        }
        errors.iter().map(|error| error.diagnostic(text)).collect()
    }
}
