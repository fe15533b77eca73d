//! Generates the code that replaces LALRPOP's `!` where an action reads its value: a rule that
//! matches `error`, and a function that converts lr's error into LALRPOP's `ParseError`.

use super::errors::{Recovery, slice};
use super::translator::LalrpopTranslator;
use super::types::{has_location, lalrpop_type, location, token};
use crate::formats::import::module::{Line, Origin, OutputAlternative, OutputRule};
use crate::formats::lalrpop::reader::Terminal;

impl LalrpopTranslator<'_> {
    pub(super) fn recovery_rule(&self) -> Option<OutputRule> {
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
        let alternative = OutputAlternative {
            words: vec!["error".into()],
            action: Some(self.context.bind_parameters(action, |_| "")),
            origin,
            ..OutputAlternative::default()
        };
        Some(OutputRule {
            head,
            alternatives: vec![alternative],
        })
    }

    /// Returns the source of the function that converts an error, which the rule for `!` calls.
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

    /// Returns a `match` arm for each token that LALRPOP calls by a bare name, mapping lr's name
    /// for it to LALRPOP's.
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
