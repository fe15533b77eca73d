//! The tokens of a text, whether or not the rules allow them in that order.

use crate::interpreter;
use lr_runtime::__private::{Lexer, Read, Scan, Tables};

/// A contextual token is taken where the parser could shift it. Once the parser has refused a
/// token, that is nowhere.
pub fn read(
    tables: &'static Tables,
    text: &str,
    scan: fn(Scan, &str, &str) -> Option<usize>,
) -> impl Iterator<Item = Read> {
    let mut parser = Some(interpreter::parser(tables));
    let mut lexer = Lexer::new(tables, text, scan);
    let mut place = lexer.start();
    std::iter::from_fn(move || {
        let fits = &mut |terminal| parser.as_ref().is_some_and(|it| it.accepts(&terminal));
        let read = lexer.advance(place, fits);
        place = read.next;
        if read.problem.is_none() && read.terminal == tables.sizes.end() {
            return None;
        }
        parser.take_if(|it| read.problem.is_some() || it.push(read.terminal).is_err());
        Some(read)
    })
}
