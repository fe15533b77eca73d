#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lr_fuzz::run("input.lalrpop", bytes));
