//! How the tokens of each language are spelt, and its parsers of text. A token's value is its length.

use crate::grammars::{self, join};
use crate::languages::Language;

const LITERALS: &str = "True true False false Null null OpenBrace { CloseBrace } OpenBracket [ CloseBracket ] \
    Colon : Comma , Assign = Semicolon ; Open ( Close ) Pipe | Ampersand & Equal == Less < Greater > ShiftLeft << \
    ShiftRight >> Plus + Minus - Star * Slash / Dot . Colons :: Concat .. Dots ... Slashes // Percent % Caret ^ \
    Hash # Tilde ~ LessOrEqual <= GreaterOrEqual >=";

const NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";

/// Lua's long brackets go on as far as `long_bracket` says.
const LONG_STRING: &str = r"\[=*\[";
const LONG_COMMENT: &str = r"--\[=*\[";

const CALLBACKS: &str = "
    fn long_bracket(open: &str, rest: &str) -> Option<usize> {
        let close = open.trim_start_matches('-').replace('[', \"]\");
        Some(rest.find(&close)? + close.len())
    }

    fn long_token(lexer: &mut logos::Lexer<Token>) -> Result<u32, ()> {
        lexer.bump(long_bracket(lexer.slice(), lexer.remainder()).ok_or(())?);
        Ok(lexer.slice().len() as u32)
    }";

enum Spelling {
    Literal(String),
    Pattern(&'static str),
}

fn spelling(language: &Language, token: &str) -> Spelling {
    let words: Vec<_> = LITERALS.split_whitespace().collect();
    let common = words.chunks(2).find(|pair| pair[0] == token);
    Spelling::Literal(match (language.name, token) {
        ("json", "Text") => {
            return Spelling::Pattern(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
        }
        ("json", "Number") => {
            return Spelling::Pattern(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?");
        }
        (_, "Text") => {
            return Spelling::Pattern(
                r#""([^"\\\n]|\\[^z]|\\z[ \t\r\n]*)*"|'([^'\\\n]|\\[^z]|\\z[ \t\r\n]*)*'"#,
            );
        }
        (_, "Number") => return Spelling::Pattern("[0-9]+"),
        (_, "Numeral") => {
            return Spelling::Pattern(
                r"0[xX][0-9a-fA-F.]+([pP][+-]?[0-9]+)?|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?",
            );
        }
        (_, "Name") => return Spelling::Pattern(NAME),
        ("ladder", "Or") => "||".into(),
        ("ladder", "And") => "&&".into(),
        ("ladder", "Not") => "!".into(),
        ("ladder", "NotEqual") => "!=".into(),
        (_, "NotEqual") => "~=".into(),
        _ => common.map_or(token.to_lowercase(), |pair| pair[1].into()),
    })
}

fn skips(language: &Language) -> Vec<&'static str> {
    let comment = r"--(\[=*([^=\[\n][^\n]*)?|[^\[\n][^\n]*)?";
    [r"[ \t\r\n]+"]
        .into_iter()
        .chain((language.name == "lua").then_some(comment))
        .collect()
}

/// With its own lexer.
pub fn lr(language: &Language) -> String {
    let mut entries = join(language.tokens(), "", |(name, _)| {
        match spelling(language, name) {
            Spelling::Literal(text) => format!("{name} {text:?},\n"),
            Spelling::Pattern(text) => format!("{name}(u32) = t @ {text:?} => t.len() as u32,\n"),
        }
    });
    entries += &join(skips(language), "", |text| format!("%skip {text:?},\n"));
    if language.name == "lua" {
        entries += &format!(
            "Text = t @ {LONG_STRING:?} %scan long_bracket => t.len() as u32,
             %skip {LONG_COMMENT:?} %scan long_bracket,"
        );
    }
    grammars::lr_with(language, false, &format!("%lexer {{ {entries} }}"))
}

/// The enum `Token`, for [`grammars::lr`].
pub fn logos(language: &Language) -> String {
    let is_lua = language.name == "lua";
    let variants = join(language.tokens(), "", |(name, _)| {
        match spelling(language, name) {
            Spelling::Literal(text) => format!("#[token({text:?})] {name},\n"),
            Spelling::Pattern(text) => {
                let long = format!("#[regex({LONG_STRING:?}, long_token)]");
                let long = if is_lua && name == "Text" { &long } else { "" };
                format!("#[regex({text:?}, |it| it.slice().len() as u32)] {long} {name}(u32),\n")
            }
        }
    });
    let mut skips = join(skips(language), "", |text| {
        format!("#[logos(skip({text:?}, allow_greedy = true))]\n")
    });
    if is_lua {
        skips += &format!("#[logos(skip({LONG_COMMENT:?}, |it| long_token(it).map(drop)))]");
    }
    let callbacks = if is_lua { CALLBACKS } else { "" };
    format!("#[derive(Debug, logos::Logos)] {skips} pub enum Token {{ {variants} }} {callbacks}")
}

/// With its own lexer, which cannot read Lua.
pub fn lalrpop(language: &Language, ascent: bool) -> String {
    let mut rules = String::new();
    let mut entries = join(skips(language), "", |text| {
        format!("r#\"{text}\"# => {{}},\n")
    });
    for (name, _) in language.tokens() {
        match spelling(language, name) {
            Spelling::Literal(text) => entries += &format!("{text:?} => {name},\n"),
            Spelling::Pattern(text) => {
                entries += &format!("r#\"{text}\"# => {name}Slice,\n");
                rules += &format!("#[inline] {name}: u32 = {name}Slice => <>.len() as u32;\n");
            }
        }
    }
    grammars::lalrpop_with(language, false, ascent, &format!("match {{ {entries} }}")) + &rules
}
