//! Tests of the driver and of generated code, each against something independent.

/// Makes two tests of a function that takes a number of random samples. The quick one tries the
/// first tenth of them, and the ignored one tries them all.
macro_rules! sampled {
    ($check:ident, $count:literal) => {
        mod $check {
            #[test]
            fn quick() {
                super::$check($count / 10);
            }

            #[test]
            #[ignore = "slow: it tries ten times as many samples"]
            fn thorough() {
                super::$check($count);
            }
        }
    };
}

mod bison;
mod compiled;
mod driver;
mod glr;
mod lexer;
mod lexer_bytes;
mod line_endings;
mod look_around;
mod messages;
