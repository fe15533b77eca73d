//! `%tree` beside tree-sitter: speed, memory, and how far an error reaches.

mod grammars;
mod locality;

use grammars::{Json, Lua};
use lr_benches::{process, row, texts, timed};
use std::any::Any;
use std::process::Command;

const ROUNDS: usize = 5;

fn sitter(language: &str) -> tree_sitter::Parser {
    let language = match language {
        "JSON" => tree_sitter_json::LANGUAGE,
        _ => tree_sitter_lua::LANGUAGE,
    };
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&language.into())
        .expect("its version fits");
    parser
}

fn text(language: &str, copies: usize) -> String {
    match language {
        "JSON" => format!("[{}]", vec![texts::json(); copies].join(",")),
        _ => texts::lua(|text| Lua::parse(text).is_ok()).repeat(copies),
    }
}

/// The tree, its nodes, and the seconds that it took. White space is no node.
fn parse(tool: &str, language: &str, text: &str) -> (Box<dyn Any>, usize, f64) {
    fn ours<K: Copy + 'static>(
        (tree, seconds): (lr_runtime::Tree<K>, f64),
    ) -> (Box<dyn Any>, usize, f64) {
        assert!(tree.errors().is_empty());
        let nodes = tree.root().descendants().count();
        (Box::new(tree), nodes, seconds)
    }
    match (tool, language) {
        ("lr", "JSON") => ours(timed(|| Json::tree(text))),
        ("lr", _) => ours(timed(|| Lua::tree(text))),
        _ => {
            let mut parser = sitter(language);
            let (tree, seconds) = timed(|| parser.parse(text, None).expect("it has a language"));
            let nodes = tree.root_node().descendant_count();
            (Box::new(tree), nodes, seconds)
        }
    }
}

fn resident_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("Linux");
    let (_, rest) = status.split_once("RssAnon:").expect("a line for the heap");
    let kilobytes = rest
        .split_whitespace()
        .next()
        .and_then(|it| it.parse::<f64>().ok());
    1024.0 * kilobytes.expect("a number")
}

/// In a new process, in which large blocks go back to the system when they are freed.
fn bytes_a_node(tool: &str, language: &str, text: &str) -> f64 {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, text).expect("room for the text");
    let mut command = Command::new(std::env::current_exe().expect("its own path"));
    command.env("MALLOC_MMAP_THRESHOLD_", "131072");
    let output = process::output(command.args([tool, language]).arg(file.path()));
    output.trim().parse().expect("a number")
}

fn race(language: &str, copies: usize) {
    let text = &text(language, copies);
    let tools = ["lr", "tree-sitter"];
    let mut speeds = [0.0f64; 2];
    for _ in 0..ROUNDS.div_ceil(copies) {
        for (best, tool) in speeds.iter_mut().zip(tools) {
            *best = best.max(text.len() as f64 / 1e6 / parse(tool, language, text).2);
        }
    }
    let sizes = tools.map(|tool| bytes_a_node(tool, language, text));
    let cells = [
        format!("{language}, {} MB", text.len() / 1_000_000),
        format!("**{:.0}**", speeds[0]),
        format!("{:.1} ({:.1}×)", speeds[1], speeds[0] / speeds[1]),
        format!("**{:.1}**", sizes[0]),
        format!("{:.0} ({:.1}×)", sizes[1], sizes[1] / sizes[0]),
    ];
    row(&cells, false);
}

fn main() {
    match &Vec::from_iter(std::env::args().skip(1))[..] {
        [tool, language, path] => {
            let text = std::fs::read_to_string(path).expect("the text");
            let before = resident_bytes();
            let (_tree, nodes, _) = parse(tool, language, &text);
            println!("{}", (resident_bytes() - before) / nodes as f64);
        }
        filter => {
            let is_wanted = |part: &str| filter.iter().all(|it| it == part);
            if is_wanted("speed") {
                row(
                    &[
                        "a tree",
                        "lr, MB/s",
                        "tree-sitter",
                        "lr, bytes a node",
                        "tree-sitter",
                    ],
                    true,
                );
                for (language, copies) in [("JSON", 1), ("JSON", 10), ("Lua", 1), ("Lua", 10)] {
                    race(language, copies);
                }
                println!();
            }
            if is_wanted("locality") {
                locality::measure(&mut sitter("Lua"));
            }
        }
    }
}
