//! The lexer of Rust among the examples, against `proc-macro2`.

#[path = "../../examples/rust_tokens/grammar.rs"]
mod example;

use crate::support::{repository, run};
use example::{Rust, Tree};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The kind and the text of each token. A group is its opening bracket, its tokens and an end.
type Flat = Vec<(&'static str, String)>;

const END: (&str, String) = ("end", String::new());

fn flatten_ours(trees: &[Tree], flat: &mut Flat) {
    for tree in trees {
        match tree {
            Tree::Ident(text) => flat.push(("ident", text.to_string())),
            Tree::Lifetime(text) => {
                flat.extend([("punct", "'".into()), ("ident", text[1..].into())])
            }
            Tree::Literal(text) => flat.push(("literal", text.to_string())),
            Tree::Punct(character) => flat.push(("punct", character.to_string())),
            Tree::Group(bracket, inner) => {
                flat.push(("group", bracket.to_string()));
                flatten_ours(inner, flat);
                flat.push(END);
            }
        }
    }
}

fn flatten_theirs(stream: TokenStream, flat: &mut Flat) {
    for tree in stream {
        match tree {
            TokenTree::Ident(it) => flat.push(("ident", it.to_string())),
            TokenTree::Literal(it) => flat.push(("literal", it.to_string())),
            TokenTree::Punct(it) => flat.push(("punct", it.to_string())),
            TokenTree::Group(group) => {
                let bracket = match group.delimiter() {
                    Delimiter::Parenthesis => "(",
                    Delimiter::Bracket => "[",
                    Delimiter::Brace => "{",
                    Delimiter::None => unreachable!("only a macro makes such a group"),
                };
                flat.push(("group", bracket.into()));
                flatten_theirs(group.stream(), flat);
                flat.push(END);
            }
        }
    }
}

/// `proc-macro2` turns a doc comment into `#[doc = ".."]`, so those are removed from both sides.
fn without_docs(flat: Flat) -> Flat {
    let mut kept = Flat::new();
    for token in flat {
        kept.push(token);
        if let [
            before @ ..,
            ("group", bracket),
            (_, doc),
            (_, equals),
            ("literal", _),
            ("end", _),
        ] = &kept[..]
            && [bracket, doc, equals] == ["[", "doc", "="]
        {
            let length = match before {
                [rest @ .., (_, hash), (_, bang)] if [hash, bang] == ["#", "!"] => rest.len(),
                [rest @ .., (_, hash)] if hash == "#" => rest.len(),
                _ => continue,
            };
            kept.truncate(length);
        }
    }
    kept
}

fn ours(text: &str) -> Option<Flat> {
    let mut flat = Flat::new();
    flatten_ours(&Rust::parse(text, &mut &*text).ok()?, &mut flat);
    Some(without_docs(flat))
}

fn theirs(text: &str) -> Option<Flat> {
    // The compiler removes the line of an interpreter before a macro could see it.
    let text = match text.starts_with("#!/") {
        true => text.split_once('\n').unwrap_or_default().1,
        false => text,
    };
    let mut flat = Flat::new();
    flatten_theirs(text.parse().ok()?, &mut flat);
    Some(without_docs(flat))
}

/// Returns the number of tokens.
#[track_caller]
fn compare(name: &str, text: &str) -> usize {
    let (ours, theirs) = (ours(text), theirs(text));
    assert_eq!(ours.is_some(), theirs.is_some(), "{name}");
    let [ours, theirs] = [ours, theirs].map(Option::unwrap_or_default);
    for at in 0..ours.len().max(theirs.len()) {
        assert_eq!(ours.get(at), theirs.get(at), "token {at} of {name}");
    }
    ours.len()
}

fn sources(directory: &Path, found: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            sources(&path, found);
        } else if path.extension().is_some_and(|it| it == "rs") {
            found.push(path);
        }
    }
}

/// Returns the numbers of files and of tokens.
fn compare_files(directory: &Path) -> (usize, usize) {
    let mut paths = Vec::new();
    sources(directory, &mut paths);
    let count = |path: &PathBuf| {
        compare(
            &path.to_string_lossy(),
            &std::fs::read_to_string(path).unwrap(),
        )
    };
    (paths.len(), paths.iter().map(count).sum())
}

#[test]
fn agrees_on_the_hard_cases() {
    let valid = [
        "1..2 1...2 1.max(2) 1._a 1.é 1. 1.e3 1.5e-3f32 0xfe-1 1e+2 t.0.1 1.",
        "'a 'a' '\\'' b'\\xff' '\\u{e9}' 'r#a &'static ['_, '_']",
        r####"r"\" r#"a"b"# br##"a"#b"##x cr#"""# r#a r#"a"##b"####,
        "\"a\\\n  b\" b\"\\x00\"suffix c\"\n\"",
        "a /* b /* c */ \" **/ d /***/ // */\n /** e */ f //! g",
        "#!/usr/bin/env run 'it\nfn main() {}\n#!/ a",
        "#![no_std] größe",
    ];
    for text in valid {
        assert!(compare(text, text) > 0, "{text}");
        assert!(
            compare(text, &text.replace('\n', "\r\n")) > 0,
            "{text} with CRLF"
        );
    }
    for text in ["/* /* */", "r##\"a\"#", "\"\\q\"", "(]", "\"a", "a § b"] {
        assert_eq!([ours(text), theirs(text)], [None, None], "{text}");
    }
}

#[test]
fn agrees_on_the_examples() {
    let (files, tokens) = compare_files(&repository().join("examples"));
    assert!(files > 10 && tokens > 5_000);
}

#[test]
#[ignore = "slow, and needs the component rust-src"]
fn agrees_on_the_standard_library() {
    let sysroot = run(Command::new("rustc").args(["--print", "sysroot"]));
    let library = Path::new(sysroot.trim()).join("lib/rustlib/src/rust/library");
    let (files, tokens) = compare_files(&library);
    println!("{files} files, {tokens} tokens");
    assert!(files > 1_000 && tokens > 1_000_000);
}
