//! A language in the notation of each generator. `V` and the functions that build it are in scope.

use crate::languages::{Alternative, Language, Rules};

pub fn join<T>(
    items: impl IntoIterator<Item = T>,
    between: &str,
    text: impl Fn(T) -> String,
) -> String {
    items
        .into_iter()
        .map(text)
        .collect::<Vec<_>>()
        .join(between)
}

/// The precedence declarations, which lr, pomelo and yacc write alike.
fn levels(language: &Language, end: &str) -> String {
    join(
        language.levels.iter().filter(|_| language.declared),
        "",
        |level| match level.kind {
            "prefix" => format!("%right Prefix{end}\n"),
            kind => format!("%{kind} {}{end}\n", level.tokens),
        },
    )
}

fn yacc_rules(rules: &Rules, ty: &str, action: impl Fn(&Alternative) -> Option<String>) -> String {
    let alternative = |alternative: &Alternative| {
        let prec = if alternative.prefix {
            " %prec Prefix"
        } else {
            ""
        };
        let action = action(alternative).map_or(String::new(), |code| format!(" {{ {code} }}"));
        format!("{}{prec}{action}", alternative.symbols.join(" "))
    };
    join(rules, "", |(name, alternatives)| {
        format!(
            "{name}{ty} : {} ;\n",
            join(alternatives, "\n  | ", alternative)
        )
    })
}

pub fn token_enum(language: &Language) -> String {
    let tokens = || language.tokens().enumerate();
    let carrying = |valued, field| if valued { field } else { "" };
    let variants = join(tokens(), ", ", |(_, (name, valued))| {
        format!("{name}{}", carrying(valued, "(u32)"))
    });
    let arms = join(tokens(), " ", |(kind, (name, valued))| {
        format!("{kind} => Self::{name}{},", carrying(valued, "(value)"))
    });
    let names = join(tokens(), ", ", |(_, (name, _))| format!("{name:?}"));
    format!(
        "#[derive(Clone, Copy, Debug, PartialEq)] pub enum Token {{ {variants} }}
         pub const NAMES: &[&str] = &[{names}];
         impl Token {{ pub fn new(kind: u32, value: u32) -> Self {{ match kind {{ {arms} _ => unreachable!() }} }} }}\n"
    )
}

pub fn lr(language: &Language, spans: bool) -> String {
    let tokens = join(language.tokens(), ", ", |(name, valued)| {
        format!("{name}{}", if valued { "(u32)" } else { "" })
    });
    lr_with(language, spans, &format!("%token Token {{ {tokens} }}"))
}

pub fn lr_with(language: &Language, spans: bool, tokens: &str) -> String {
    let span = if spans { "@$.start + @$.end" } else { "0" };
    let rules = yacc_rules(&language.rules(language.declared), " -> V", |a| {
        language.action(a, |at| format!("${}", at + 1), span)
    });
    let inserts = join(
        language.tokens().filter(|token| token.1),
        " ",
        |(name, _)| format!("%insert {name} {{ 0 }}"),
    );
    format!(
        "lr_runtime::grammar! {{ #[allow(deprecated)] pub struct Lr; {tokens} {inserts}\n{}{rules} }}\n",
        levels(language, ";")
    )
}

pub fn lalrpop(language: &Language, spans: bool, ascent: bool) -> String {
    let tokens = join(language.tokens(), ", ", |(name, valued)| {
        format!(
            "{name} => Token::{name}{}",
            if valued { "(<u32>)" } else { "" }
        )
    });
    let location = if spans { "type Location = usize;" } else { "" };
    let tokens = format!("extern {{ {location} enum Token {{ {tokens} }} }}");
    lalrpop_with(language, spans, ascent, &tokens)
}

pub fn lalrpop_with(language: &Language, spans: bool, ascent: bool, tokens: &str) -> String {
    let alternative = |alternative: &Alternative| {
        let Some(action) = language.action(
            alternative,
            |at| format!("v{at}"),
            if spans { "start + end" } else { "0" },
        ) else {
            return alternative.symbols[0].clone();
        };
        let symbols = join(
            alternative.symbols.iter().enumerate(),
            " ",
            |(at, symbol)| {
                if language.has_value(symbol) {
                    format!("<v{at}:{symbol}>")
                } else {
                    symbol.clone()
                }
            },
        );
        if action.contains("start") {
            format!("<start:@L> {symbols} <end:@R> => {action}")
        } else {
            format!("{symbols} => {action}")
        }
    };
    let rules = join(language.rules(false), "", |(name, alternatives)| {
        format!(
            "{name}: V = {{ {} }};\n",
            join(&alternatives, ",\n", alternative)
        )
    });
    // Its own lexer has a `Token` too.
    let token = if tokens.starts_with("extern") {
        "Token, "
    } else {
        ""
    };
    let kind = if ascent { "#[recursive_ascent]" } else { "" };
    format!(
        "use super::{{{token}V, empty, leaf, pair, wrap}};\n{kind} #[LALR] grammar;\n{tokens}\npub {rules}"
    )
}

