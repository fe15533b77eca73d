//! LALRPOP's `=>?` and `!`.

use super::Translator;
use super::usage::Usage;
use crate::formats::import::code;
use crate::formats::import::module::{Alternative, Line, Origin, Rule};
use crate::formats::import::names::Namer;
use crate::formats::import::pieces::{Piece, mentions, partners, solid};
use crate::formats::lalrpop::reader::{File, Parameter, Terminal};

pub struct Errors {
    /// The type for `%error`.
    pub failure: Option<String>,
    pub recovery: Option<Recovery>,
}

/// What makes an `ErrorRecovery` of `error`, for the actions that read a `!`.
pub struct Recovery {
    pub rule: String,
    pub function: String,
    /// Where the refused token is looked up: an `lr_runtime::Error` has only its name.
    pub input: Parameter,
}

pub fn text_parameter() -> Parameter {
    Parameter {
        name: "input".into(),
        ty: "&'input str".into(),
    }
}

pub fn location(file: &File) -> &str {
    file.location.as_deref().unwrap_or("usize")
}

fn token(file: &File) -> &str {
    (file.token_type.as_deref()).unwrap_or("lalrpop_util::lexer::Token<'input>")
}

pub fn user_error(file: &File) -> &str {
    file.error.as_deref().unwrap_or("&'static str")
}

pub fn lalrpop_type(file: &File, name: &str) -> String {
    let location = if has_location(file) {
        location(file)
    } else {
        "()"
    };
    format!(
        "lalrpop_util::{name}<{location}, {}, {}>",
        token(file),
        user_error(file)
    )
}

/// The input, as a slice. With no `Location`, tokens come bare.
fn slice(file: &File, token: &str) -> String {
    match &file.location {
        Some(location) => format!("&[({location}, {token}, {location})]"),
        None => format!("&[{token}]"),
    }
}

fn has_location(file: &File) -> bool {
    file.location.is_some() || file.token_type.is_none()
}

/// The word before the brackets that end at this piece.
fn callee<'a>(pieces: &[Piece<'a>], partners: &[Option<usize>], closer: usize) -> Option<&'a str> {
    let opener = partners[closer].filter(|&opener| opener < closer)?;
    Some(pieces[opener.checked_sub(1)?].text)
}

/// Whether a fallible action makes its own results and errors, so that none can be a `ParseError`.
fn is_self_contained(code: &str) -> bool {
    let pieces = solid(code);
    let partners = partners(&pieces);
    let makes_error = |at: usize| {
        let callee = callee(&pieces, &partners, at - 1);
        matches!(callee, Some("Err" | "map_err" | "ok_or" | "ok_or_else"))
    };
    let mut tries = (1..pieces.len()).filter(|&at| pieces[at].text == "?");
    mentions(code, "Ok") && !mentions(code, "ParseError") && tries.all(makes_error)
}

