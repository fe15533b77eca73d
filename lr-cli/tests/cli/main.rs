//! Tests of the tables, the driver and the command, each against something independent.

mod bison;
mod command;
mod compiled;
mod construction;
mod counterexamples;
mod driver;
mod limits;
mod naive;
mod random;
mod support;
mod yacc;
