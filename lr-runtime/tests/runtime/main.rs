//! Tests of the driver and of generated code, each against something independent.

mod bison;
mod compiled;
mod driver;
mod glr;
mod lexer;