impl Errors {
    pub fn new(file: &File, usage: &Usage, namer: &mut Namer) -> Self {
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

/// An action that gives a `Result`, as one that gives the value.
pub fn unwrapped(code: &str) -> String {
    let pieces = solid(code);
    let partners = partners(&pieces);
    let opener =
        (pieces.last().filter(|it| it.text == ")")).and(partners.last().copied().flatten());
    if let Some(opener) = opener.filter(|&it| it > 0 && pieces[it - 1].text == "Ok")
        && (opener == 1 || matches!(pieces[opener - 2].text, ";" | "}"))
        && let [first, .., last] | [first @ last] = &pieces[opener + 1..pieces.len() - 1]
        // At the start of a statement, these end with their block.
        && (!matches!(first.text, "if" | "match" | "{" | "unsafe") || last.text == "}")
    {
        let closer = pieces[pieces.len() - 1];
        let end = if last.text == "," {
            last.start
        } else {
            closer.start
        };
        let value = &code[pieces[opener].end()..end];
        let value = code::statements(&format!("{{{value}}}"));
        return [
            &code[..pieces[opener - 1].start],
            &value,
            &code[closer.end()..],
        ]
        .concat();
    }
    let mut depth = 0;
    let has_statements = pieces.iter().enumerate().any(|(at, piece)| {
        depth += isize::from(piece.opens()) - isize::from(piece.closes());
        let goes_on = pieces
            .get(at + 1)
            .is_some_and(|it| !matches!(it.text, "else" | "." | "?"));
        depth == 0 && (piece.text == ";" || (piece.text == "}" && goes_on))
    });
    match has_statements || pieces.first().is_none_or(|it| it.start > 0) {
        true => format!("return {{\n{}\n}}", code::indent(code, 4)),
        false => format!("return {code}"),
    }
}

/// An action that cannot fail, in a grammar where others can: its `return` and `?` must still give
/// the value.
pub fn infallible(code: String, ty: Option<&str>) -> String {
    if !mentions(&code, "return") && !mentions(&code, "?") {
        return code;
    }
    let result = ty.map_or(String::new(), |ty| format!(" -> {ty}"));
    format!("(||{result} {{\n{}\n}})()", code::indent(&code, 4))
}

impl Translator<'_> {
    pub(super) fn recovery_rule(&self) -> Option<Rule> {
        let Recovery {
            rule,
            function,
            input,
        } = self.errors.recovery.as_ref()?;
        let ty = lalrpop_type(self.file, "ErrorRecovery");
        let drop_location = if has_location(self.file) {
            ""
        } else {
            ".map_location(drop)"
        };
        let action = format!(
            "let error = {function}(&$1, {}){drop_location};\n\
             lalrpop_util::ErrorRecovery {{ error, dropped_tokens: Vec::new() }}",
            input.name
        );
        let origin = Origin::Grammar(self.file.keyword.clone());
        let mut head = Line::new(format!("%inline {rule} -> {ty}"));
        head.comments.above.push("/// What `!` gave.".into());
        head.origin = origin.clone();
        let alternative = Alternative {
            words: vec!["error".into()],
            action: Some(self.context.reach(action, |_| "")),
            origin,
            ..Alternative::default()
        };
        Some(Rule {
            head,
            alternatives: vec![alternative],
        })
    }

    /// The function that the rule for `!` calls.
    pub(super) fn conversion(&self, visibility: &str) -> Option<String> {
        let Recovery {
            function, input, ..
        } = self.errors.recovery.as_ref()?;
        let location = location(self.file);
        let (generics, input_type, token_type, lookup) = match &self.file.token_type {
            None => (
                "'input, Lex, Action, E",
                input.ty.clone(),
                token(self.file),
                "error.found().map(|_| (start, lalrpop_util::lexer::Token(0, &input[start..end]), end))",
            ),
            Some(_) => (
                "Lex, Action, T: Clone, E",
                slice(self.file, "T"),
                "T",
                match location {
                    _ if !has_location(self.file) => {
                        "input.get(start).map(|it| (start, it.clone(), end))"
                    }
                    "usize" => "input[input.partition_point(|it| it.2 < end)..].first().cloned()",
                    _ => "input.iter().find(|it| it.0 == start && it.2 == end).cloned()",
                },
            ),
        };
        let arms: String = self.lalrpop_names().collect();
        Some(format!(
            r#"/// A syntax error as LALRPOP reports it. If `input` lacks the token, that is `InvalidToken`.
{visibility} fn {function}<{generics}>(
    error: &lr_runtime::Error<Lex, Action, {location}>,
    input: {input_type},
) -> lalrpop_util::ParseError<{location}, {token_type}, E> {{
    let lr_runtime::Span {{ start, end }} = error.span();
    let name = |name: &&str| match *name {{
        lr_runtime::END_OF_INPUT => None,
{arms}        alias => Some(format!("{{:?}}", alias)),
    }};
    let expected = error.expected().iter().filter_map(name).collect();
    let token = {lookup};
    match token {{
        _ if error.found() == Some(lr_runtime::END_OF_INPUT) => {{
            lalrpop_util::ParseError::UnrecognizedEof {{ location: start, expected }}
        }}
        Some(token) if matches!(error.kind(), lr_runtime::ErrorKind::Syntax) => {{
            lalrpop_util::ParseError::UnrecognizedToken {{ token, expected }}
        }}
        _ => lalrpop_util::ParseError::InvalidToken {{ location: start }},
    }}
}}"#
        ))
    }

    /// A `match` arm for each token that LALRPOP calls by a bare name.
    fn lalrpop_names(&self) -> impl Iterator<Item = String> {
        let converted = self.file.conversions.iter().map(|it| (None, &it.terminal));
        let matched = self.file.blocks.iter().flatten();
        let matched = matched.filter_map(|it| Some((it.matcher.as_ref(), it.terminal.as_ref()?)));
        let mut seen = std::collections::HashSet::new();
        converted
            .chain(matched)
            .filter_map(move |(matcher, terminal)| {
                let Terminal::Name(name) = terminal else {
                    return None;
                };
                let ours = match matcher {
                    Some(Terminal::Literal(text)) => text.clone(),
                    _ => self.tokens.written(terminal),
                };
                let arm = format!("        {ours:?} => Some({name:?}.to_owned()),\n");
                seen.insert(ours).then_some(arm)
            })
    }
}
