//! Tests of the driver, each against something independent.

mod bison;
mod driver;
mod glr;
mod lexer;
