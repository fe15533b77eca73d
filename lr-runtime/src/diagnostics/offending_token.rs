//! `parse_keeping_token`, for a caller whose own diagnostics need the token that was refused.

use crate::core::grammar::{Grammar, Start};
use crate::core::input::Input;
use crate::core::interface::{Actions, Driver, Lexeme, Stop, Strategy, TokenSource};
use crate::core::parser::{ParseError, Parser, StrategyOf};
use crate::core::source::IteratorSource;
use crate::core::span::Span;
use crate::core::trace::Tracer;
use core::convert::Infallible;

type ErrorWithToken<G, Lex> = (ParseError<G, Lex>, Option<<G as Grammar>::Token>);

impl<G: Start<START>, const START: usize, T: Tracer> Parser<'_, G, START, T> {
    /// Does what [`parse`](Self::parse) does, but gives the offending token back with a syntax
    /// error, for an error type of your own that holds it. It is a little slower than `parse`,
    /// because it tests each token before it makes any reduction for it.
    ///
    /// # Errors
    ///
    /// It fails as `parse` does. There is no token at the end of input, nor with an error that is
    /// not a syntax error.
    ///
    /// # Examples
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let (error, token) = Sum::parser().parse_keeping_token("1+23".chars()).unwrap_err();
    /// assert_eq!((error.span().range(), token), (3..4, Some('3')));
    /// assert_eq!(Sum::parser().parse_keeping_token("1+".chars()).unwrap_err().1, None);
    /// ```
    pub fn parse_keeping_token<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<G::Output, ErrorWithToken<G, I::Error>>
    where
        I: Input<G::Token, G::Position>,
    {
        let without_token = |error: ParseError<G, Infallible>| (error.widen(), None);
        let mut session = self.session;
        let mut lexer_error = None;
        let mut source = KeepingSource {
            tokens: IteratorSource {
                items: tokens.into_iter(),
                progress: session.progress,
                error: &mut lexer_error,
            },
            refused: None,
        };
        session.begin().map_err(without_token)?;
        StrategyOf::<G>::pull(&mut session, &mut source).map_err(without_token)?;
        let KeepingSource { tokens, refused } = source;
        drop(tokens);
        if let Some(lexeme) = refused {
            let error = session.error(Stop::NoAction, lexeme.terminal, lexeme.span);
            return Err((error.widen(), Some(lexeme.token.0)));
        }
        if let Some(error) = lexer_error {
            return Err((error, None));
        }
        session.finish().map_err(without_token)?;
        Ok(G::output(&mut session.values.generated))
    }
}

/// A source that keeps the first token which cannot be shifted, and ends there. The driver would
/// drop that token.
struct KeepingSource<G: Actions, S: TokenSource<G>> {
    tokens: S,
    refused: Option<Lexeme<S::Token, G::Position>>,
}

impl<G: Actions, S: TokenSource<G>> TokenSource<G> for KeepingSource<G, S> {
    type Token = S::Token;
    const GIVES_ONLY_SHIFTABLE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Tracer>(
        &mut self,
        driver: &mut Driver<'_, '_, G, Self::Token, T>,
    ) -> Option<Lexeme<Self::Token, G::Position>> {
        let lexeme = self.tokens.next(driver)?;
        if driver.can_shift(lexeme.terminal) {
            return Some(lexeme);
        }
        self.refused = Some(lexeme);
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last_span(&self) -> Span<G::Position> {
        self.tokens.last_span()
    }
}
