//! The parsers of text that are written in a notation of their own. Their values are those of the
//! generated ones.

use lr_benches::values::sum::{V, empty, leaf, pair, wrap};
use pest::Parser;
use pest::iterators::Pair;

fn length(text: &str) -> V {
    leaf(text.len() as u32)
}

fn list(values: impl Iterator<Item = V>) -> V {
    let all = values.reduce(|list, value| pair(0, list, value));
    all.map_or(empty(0), |all| wrap(0, all))
}

peg::parser! {
    pub grammar json() for str {
        rule _ = quiet!{[' ' | '\t' | '\r' | '\n']*}
        rule digits() = ['0'..='9']+
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule text() -> V = t:$(quiet!{"\"" ([^ '"' | '\\' | '\0'..='\x1f'] / "\\" escape())* "\""}) { length(t) }
        rule number() -> V
            = t:$(quiet!{"-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?}) { length(t) }
        rule member() -> V = _ key:text() _ ":" value:value() { pair(0, key, value) }
        pub rule value() -> V = _ value:(
            text() / number()
            / "{" all:member() ** "," _ "}" { list(all.into_iter()) }
            / "[" all:value() ** "," _ "]" { list(all.into_iter()) }
            / ("true" / "false" / "null") { empty(0) }
        ) _ { value }
    }
}

peg::parser! {
    pub grammar statements() for str {
        rule _ = quiet!{[' ' | '\t' | '\r' | '\n']*}
        rule name() -> V
            = t:$(quiet!{['a'..='z' | 'A'..='Z' | '_'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*}) _ { length(t) }
        rule exp() -> V = precedence! {
            a:(@) "||" _ b:@ { pair(0, a, b) }
            --
            a:(@) "&&" _ b:@ { pair(0, a, b) }
            --
            a:(@) "|" _ b:@ { pair(0, a, b) }
            --
            a:(@) "&" _ b:@ { pair(0, a, b) }
            --
            a:(@) ("==" / "!=") _ b:@ { pair(0, a, b) }
            --
            a:(@) ['<' | '>'] _ b:@ { pair(0, a, b) }
            --
            a:(@) ("<<" / ">>") _ b:@ { pair(0, a, b) }
            --
            a:(@) ['+' | '-'] _ b:@ { pair(0, a, b) }
            --
            a:(@) ['*' | '/'] _ b:@ { pair(0, a, b) }
            --
            ['-' | '!'] _ a:@ { wrap(0, a) }
            --
            a:name() { a }
            t:$(quiet!{['0'..='9']+}) _ { length(t) }
            "(" _ a:exp() ")" _ { wrap(0, a) }
        }
        rule statement() -> V = name:name() "=" _ value:exp() ";" _ { pair(0, name, value) }
        pub rule program() -> V = _ all:statement()+ { all.into_iter().fold(0, |list, it| pair(0, list, it)) }
    }
}

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
    WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
    file = _{ SOI ~ value ~ EOI }
    value = _{ text | number | object | array | word }
    object = { "{" ~ (member ~ ("," ~ member)*)? ~ "}" }
    member = { text ~ ":" ~ value }
    array = { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
    word = { "true" | "false" | "null" }
    escape = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
    plain = _{ (!("\"" | "\\") ~ ANY)* }
    text = @{ "\"" ~ plain ~ ("\\" ~ escape ~ plain)* ~ "\"" }
    number = @{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
"#]
struct Json;

fn evaluate(node: Pair<Rule>) -> V {
    match node.as_rule() {
        Rule::text | Rule::number => length(node.as_str()),
        Rule::member => node
            .into_inner()
            .map(evaluate)
            .fold(0, |key, value| pair(0, key, value)),
        _ => list(node.into_inner().map(evaluate)),
    }
}

pub fn pest_json(text: &str) -> Option<V> {
    Json::parse(Rule::file, text).ok()?.next().map(evaluate)
}
