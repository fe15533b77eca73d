//! Translates LALRPOP's fallible actions (`=>?`), and decides what its error recovery (`!`) needs.
//!
//! In LALRPOP, each action is either fallible or not. In lr, once a grammar declares `%error`,
//! every action evaluates to a plain value and may fail through `?` or `return`. Both kinds of
//! action are adapted to that here.

use super::types::{lalrpop_type, user_error};
use super::usage::Usage;
use crate::formats::import::code;
use crate::formats::import::context::Parameter;
use crate::formats::import::names::Namer;
use crate::formats::import::rust_tokens::{
    RustToken, matching_brackets, mentions, tokenize_without_comments,
};
use crate::formats::lalrpop::reader::LalrpopFile;

pub struct Errors {
    /// The type to declare with `%error`, if any action is fallible.
    pub failure: Option<String>,
    pub recovery: Option<Recovery>,
}

/// The names of the helper rule and function that turn lr's `error` token into the `ErrorRecovery`
/// that LALRPOP's actions get for `!`.
pub struct Recovery {
    pub rule: String,
    pub function: String,
    /// The parameter that holds the input. The unexpected token is looked up there, because an
    /// `lr_runtime::Error` has only its name.
    pub input: Parameter,
}

pub fn text_parameter() -> Parameter {
    Parameter {
        name: "input".into(),
        ty: "&'input str".into(),
    }
}

/// Returns the type of the input as a slice of tokens. They come with positions only if the file
/// declares a `Location`.
pub fn slice(file: &LalrpopFile, token: &str) -> String {
    match &file.location {
        Some(location) => format!("&[({location}, {token}, {location})]"),
        None => format!("&[{token}]"),
    }
}

/// Returns the token before the brackets that close at index `closer`. For a call, that is the
/// function's name.
fn callee<'a>(
    tokens: &[RustToken<'a>],
    partners: &[Option<usize>],
    closer: usize,
) -> Option<&'a str> {
    let opener = partners[closer].filter(|&opener| opener < closer)?;
    Some(tokens[opener.checked_sub(1)?].text)
}

/// Whether a fallible action visibly constructs all its own errors, none of them a `ParseError`.
/// Its error type can then be the user's own.
fn is_self_contained(code: &str) -> bool {
    let tokens = tokenize_without_comments(code);
    let partners = matching_brackets(&tokens);
    let makes_error = |at: usize| {
        let callee = callee(&tokens, &partners, at - 1);
        matches!(callee, Some("Err" | "map_err" | "ok_or" | "ok_or_else"))
    };
    let mut tries = (1..tokens.len()).filter(|&at| tokens[at].text == "?");
    mentions(code, "Ok") && !mentions(code, "ParseError") && tries.all(makes_error)
}

impl Errors {
    pub fn new(file: &LalrpopFile, usage: &Usage, namer: &mut Namer) -> Self {
        let actions = file.rules.iter().flat_map(|rule| rule.actions());
        let fallible: Vec<_> = actions.filter(|action| action.is_fallible).collect();
        let is_known = file
            .preamble
            .iter()
            .any(|it| mentions(&it.text, "ParseError"));
        let failure = match !is_known && fallible.iter().all(|it| is_self_contained(&it.code)) {
            true => user_error(file).into(),
            false => lalrpop_type(file, "ParseError"),
        };
        let recovery = usage.reads_error.then(|| Recovery {
            rule: namer.name("Recovery"),
            function: namer.name("parse_error"),
            input: match &file.token_type {
                Some(ty) => Parameter {
                    name: namer.name("tokens"),
                    ty: slice(file, ty),
                },
                None => text_parameter(),
            },
        });
        Self {
            failure: (!fallible.is_empty()).then_some(failure),
            recovery,
        }
    }
}

/// Rewrites an action that evaluates to a `Result` into one that evaluates to the value. A final
/// `Ok(..)` is unwrapped, and any other result is returned with `return`.
pub fn unwrapped(code: &str) -> String {
    let tokens = tokenize_without_comments(code);
    let partners = matching_brackets(&tokens);
    let opener =
        (tokens.last().filter(|it| it.text == ")")).and(partners.last().copied().flatten());
    if let Some(opener) = opener.filter(|&it| it > 0 && tokens[it - 1].text == "Ok")
        && (opener == 1 || matches!(tokens[opener - 2].text, ";" | "}"))
        && let [first, .., last] | [first @ last] = &tokens[opener + 1..tokens.len() - 1]
        // Without the `Ok(..)` around it, an expression that starts with one of these would be
        // parsed as a statement that ends at its closing brace.
        && (!matches!(first.text, "if" | "match" | "{" | "unsafe") || last.text == "}")
    {
        let closer = tokens[tokens.len() - 1];
        let end = if last.text == "," {
            last.start
        } else {
            closer.start
        };
        let value = &code[tokens[opener].end()..end];
        let value = code::statements(&format!("{{{value}}}"));
        return [
            &code[..tokens[opener - 1].start],
            &value,
            &code[closer.end()..],
        ]
        .concat();
    }
    let mut depth = 0;
    let has_statements = tokens.iter().enumerate().any(|(at, token)| {
        depth += isize::from(token.opens()) - isize::from(token.closes());
        let goes_on = tokens
            .get(at + 1)
            .is_some_and(|it| !matches!(it.text, "else" | "." | "?"));
        depth == 0 && (token.text == ";" || (token.text == "}" && goes_on))
    });
    match has_statements || tokens.first().is_none_or(|it| it.start > 0) {
        true => format!("return {{\n{}\n}}", code::indent(code, 4)),
        false => format!("return {code}"),
    }
}

/// Adapts an infallible action for a grammar that has `%error`. If it uses `return` or `?`, it is
/// wrapped in a closure, so that those still produce the action's value.
pub fn infallible(code: String, ty: Option<&str>) -> String {
    if !mentions(&code, "return") && !mentions(&code, "?") {
        return code;
    }
    let result = ty.map_or(String::new(), |ty| format!(" -> {ty}"));
    format!("(||{result} {{\n{}\n}})()", code::indent(&code, 4))
}
