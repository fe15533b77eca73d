//! Tests of the tables and of their explanations, each against something independent.

mod advice;
mod bison;
mod conflicts;
mod construction;
mod counterexamples;
mod limits;
