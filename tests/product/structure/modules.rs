//! Reads a crate into its modules, and resolves the paths in them.
//!
//! Items under `#[cfg(test)]` are left out. So are doc links, since syn reads a doc as a string.

use crate::support::repository;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, UseTree};

/// The segments of a path. A module's path begins below `crate`.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    /// The file that holds it, relative to `src`.
    pub file: PathBuf,
    pub items: Vec<Item>,
    /// The names of the structs, enums, traits and aliases that it defines, in functions too.
    pub types: Vec<String>,
    /// Every path that it mentions, as written.
    pub paths: Vec<Segments>,
    /// The path behind each name that a `use` brings in.
    pub imports: BTreeMap<String, Segments>,
    /// The paths before each `::*`.
    globs: Vec<Segments>,
}

pub struct Crate {
    pub name: String,
    pub modules: BTreeMap<Segments, Module>,
}

/// The libraries and programs of the workspace.
pub fn workspace() -> Vec<Crate> {
    let folders = [repository().to_owned(), repository().join("internal")]
        .into_iter()
        .flat_map(|parent| fs::read_dir(parent).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|it| it.file_name().unwrap().to_string_lossy().starts_with("lr-"));
    let roots = folders.flat_map(|it| [it.join("src/lib.rs"), it.join("src/main.rs")]);
    let crates = Vec::from_iter(roots.filter(|it| it.exists()).map(|it| Crate::read(&it)));
    assert!(crates.len() >= 11);
    crates
}

pub fn runtime() -> Crate {
    Crate::read(&repository().join("lr-runtime/src/lib.rs"))
}

