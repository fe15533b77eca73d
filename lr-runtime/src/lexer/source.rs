//! [`TextSource`], which gives the driver the tokens of a text.
//!
//! It is in two parts for the sake of speed. The source itself is only what it takes to match a
//! *plain* token, which is one that needs no backtracking and has no side effect. That can stay in
//! registers. The [`SlowPath`] has the rest, and is called for other tokens.

use super::matcher::match_plain_token;
use super::state::{LexerState, Line};
use super::tokenizer::{Scanned, Tokenizer};
use super::value::{Lexical, TextToken, TextTokenOf};
use crate::core::error::Error;
use crate::core::interface::{Driver, Lexeme, Session, TokenSource};
use crate::core::span::Span;
use crate::core::text::TextType;
use crate::core::trace::Tracer;
use lr_tables::Mode;

pub struct SlowPath<'a, 'src> {
    pub tokenizer: &'a mut Tokenizer<'src>,
    /// The source keeps the offset of this state up to date only when it calls the slow path.
    state: LexerState,
    /// The last thing that the tokenizer read, and the state before it.
    last: Option<(Scanned, LexerState)>,
    /// Whether to stop at a token past which the DFA went on in vain, since that may be a
    /// [suspect](super::suspects).
    pub stops_at_overruns: bool,
}

impl<'a, 'src> SlowPath<'a, 'src> {
    #[inline]
    pub fn new(tokenizer: &'a mut Tokenizer<'src>) -> Self {
        Self {
            state: tokenizer.start(),
            tokenizer,
            last: None,
            stops_at_overruns: false,
        }
    }

    /// Reads the token at an offset. At the end of the text and at a bad token, it returns `None`
    /// and stays where it is.
    #[inline(never)]
    fn next<G: Lexical<'src>>(
        &mut self,
        offset: usize,
        session: &mut Session<'_, G, TextTokenOf<'src, G>, impl Tracer>,
    ) -> Option<&Scanned> {
        self.state.offset = offset;
        let can_shift = &mut |it| session.can_shift(it);
        // The token is made within the pair, which saves a copy of it.
        let last = (self.tokenizer.advance(self.state, can_shift), self.state);
        let (scanned, _) = self.last.insert(last);
        if scanned.bad_token.is_some() || scanned.terminal == session.tables().sizes.end() {
            return None;
        }
        if self.stops_at_overruns && self.tokenizer.matcher.last_overrun == Some(scanned.span.start)
        {
            return None;
        }
        self.state = scanned.next;
        Some(scanned)
    }

    /// The token that the source has stopped at, if that is not a bad one or the end of the text.
    pub fn withheld(&self) -> Option<Scanned> {
        let (scanned, _) = self.last?;
        let is_end = scanned.terminal == self.tokenizer.tables.sizes.end();
        (scanned.bad_token.is_none() && !is_end).then_some(scanned)
    }

    /// The error for the bad token that the source has stopped at, if it has.
    pub fn error<Lex, Action>(&self) -> Option<Error<Lex, Action>> {
        let (scanned, _) = self.last?;
        let Tokenizer { tables, text, .. } = *self.tokenizer;
        Some(scanned.bad_token?.error(tables, text, scanned.span))
    }
}

pub struct TextSource<'s, 'a, 'src, S: ?Sized> {
    text: &'src S,
    /// This is the text if the next token may be matched as a plain one. Otherwise it is empty,
    /// which makes that match fail without a test of its own.
    plain_bytes: &'src [u8],
    mode: Mode,
    offset: usize,
    last_span: Span,
    pub slow_path: &'s mut SlowPath<'a, 'src>,
}

impl<'s, 'a, 'src, S: TextType + ?Sized> TextSource<'s, 'a, 'src, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(slow_path: &'s mut SlowPath<'a, 'src>) -> Self {
        let mut source = Self {
            text: S::from_text(slow_path.tokenizer.typed_text),
            plain_bytes: &[],
            mode: Mode(0),
            offset: 0,
            last_span: Span::default(),
            slow_path,
        };
        source.load_state();
        source
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_state(&mut self) {
        let SlowPath {
            tokenizer, state, ..
        } = &self.slow_path;
        (self.mode, self.offset) = (state.mode, state.offset);
        let may_be_plain = state.line == Line::Begun && state.offset >= tokenizer.matcher.memo_end;
        self.plain_bytes = match may_be_plain {
            true => self.text.to_text().as_bytes(),
            false => &[],
        };
    }

    /// The state before the next token.
    pub fn state(&self) -> LexerState {
        LexerState {
            offset: self.offset,
            ..self.slow_path.state
        }
    }

    /// Makes the source go on from another state.
    pub fn seek(&mut self, state: LexerState) {
        (self.slow_path.state, self.slow_path.last) = (state, None);
        self.load_state();
    }

    /// Moves past a token that was read from the present state, and returns it.
    pub fn take(&mut self, scanned: Scanned) -> Lexeme<TextToken<'src, S>, usize> {
        self.slow_path.last = Some((scanned, self.state()));
        (self.slow_path.state, self.last_span) = (scanned.next, scanned.span);
        self.load_state();
        let (whole_text, variant) = (self.text, scanned.variant);
        Lexeme {
            terminal: scanned.terminal,
            span: scanned.span,
            token: TextToken {
                whole_text,
                variant,
            },
        }
    }

    /// Where the last token ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Takes back the last token that it gave. `offset` is where the token before that one ended.
    #[cold]
    pub fn unread(&mut self, offset: usize) {
        let state = match self.slow_path.last {
            Some((scanned, before)) if scanned.span == self.last_span => before,
            _ => self.slow_path.state,
        };
        self.seek(LexerState { offset, ..state });
    }
}

impl<'src, G: Lexical<'src>> TokenSource<G> for TextSource<'_, '_, 'src, G::Text> {
    type Token = TextTokenOf<'src, G>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Tracer>(
        &mut self,
        driver: &mut Driver<'_, '_, G, Self::Token, T>,
    ) -> Option<Lexeme<Self::Token, usize>> {
        let tables = &driver.tables().lexer;
        let (terminal, span, variant) =
            match match_plain_token(tables, self.mode, self.plain_bytes, self.offset) {
                Ok((terminal, span)) => {
                    self.offset = span.end;
                    (terminal, span, 0)
                }
                Err(offset) => {
                    let scanned = self.slow_path.next(offset, driver.session())?;
                    let token = (scanned.terminal, scanned.span, scanned.variant);
                    self.load_state();
                    token
                }
            };
        self.last_span = span;
        let whole_text = self.text;
        Some(Lexeme {
            terminal,
            span,
            token: TextToken {
                whole_text,
                variant,
            },
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last_span(&self) -> Span {
        self.last_span
    }
}
