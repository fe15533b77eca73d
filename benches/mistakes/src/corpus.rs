//! Finds the real files of a language.

use crate::language::{Language, NodeKind};
use lr_runtime::Tree;
use std::collections::HashSet;
use std::path::PathBuf;
use walkdir::WalkDir;

/// Larger files are often bundles or generated tables, and a few would have most of the places.
const MAX_FILE_BYTES: usize = 64 * 1024;

/// A file with a longer line is taken to be minified.
const MAX_LINE_BYTES: usize = 500;

/// With fewer files than this, a package must be missing.
const MIN_FILES: usize = 100;

/// A file that the grammar accepts.
pub struct File<K: NodeKind> {
    pub path: PathBuf,
    pub text: String,
    pub tree: Tree<K>,
}

pub struct Corpus<K: NodeKind> {
    pub files: Vec<File<K>>,
    /// The number of files that were left out only because the grammar does not accept them.
    pub rejected: usize,
}

impl<K: NodeKind> Corpus<K> {
    pub fn read(language: &Language<K>) -> Self {
        let mut seen = HashSet::new();
        let mut files = Vec::new();
        let mut rejected = 0;
        for path in paths(language) {
            let Ok(text) = std::fs::read_to_string(&path) else {
                continue;
            };
            if !looks_written_by_hand(&text) || !seen.insert(text.clone()) {
                continue;
            }
            if (language.accepts)(&text) {
                let tree = (language.tree)(&text);
                files.push(File { path, text, tree });
            } else {
                rejected += 1;
            }
        }
        assert!(
            files.len() >= MIN_FILES,
            "found only {} files of {}: install the Debian packages {}",
            files.len(),
            language.name,
            language.packages.join(" ")
        );
        Self { files, rejected }
    }
}

fn paths<K: NodeKind>(language: &Language<K>) -> impl Iterator<Item = PathBuf> {
    let folders = language.folders.iter();
    folders
        .flat_map(|folder| WalkDir::new(folder).sort_by_file_name())
        .flatten()
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
        .filter(|path| {
            let extension = path.extension().unwrap_or_default();
            language.extensions.iter().any(|it| extension == *it)
        })
}

fn looks_written_by_hand(text: &str) -> bool {
    let is_minified = text.lines().any(|line| line.len() > MAX_LINE_BYTES);
    let is_generated = text
        .lines()
        .take(3)
        .any(|line| line.to_lowercase().contains("generated"));
    text.len() <= MAX_FILE_BYTES && !is_minified && !is_generated
}
