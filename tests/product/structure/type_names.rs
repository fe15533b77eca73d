//! No two types in a crate share a name, so that a search for a name finds one thing.

use super::modules::{Crate, planted, workspace};
use std::collections::BTreeMap;

fn shared_names(krate: &Crate) -> Vec<String> {
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for module in krate.modules.values() {
        for name in &module.types {
            files.entry(name).or_default().push(&module.file);
        }
    }
    files.retain(|_, files| files.len() > 1);
    let describe = |(name, files)| format!("{}: {name} in {files:?}", krate.name);
    files.into_iter().map(describe).collect()
}

#[test]
fn no_two_types_in_a_crate_share_a_name() {
    let shared = Vec::from_iter(workspace().iter().flat_map(shared_names));
    assert!(shared.is_empty(), "\n{}", shared.join("\n"));
}

#[test]
fn a_planted_pair_is_found() {
    let krate = planted(&[
        ("lib.rs", "mod a; struct Twice; struct Once;"),
        ("a.rs", "trait Twice {} #[cfg(test)] struct Once;"),
    ]);
    let wanted = r#"planted: Twice in ["lib.rs", "a.rs"]"#;
    assert_eq!(shared_names(&krate), [wanted]);
}
