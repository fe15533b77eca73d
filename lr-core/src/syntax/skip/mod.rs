//! Checks a piece of Rust and steps over it. Types pass through as tokens, so nothing needs `syn`'s tree of them,
//! whose `derive` feature doubles the time that `syn` takes to build.
//!
//! It takes every type of stable Rust. Expressions, and a `+` that needs parentheses, are left to the compiler.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Bracket, Paren};
use syn::{Lifetime, Lit, Result, Token};

pub type Skip = fn(ParseStream) -> Result<()>;

/// How many of `trees` it steps over.
pub fn length(skip: Skip, trees: &[TokenTree]) -> Result<usize> {
    let left = |input: ParseStream| {
        skip(input)?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    Ok(trees.len() - left.parse2(trees.iter().cloned().collect())?)
}

/// Steps over a keyword, or the characters of an operator, if they come next.
fn eat(input: ParseStream, text: &str) -> bool {
    let stepped = input.step(|cursor| match cursor.ident() {
        Some((word, rest)) if word == text => Ok((true, rest)),
        _ => {
            let mut rest = *cursor;
            let mut joint = true;
            for wanted in text.chars() {
                match rest.punct() {
                    Some((punct, next)) if joint && punct.as_char() == wanted => {
                        (rest, joint) = (next, punct.spacing() == Spacing::Joint);
                    }
                    _ => return Ok((false, *cursor)),
                }
            }
            Ok((true, rest))
        }
    });
    stepped.unwrap_or(false)
}

fn expect(input: ParseStream, text: &str) -> Result<()> {
    if eat(input, text) {
        Ok(())
    } else {
        Err(input.error(format!("expected `{text}`")))
    }
}

fn lifetime(input: ParseStream) -> bool {
    input.parse::<Lifetime>().is_ok()
}

/// A `:` that is not half of a `::`.
fn colon(input: ParseStream) -> bool {
    !input.peek(Token![::]) && eat(input, ":")
}

/// The next group, all of whose contents `skip` must take.
fn inside(input: ParseStream, delimiter: Delimiter, skip: Skip) -> Result<()> {
    let contents = input.step(|cursor| match cursor.group(delimiter) {
        Some((contents, _, rest)) => Ok((contents.token_stream(), rest)),
        None => Err(cursor.error("expected parentheses")),
    })?;
    skip.parse2(contents)
}

/// Items with commas between them, up to a `>` or the end.
fn list(input: ParseStream, item: Skip) -> Result<()> {
    while !input.is_empty() && !input.peek(Token![>]) {
        item(input)?;
        if !eat(input, ",") {
            break;
        }
    }
    Ok(())
}

fn attributes(input: ParseStream) -> Result<()> {
    while eat(input, "#") {
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

pub fn name(input: ParseStream) -> Result<()> {
    input.parse::<Ident>().map(drop)
}

pub fn ty(input: ParseStream) -> Result<()> {
    binder(input)?;
    if input.peek(Paren) {
        inside(input, Delimiter::Parenthesis, |input| list(input, ty))?;
        more_bounds(input)
    } else if input.peek(Bracket) {
        inside(input, Delimiter::Bracket, |input| {
            ty(input)?;
            if eat(input, ";") {
                input.parse::<TokenTree>()?;
                input.parse::<TokenStream>()?;
            }
            Ok(())
        })
    } else if eat(input, "!") || eat(input, "_") {
        Ok(())
    } else if eat(input, "&") {
        lifetime(input);
        eat(input, "mut");
        ty(input)
    } else if eat(input, "*") {
        if !eat(input, "mut") {
            expect(input, "const")?;
        }
        ty(input)
    } else if input.peek(Token![fn]) || input.peek(Token![unsafe]) || input.peek(Token![extern]) {
        function(input)
    } else if eat(input, "dyn") || eat(input, "impl") {
        bound(input)?;
        more_bounds(input)
    } else {
        if eat(input, "<") {
            ty(input)?;
            if eat(input, "as") {
                path(input)?;
            }
            expect(input, ">")?;
            expect(input, "::")?;
        }
        path(input)?;
        if (input.peek2(Paren) || input.peek2(Bracket) || input.peek2(Brace)) && eat(input, "!") {
            return input.parse::<TokenTree>().map(drop);
        }
        // Before the 2021 edition, a trait object needs no `dyn`.
        more_bounds(input)
    }
}

fn function(input: ParseStream) -> Result<()> {
    eat(input, "unsafe");
    if eat(input, "extern") && input.peek(Lit) {
        input.parse::<TokenTree>()?;
    }
    expect(input, "fn")?;
    signature(input)
}

/// `(A, b: B) -> C`
fn signature(input: ParseStream) -> Result<()> {
    inside(input, Delimiter::Parenthesis, |input| {
        list(input, parameter)
    })?;
    if eat(input, "->") { ty(input) } else { Ok(()) }
}

fn parameter(input: ParseStream) -> Result<()> {
    attributes(input)?;
    if input.peek2(Token![:])
        && !input.peek2(Token![::])
        && (eat(input, "_") || name(input).is_ok())
    {
        expect(input, ":")?;
    }
    if eat(input, "...") { Ok(()) } else { ty(input) }
}

fn path(input: ParseStream) -> Result<()> {
    eat(input, "::");
    loop {
        if !["self", "Self", "super", "crate"]
            .iter()
            .any(|word| eat(input, word))
        {
            name(input)?;
        }
        let mut more = eat(input, "::");
        if eat(input, "<") {
            list(input, argument)?;
            expect(input, ">")?;
            more = eat(input, "::");
        }
        if !more || input.peek(Paren) {
            return Ok(());
        }
    }
}

/// A generic argument, or a parameter's default.
pub fn argument(input: ParseStream) -> Result<()> {
    // What a `macro_rules!` passed on may be any expression, and the compiler has checked it.
    if let Some((.., rest)) = input.cursor().group(Delimiter::None)
        && rest
            .punct()
            .is_some_and(|next| matches!(next.0.as_char(), ',' | '>'))
    {
        return input.parse::<TokenTree>().map(drop);
    }
    if lifetime(input) {
        return Ok(());
    }
    if input.peek(Lit) {
        return input.parse::<Lit>().map(drop);
    }
    if input.peek(Brace) {
        return inside(input, Delimiter::Brace, |input| {
            input.parse::<TokenStream>().map(drop)
        });
    }
    ty(input)?;
    if eat(input, "=") {
        argument(input)
    } else {
        bounds(input)
    }
}

/// `for<'a>`, if it is there.
fn binder(input: ParseStream) -> Result<()> {
    if !eat(input, "for") {
        return Ok(());
    }
    expect(input, "<")?;
    list(input, |input| {
        attributes(input)?;
        input.parse::<Lifetime>()?;
        bounds(input)
    })?;
    expect(input, ">")
}

fn bound(input: ParseStream) -> Result<()> {
    if lifetime(input) {
        return Ok(());
    }
    if input.peek(Paren) {
        return inside(input, Delimiter::Parenthesis, bound);
    }
    eat(input, "?");
    binder(input)?;
    path(input)?;
    if input.peek(Paren) {
        signature(input)
    } else {
        Ok(())
    }
}

/// A list of bounds may be empty, or end in a `+`.
fn at_bound(input: ParseStream) -> bool {
    let cursor = input.cursor();
    cursor.ident().is_some()
        || input.peek(Lifetime)
        || input.peek(Paren)
        || input.peek(Token![?])
        || input.peek(Token![::])
}

fn more_bounds(input: ParseStream) -> Result<()> {
    while eat(input, "+") && at_bound(input) {
        bound(input)?;
    }
    Ok(())
}

/// `: A + B`, if it is there.
pub fn bounds(input: ParseStream) -> Result<()> {
    if colon(input) && at_bound(input) {
        bound(input)?;
        more_bounds(input)?;
    }
    Ok(())
}

/// What follows `where`.
pub fn predicates(input: ParseStream) -> Result<()> {
    list(input, |input| {
        if !lifetime(input) {
            ty(input)?;
        }
        if input.peek(Token![:]) {
            bounds(input)
        } else {
            expect(input, ":")
        }
    })
}

#[cfg(test)]
mod tests;
