//! No crate has an import cycle, and the runtime's layers import only downwards.

use super::modules::{Crate, planted, runtime, workspace};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The layers of the runtime, from the bottom up. Those in one row may not import each other.
const LAYERS: [&[&str]; 6] = [
    &["core", "type_checks"],
    &["glr", "lexer"],
    &["messages"],
    &["recovery"],
    &["tree"],
    &["diagnostics"],
];

/// Each pair of files of which the first mentions something that the second defines.
fn imports(krate: &Crate) -> BTreeSet<(&Path, &Path)> {
    let mut imports = BTreeSet::new();
    for (from, module) in &krate.modules {
        let targets = (module.paths.iter()).filter_map(|path| krate.resolve(from, path));
        let files = targets.map(|target| &*krate.modules[&target].file);
        imports.extend(files.map(|file| (&*module.file, file)));
    }
    imports.retain(|(from, to)| from != to);
    imports
}

/// The two entries of one folder that hold these two files. `a.rs` and `a/` count as one entry,
/// except that `a.rs` is like `a/mod.rs` to the files in `a/`.
fn entries(from: &Path, to: &Path) -> (PathBuf, PathBuf) {
    let (from, to) = (from.with_extension(""), to.with_extension(""));
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let entry = |file: &Path| {
        let mut entry = PathBuf::from_iter(file.iter().take(shared + 1));
        if file.iter().count() == shared {
            entry.push("mod");
        }
        entry
    };
    (entry(&from), entry(&to))
}

/// Each set of files and folders that import one another. Any cycle of files shows as one between
/// the entries of the innermost folder that holds them all.
fn cycles(krate: &Crate) -> BTreeSet<Vec<String>> {
    let mut reaches = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
    for (from, to) in imports(krate) {
        let (from, to) = entries(from, to);
        reaches.entry(from).or_default().insert(to);
    }
    // This is Warshall's transitive closure.
    for middle in Vec::from_iter(reaches.keys().cloned()) {
        let beyond = reaches[&middle].clone();
        for reached in reaches.values_mut().filter(|it| it.contains(&middle)) {
            reached.extend(beyond.iter().cloned());
        }
    }
    let cycle = |(entry, reached): (&PathBuf, &BTreeSet<PathBuf>)| {
        let leads_back = |it: &&PathBuf| reaches.get(*it).is_some_and(|it| it.contains(entry));
        let members = reached.iter().filter(leads_back);
        Vec::from_iter(members.map(|it| it.to_string_lossy().replace('\\', "/")))
    };
    let cycles = reaches.iter().map(cycle);
    cycles.filter(|it| !it.is_empty()).collect()
}

/// The imports that go from one layer to another that is not below it.
fn imports_against_the_layers(krate: &Crate) -> Vec<(&Path, &Path)> {
    let layer = |file: &Path| {
        let name = Path::new(file.iter().next().unwrap()).with_extension("");
        let is_in = |row: &&[&str]| row.iter().any(|it| name == Path::new(it));
        let height = LAYERS.iter().position(is_in);
        assert!(
            height.is_some() || file == Path::new("lib.rs"),
            "{file:?} is in no layer"
        );
        (name, height.unwrap_or(LAYERS.len()))
    };
    let is_wrong = |&(from, to): &(&Path, &Path)| {
        let ((from, from_height), (to, to_height)) = (layer(from), layer(to));
        from != to && from_height <= to_height
    };
    imports(krate).into_iter().filter(is_wrong).collect()
}

#[test]
fn no_crate_has_an_import_cycle() {
    let (mut report, mut count) = (String::new(), 0);
    for krate in workspace() {
        count += imports(&krate).len();
        for cycle in cycles(&krate) {
            report += &format!("{} has a cycle between {cycle:?}:\n", krate.name);
            let is_member = |entry: &Path| cycle.iter().any(|it| Path::new(it) == entry);
            for (from, to) in imports(&krate) {
                let (first, second) = entries(from, to);
                if is_member(&first) && is_member(&second) {
                    report += &format!("  {} imports {}\n", from.display(), to.display());
                }
            }
        }
    }
    assert!(count > 500, "only {count} imports were found");
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn the_layers_of_the_runtime_import_only_downwards() {
    assert_eq!(imports_against_the_layers(&runtime()), []);
}

#[test]
fn a_planted_cycle_of_files_is_found_however_it_is_written() {
    let cycles_with = |text| {
        Vec::from_iter(cycles(&planted(&[
            ("lib.rs", "mod a; mod b; mod c; pub use a::A as Exported;"),
            ("a.rs", "use crate::b::B; pub struct A(B);"),
            ("b.rs", "pub struct B(super::c::C);"),
            ("c.rs", text),
        ])))
    };
    for text in [
        "use crate::a::A;",
        "use crate::{a::{self}};",
        "use super::a::*;",
        "use crate::Exported;",
        "fn f() { use crate::a::A as Other; }",
        "fn f(_: Vec<crate::a::A>) {}",
        "fn f() { assert!(matches!(x, super::a::A(_))); }",
        "mod inner { use super::super::a::A; }",
    ] {
        assert_eq!(cycles_with(text), [["a", "b", "c"]], "{text}");
    }
    for text in [
        "/// See [`crate::a::A`].\npub(super) struct C;",
        "#[cfg(test)] mod tests { use crate::a::A; }",
        "use other::a::A;",
        "define! { pub(crate) struct C; }",
    ] {
        assert!(cycles_with(text).is_empty(), "{text}");
    }
}

#[test]
fn a_planted_cycle_of_folders_is_found_though_its_files_have_none() {
    let krate = planted(&[
        ("lib.rs", "mod a; mod b;"),
        ("a/mod.rs", "pub mod high; pub mod low;"),
        ("a/high.rs", "use crate::b::B;"),
        ("a/low.rs", "pub struct Low;"),
        ("b.rs", "pub struct B(crate::a::low::Low);"),
    ]);
    assert_eq!(Vec::from_iter(cycles(&krate)), [["a", "b"]]);
}

#[test]
fn a_planted_cycle_between_a_module_and_its_child_is_found() {
    let krate = planted(&[
        ("lib.rs", "mod a;"),
        ("a.rs", "mod child; struct A(child::Child);"),
        ("a/child.rs", "use super::A;"),
    ]);
    assert_eq!(Vec::from_iter(cycles(&krate)), [["a/child", "a/mod"]]);
}

#[test]
fn planted_imports_upwards_and_sideways_are_found() {
    let krate = planted(&[
        ("lib.rs", "mod core; mod glr; mod lexer; mod tree;"),
        ("core.rs", "use crate::tree::Tree;"),
        ("glr.rs", "use crate::{core::Stack, lexer::Token};"),
        ("lexer.rs", "use crate::core::Stack;"),
        ("tree.rs", "use crate::lexer::Token;"),
    ]);
    let wanted = [("core.rs", "tree.rs"), ("glr.rs", "lexer.rs")];
    let wanted = wanted.map(|(from, to)| (Path::new(from), Path::new(to)));
    assert_eq!(imports_against_the_layers(&krate), wanted);
}
