//! Any bytes as the body of a `lexer!`.
#![no_main]

libfuzzer_sys::fuzz_target!(|body: &[u8]| lexgen_fuzz::compile(
    "fuzz.rs",
    &[b"lexer! {", body, b"\n}"].concat()
));
