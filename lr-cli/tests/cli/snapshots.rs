//! Compares what the command prints for each grammar in `tests/grammars` with the `.out` file
//! beside it.
//!
//! `UPDATE_EXPECT=1 cargo test -p lr-cli snapshots` rewrites those files.

use crate::support::lr;
use expect_test::expect_file;
use std::path::Path;

/// Runs `lr check`, and the command of each `// lr ..` line.
fn check(path: &Path) {
    let text = std::fs::read_to_string(path).unwrap();
    let further = text.lines().filter_map(|line| line.strip_prefix("// lr "));
    let mut transcript = String::new();
    for arguments in ["check"].into_iter().chain(further) {
        let output = lr(arguments, &text);
        transcript += &format!("$ lr {arguments}\n{}{}", output.stderr, output.stdout);
        transcript += &format!("[status {}]\n", output.status);
    }
    expect_file![path.with_extension("out")].assert_eq(&transcript);
}

#[test]
fn each_grammar_prints_what_its_snapshot_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grammars");
    let files = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|kind| kind == "rs" || kind == "y")
    });
    paths.sort();
    assert!(!paths.is_empty(), "there are no grammars");
    // One failure must not hide the others.
    paths.retain(|path| std::panic::catch_unwind(|| check(path)).is_err());
    assert!(paths.is_empty(), "these differ: {paths:#?}");
}