/// A crate named `planted` with these files, to show that a check can fail.
pub fn planted(files: &[(&str, &str)]) -> Crate {
    let directory = tempfile::tempdir().unwrap();
    let source = directory.path().join("planted/src");
    for (name, text) in files {
        let path = source.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    Crate::read(&source.join("lib.rs"))
}

/// Whether one of the attributes is `#[name(argument)]`.
pub fn has_attribute(attributes: &[Attribute], name: &str, argument: &str) -> bool {
    let mut named = attributes.iter().filter(|it| it.path().is_ident(name));
    named.any(|it| it.parse_args::<Ident>().is_ok_and(|it| it == argument))
}

fn read_items(path: &Path) -> Vec<Item> {
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    syn::parse_file(&text).unwrap().items
}

impl Crate {
    fn read(root: &Path) -> Self {
        let source = root.parent().unwrap();
        let name = source.parent().unwrap().file_name().unwrap();
        let mut result = Self {
            name: name.to_string_lossy().into(),
            modules: BTreeMap::new(),
        };
        let file = root.file_name().unwrap().into();
        result.add(source, Vec::new(), file, read_items(root));
        result
    }

    fn add(&mut self, source: &Path, path: Segments, file: PathBuf, items: Vec<Item>) {
        let mut module = Module {
            file,
            ..Module::default()
        };
        for item in items {
            let Item::Mod(child) = item else {
                module.visit_item(&item);
                module.items.push(item);
                continue;
            };
            if has_attribute(&child.attrs, "cfg", "test") {
                continue;
            }
            let path = [&path[..], &[child.ident.to_string()]].concat();
            if let Some((_, items)) = child.content {
                self.add(source, path, module.file.clone(), items);
            } else {
                let stem = PathBuf::from_iter(&path);
                let file = match source.join(&stem).join("mod.rs").exists() {
                    true => stem.join("mod.rs"),
                    false => stem.with_extension("rs"),
                };
                let items = read_items(&source.join(&file));
                self.add(source, path, file, items);
            }
        }
        self.modules.insert(path, module);
    }

    /// The module that defines what `path` means in the module `from`, unless it is in another
    /// crate. Re-exports are followed, so that they cannot hide a dependency.
    pub fn resolve(&self, from: &[String], path: &[String]) -> Option<Segments> {
        let (first, module) = (path.first()?, &self.modules[from]);
        let is_child = self.modules.contains_key(&[from, &path[..1]].concat());
        let is_relative = ["crate", "super", "self"].contains(&first.as_str());
        // A lone name is no module. It is a variable, a function, or the word in `pub(crate)`.
        let begins_at_module = (is_relative || is_child) && path.len() > 1;
        (begins_at_module || module.imports.contains_key(first))
            .then(|| self.descend(from, path))?
    }

    fn descend(&self, at: &[String], path: &[String]) -> Option<Segments> {
        let Some((first, rest)) = path.split_first() else {
            return Some(at.to_vec());
        };
        let (child, module) = ([at, &path[..1]].concat(), &self.modules[at]);
        match first.as_str() {
            "crate" => self.descend(&[], rest),
            "super" => self.descend(at.split_last()?.1, rest),
            "self" | "*" => self.descend(at, rest),
            _ if self.modules.contains_key(&child) => self.descend(&child, rest),
            _ => match module.imports.get(first) {
                // This is another crate that is imported under its own name.
                Some(target) if target[0] == *first => None,
                Some(target) => self.resolve(at, &[target, rest].concat()),
                None => {
                    let globs = module.globs.iter();
                    let mut sources = globs.filter_map(|glob| self.resolve(at, glob));
                    let source = sources.find(|it| self.modules[it].types.contains(first));
                    Some(source.unwrap_or_else(|| at.to_vec()))
                }
            },
        }
    }
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let with = |last: &Ident| [prefix, &[last.to_string()]].concat();
        let (name, path) = match tree {
            UseTree::Path(it) => return self.add_use(&with(&it.ident), &it.tree),
            UseTree::Group(it) => return it.items.iter().for_each(|it| self.add_use(prefix, it)),
            UseTree::Glob(_) => {
                let path = [prefix, &["*".into()]].concat();
                self.globs.push(path.clone());
                return self.paths.push(path);
            }
            UseTree::Name(it) if it.ident == "self" => {
                (prefix.last().unwrap().clone(), with(&it.ident))
            }
            UseTree::Name(it) => (it.ident.to_string(), with(&it.ident)),
            UseTree::Rename(it) => (it.rename.to_string(), with(&it.ident)),
        };
        self.paths.push(path.clone());
        self.imports.insert(name, path);
    }

    /// Finds the paths in a macro's arguments, which syn leaves as tokens.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Vec::new(), 0);
        for token in tokens {
            if matches!(&token, TokenTree::Punct(it) if it.as_char() == ':') {
                colons += 1;
                continue;
            }
            if std::mem::take(&mut colons) != 2 {
                self.paths.push(std::mem::take(&mut path));
            }
            match token {
                TokenTree::Ident(name) => path.push(name.to_string()),
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                _ => {}
            }
        }
        self.paths.push(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, name) = match item {
            Item::Struct(it) => (&it.attrs, Some(&it.ident)),
            Item::Enum(it) => (&it.attrs, Some(&it.ident)),
            Item::Trait(it) => (&it.attrs, Some(&it.ident)),
            Item::Type(it) => (&it.attrs, Some(&it.ident)),
            Item::Fn(it) => (&it.attrs, None),
            Item::Impl(it) => (&it.attrs, None),
            Item::Use(it) => (&it.attrs, None),
            _ => (&Vec::new(), None),
        };
        if !has_attribute(attributes, "cfg", "test") {
            self.types.extend(name.map(Ident::to_string));
            visit::visit_item(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if item.leading_colon.is_none() {
            self.add_use(&[], &item.tree);
        }
    }

    fn visit_item_extern_crate(&mut self, item: &syn::ItemExternCrate) {
        let name = item.ident.to_string();
        self.imports.insert(name.clone(), vec![name]);
    }

    // The path in `pub(in crate::a)` is no dependency.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            let segments = path.segments.iter().map(|it| it.ident.to_string());
            self.paths.push(segments.collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        // What is quoted belongs to the user's crate.
        if !call.path.is_ident("quote") && !call.path.is_ident("quote_spanned") {
            self.add_tokens(call.tokens.clone());
        }
    }
}
