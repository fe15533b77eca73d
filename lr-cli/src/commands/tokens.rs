//! The tokens of a text, whether or not the rules allow them in that order.

use crate::interpreter;
use lr_runtime::__private::{Callback, Scanned, Tables, Text, Tokenizer};

/// A contextual token is taken where the parser could shift it. Once the parser has refused a
/// token, that is nowhere.
pub fn read(
    tables: &'static Tables,
    text: Text<'_>,
    scan: fn(Callback, Text, Text) -> Option<usize>,
) -> impl Iterator<Item = Scanned> {
    let mut parser = Some(interpreter::parser(tables));
    let mut lexer = Tokenizer::new(tables, text, scan);
    let mut state = lexer.start();
    std::iter::from_fn(move || {
        let can_shift = &mut |terminal| parser.as_ref().is_some_and(|it| it.accepts(&terminal));
        let read = lexer.advance(state, can_shift);
        state = read.next;
        if read.bad_token.is_none() && read.terminal == tables.sizes.end() {
            return None;
        }
        parser.take_if(|it| read.bad_token.is_some() || it.push(read.terminal).is_err());
        Some(read)
    })
}