/// pomelo has no spans of rules, so with `spans` each value carries its own.
pub fn pomelo(language: &Language, spans: bool) -> String {
    let rules = language.rules(language.declared);
    let carried = |value: &str| {
        if spans {
            format!("((usize, usize), {value})")
        } else {
            value.into()
        }
    };
    let mut text = join(
        language.tokens().filter(|token| token.1),
        "",
        |(name, _)| format!("%type {name} u32;\n"),
    );
    text += &join(&rules, "", |(name, _)| {
        format!("%type {name} {};\n", carried("V"))
    });
    text += &format!(
        "{}%type start V;\nstart ::= {}(S) {{ S{} }}\n",
        levels(language, ";"),
        rules[0].0,
        if spans { ".1" } else { "" }
    );
    for (name, alternative) in rules
        .iter()
        .flat_map(|(name, alternatives)| alternatives.iter().map(move |a| (name, a)))
    {
        let symbols = &alternative.symbols;
        let bound = |at: usize| {
            language.has_value(&symbols[at]) || (spans && (at == 0 || at + 1 == symbols.len()))
        };
        let span_of = |at: usize| {
            format!(
                "V{at}{}",
                if language.has_value(&symbols[at]) {
                    ".0"
                } else {
                    ""
                }
            )
        };
        let action = language.action(
            alternative,
            |at| format!("V{at}{}", if spans { ".1" } else { "" }),
            if spans { "span.0 + span.1" } else { "0" },
        );
        let action = match (action, symbols.len()) {
            (None, _) => "V0".into(),
            (Some(action), _) if !spans => action,
            (Some(action), 0) => format!("((0, 0), {action})"),
            (Some(action), length) => {
                format!(
                    "let span = ({}.0, {}.1); (span, {action})",
                    span_of(0),
                    span_of(length - 1)
                )
            }
        };
        let symbols = join(0..symbols.len(), " ", |at| {
            if bound(at) {
                format!("{}(V{at})", symbols[at])
            } else {
                symbols[at].clone()
            }
        });
        text += &format!(
            "{name} ::= {symbols} {} {{ {action} }}\n",
            if alternative.prefix { "[Prefix]" } else { "" }
        );
    }
    let field = |valued| match (spans, valued) {
        (true, true) => "((span, value))",
        (true, false) => "(span)",
        (false, true) => "(value)",
        (false, false) => "",
    };
    let arms = join(
        language.tokens().enumerate(),
        " ",
        |(kind, (name, valued))| format!("{kind} => parser::Token::{name}{},", field(valued)),
    );
    format!(
        "pomelo::pomelo! {{ %include {{ use super::{{V, empty, leaf, pair, wrap}}; }} %stack_size 0;
         %token #[derive(Clone, Copy)] pub enum Token {{}}; {} {text} }}
         pub fn pomelo_token(kind: u32, value: u32, span: (usize, usize)) -> parser::Token {{ match kind {{ {arms} _ => unreachable!() }} }}\n",
        if spans { "%extra_token (usize, usize);" } else { "" }
    )
}

/// The grammar alone, for lrpar.
pub fn yacc(language: &Language) -> String {
    let (tokens, rules) = (
        join(language.tokens(), " ", |token| token.0.into()),
        language.rules(language.declared),
    );
    format!(
        "%start {}\n%token {tokens}\n{}%%\n{}",
        rules[0].0,
        levels(language, ""),
        yacc_rules(&rules, "", |_| None)
    )
}

pub fn bison(language: &Language, spans: bool) -> String {
    let rules = language.rules(language.declared);
    // Raw numbers save Bison translating each token. They count from 3.
    let tokens = join(language.tokens(), "", |(name, valued)| {
        format!("%token {} {name}\n", if valued { "<uint32_t>" } else { "" })
    });
    let action = |alternative: &Alternative| {
        let call = language.action(
            alternative,
            |at| format!("${}", at + 1),
            if spans { "@$.start + @$.end" } else { "0" },
        )?;
        Some(format!("$$ = {call};"))
    };
    format!(
        "%code requires {{ #include \"bison.h\" }}\n%define api.pure full\n%define api.token.raw\n%define api.value.type union\n\
         %param {{ struct input *input }}\n{}%code {{ #define LEXER\n#include \"bison.h\" }}\n{tokens}{}%type <V> {}\n%%\n\
         start : {} {{ input->result = $1; }} ;\n{}",
        if spans {
            "%locations\n%define api.location.type {struct span}\n"
        } else {
            ""
        },
        levels(language, ""),
        join(&rules, " ", |rule| rule.0.clone()),
        rules[0].0,
        yacc_rules(&rules, "", action)
    )
}
