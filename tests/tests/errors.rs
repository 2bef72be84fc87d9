//! What `lexer!` says of a faulty lexer. `TRYBUILD=overwrite` renews the snapshots.

#[test]
fn errors_name_their_place_and_cause() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}
