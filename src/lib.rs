//! This package only owns the examples and the tests of the whole product. Depend on `lr-runtime`.
