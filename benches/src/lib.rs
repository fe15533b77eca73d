//! What the benchmarks share: the parsers of each language, their input, and the timing.

pub mod contenders;
mod descent;
pub mod inputs;
pub mod process;
pub mod texts;
pub mod values;

use std::time::Instant;

/// Each has a module for each mode: `sum`, `sum_spans`, `tree` and `tree_spans`.
macro_rules! languages {
    ($($name:ident)*) => {$(
        #[allow(warnings, clippy::all, reason = "the peers' generated code")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
languages!(json ladder script lua);

/// The result, and the seconds that it took.
pub fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = std::hint::black_box(run());
    (result, start.elapsed().as_secs_f64())
}

/// Prints a row of a Markdown table, and under the heading its rule.
pub fn row(cells: &[impl AsRef<str>], heading: bool) {
    println!(
        "| {} |",
        cells
            .iter()
            .map(AsRef::as_ref)
            .collect::<Vec<_>>()
            .join(" | ")
    );
    if heading {
        println!("|{}", " --- |".repeat(cells.len()));
    }
}
