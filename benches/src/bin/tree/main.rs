//! `%tree` beside tree-sitter: speed, memory, and how far an error reaches.

mod grammars;
mod locality;

use grammars::{Json, Lua};
use lr_benches::{process, row, texts, timed};
use std::any::Any;
use std::path::Path;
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

/// MB a second and bytes a node. A new process has no free memory at hand for either tool, and
/// gives large blocks back to the system when they are freed.
fn measure(tool: &str, language: &str, path: &Path) -> [f64; 2] {
    let mut command = Command::new(std::env::current_exe().expect("its own path"));
    command.env("MALLOC_MMAP_THRESHOLD_", "131072");
    let output = process::output(command.args([tool, language]).arg(path));
    let (speed, size) = output.trim().split_once(' ').expect("two figures");
    [speed, size].map(|it| it.parse().expect("a number"))
}

fn race(language: &str, copies: usize) {
    let text = &text(language, copies);
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, text).expect("room for the text");
    let (mut ours, mut theirs) = ([0.0; 2], [0.0; 2]);
    let faster = |a: [f64; 2], b: [f64; 2]| if a[0] > b[0] { a } else { b };
    for _ in 0..ROUNDS {
        ours = faster(ours, measure("lr", language, file.path()));
        // It would need gigabytes for the copies, which only show that lr is linear.
        if copies == 1 {
            theirs = faster(theirs, measure("tree-sitter", language, file.path()));
        }
    }
    let beside = |figure: f64, ratio: f64| match copies {
        1 => format!("{figure:.1} ({ratio:.1}×)"),
        _ => String::new(),
    };
    let cells = [
        format!("{language}, {} MB", text.len() / 1_000_000),
        format!("**{:.0}**", ours[0]),
        beside(theirs[0], ours[0] / theirs[0]),
        format!("**{:.1}**", ours[1]),
        beside(theirs[1], theirs[1] / ours[1]),
    ];
    row(&cells, false);
}

fn main() {
    match &Vec::from_iter(std::env::args().skip(1))[..] {
        [tool, language, path] => {
            let text = std::fs::read_to_string(path).expect("the text");
            let before = resident_bytes();
            let (_tree, nodes, seconds) = parse(tool, language, &text);
            let speed = text.len() as f64 / 1e6 / seconds;
            println!("{speed} {}", (resident_bytes() - before) / nodes as f64);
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
