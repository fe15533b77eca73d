//! What follows a form feed is the `.l` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lr_fuzz::run("input.y", &[b"%grmtools{}\n", bytes].concat())
});
