//! Every public item of the runtime has an example that is run and that asserts something.

use super::modules::{Crate, has_attribute, planted, runtime};
use syn::{Attribute, Expr, ImplItem, Item, Lit, Meta, TraitItem, Type, Visibility};

fn has_example(attributes: &[Attribute]) -> bool {
    let mut text = String::new();
    for attribute in attributes.iter().filter(|it| it.path().is_ident("doc")) {
        if let Meta::NameValue(pair) = &attribute.meta
            && let Expr::Lit(value) = &pair.value
            && let Lit::Str(line) = &value.lit
        {
            text += &(line.value() + "\n");
        }
    }
    // A word after the fence, such as `ignore` or `text`, would keep the example from being run.
    let mut blocks = text.split("```").skip(1).step_by(2);
    blocks.any(|block| block.starts_with('\n') && block.contains("assert"))
}

/// The name of each documented item that the crate's root re-exports and of each of its methods,
/// and whether it has an example.
fn public_items(krate: &Crate) -> Vec<(String, bool)> {
    let root = &krate.modules[&Vec::new()];
    let is_exported = |name: &String| root.imports.contains_key(name);
    let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    let mut found = Vec::new();
    let mut add = |name: String, attributes: &[Attribute]| {
        if !has_attribute(attributes, "doc", "hidden") {
            found.push((name, has_example(attributes)));
        }
    };
    // No two types share a name, so the name alone tells which type an `impl` belongs to.
    for item in krate.modules.values().flat_map(|module| &module.items) {
        let (name, attributes) = match item {
            Item::Struct(it) => (&it.ident, Some(&it.attrs)),
            Item::Enum(it) => (&it.ident, Some(&it.attrs)),
            Item::Trait(it) => (&it.ident, Some(&it.attrs)),
            Item::Type(it) => (&it.ident, Some(&it.attrs)),
            Item::Const(it) => (&it.ident, Some(&it.attrs)),
            Item::Fn(it) => (&it.sig.ident, Some(&it.attrs)),
            Item::Impl(it) if it.trait_.is_none() => match &*it.self_ty {
                Type::Path(it) => (&it.path.segments.last().unwrap().ident, None),
                _ => continue,
            },
            _ => continue,
        };
        let name = name.to_string();
        if !is_exported(&name) {
            continue;
        }
        if let Some(attributes) = attributes {
            add(name.clone(), attributes);
        }
        let members = match item {
            Item::Impl(it) => Vec::from_iter(it.items.iter().filter_map(|it| match it {
                ImplItem::Fn(it) if is_public(&it.vis) => Some((&it.sig.ident, &it.attrs)),
                ImplItem::Const(it) if is_public(&it.vis) => Some((&it.ident, &it.attrs)),
                _ => None,
            })),
            Item::Trait(it) => Vec::from_iter(it.items.iter().filter_map(|it| match it {
                TraitItem::Fn(it) => Some((&it.sig.ident, &it.attrs)),
                _ => None,
            })),
            _ => Vec::new(),
        };
        for (member, attributes) in members {
            add(format!("{name}::{member}"), attributes);
        }
    }
    found
}

fn without_example(krate: &Crate) -> Vec<String> {
    let items = public_items(krate).into_iter();
    let items = items.filter(|(_, has_example)| !has_example);
    items.map(|(name, _)| name).collect()
}

#[test]
fn every_public_item_has_an_example() {
    let runtime = runtime();
    assert!(public_items(&runtime).len() > 60);
    assert_eq!(without_example(&runtime), [""; 0]);
}

#[test]
fn planted_items_without_an_example_are_found() {
    let module = "
        pub struct Shown;
        pub struct Internal;
        impl Shown {
            /// ```
            /// assert!(true);
            /// ```
            pub fn good() {}
            /// ```ignore
            /// assert!(true);
            /// ```
            pub fn not_run() {}
            /// ```
            /// let _ = 1;
            /// ```
            pub fn checks_nothing() {}
            #[doc(hidden)]
            pub fn hidden() {}
            pub(crate) fn internal() {}
        }";
    let krate = planted(&[("lib.rs", "mod a; pub use a::Shown;"), ("a.rs", module)]);
    let wanted = ["Shown", "Shown::not_run", "Shown::checks_nothing"];
    assert_eq!(without_example(&krate), wanted);
}
