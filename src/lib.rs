//! This package only owns the examples and the tests of the whole product. Depend on `lr-runtime`.

/// Makes the Rust examples in the manual into tests.
macro_rules! manual {
    ($($name:ident $path:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

manual! {
    readme "../README.md"
    tutorial "../docs/tutorial.md"
    language "../docs/language.md"
    lexer "../docs/lexer.md"
    tree "../docs/tree.md"
    glr "../docs/glr.md"
    recipes "../docs/recipes.md"
    conflicts "../docs/conflicts.md"
    errors "../docs/errors.md"
    migrating "../docs/migrating.md"
    summary "../lr-macros/src/grammar.md"
}
