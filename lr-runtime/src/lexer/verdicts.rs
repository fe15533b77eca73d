//! [`Verdicts`], which remembers what has been decided about the [suspects](super::suspects) of a
//! text, so that the tokenizer gives the same tokens when it reads the text again.

use super::bad_token::BadToken;
use crate::core::span::Span;
use alloc::vec::Vec;
use lr_tables::Mode;

#[derive(Default)]
pub(super) struct Verdicts {
    /// The suspects that are bad tokens, in order, each with its span as a bad token and its mode.
    bad_tokens: Vec<(Span, Mode, BadToken)>,
    /// The other suspects that begin before this offset are good. So no token is in many windows.
    pub good_before: usize,
}

impl Verdicts {
    /// Records a bad token, and forgets those after it, since that text will be lexed in a new way.
    pub fn add_bad_token(&mut self, span: Span, mode: Mode, bad_token: BadToken) {
        while (self.bad_tokens.pop_if(|it| it.0.start >= span.start)).is_some() {}
        self.bad_tokens.push((span, mode, bad_token));
    }

    /// The bad token that a suspect at this offset has become, and its end.
    #[inline]
    pub fn bad_token_at(&self, mode: Mode, start: usize) -> Option<(BadToken, usize)> {
        self.bad_tokens.last().filter(|it| it.0.start >= start)?;
        let found = self
            .bad_tokens
            .binary_search_by_key(&start, |it| it.0.start);
        let (span, own_mode, bad_token) = self.bad_tokens[found.ok()?];
        (own_mode == mode).then_some((bad_token, span.end))
    }
}
