//! Lua 5.4, with the grammar of the benchmark of trees.

#[path = "../../../src/bin/tree/grammars.rs"]
#[allow(dead_code, reason = "the file also has a grammar of JSON")]
mod grammars;

use grammars::{Lua, LuaKind as Kind};
use lr_mistakes::Language;

pub const LUA: Language<Kind> = Language {
    name: "Lua",
    packages: &["nmap-common", "lua-penlight"],
    folders: &["/usr/share/nmap", "/usr/share/lua"],
    extensions: &["lua", "nse"],
    accepts: |text| Lua::parse(text).is_ok(),
    tree: |text| Lua::tree(text),
    literal: |kind| match kind {
        Kind::Literal(text) => Some(text),
        _ => None,
    },
    separators: &[",", ";"],
    brackets: &[
        ("(", ")"),
        ("[", "]"),
        ("{", "}"),
        ("do", "end"),
        ("if", "end"),
        ("function", "end"),
        ("repeat", "until"),
    ],
    strings: &[Kind::Text],
    blocks: &[Kind::Chunk, Kind::Block],
    #[cfg(feature = "peer")]
    peer: || tree_sitter_lua::LANGUAGE.into(),
};
