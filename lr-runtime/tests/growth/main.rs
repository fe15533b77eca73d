//! Tests that the parser's time and memory grow linearly with its input. They count steps and bytes,
//! so they give the same result on every machine.

mod bad_tokens;
mod bytes;
mod cases;
mod conditions;
mod families;
mod long_chains;
mod measure;
mod random;
mod stacks;
