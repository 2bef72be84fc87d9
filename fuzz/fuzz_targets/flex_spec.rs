//! Any bytes as a `.l` file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lexgen_fuzz::compile("fuzz.l", bytes));
