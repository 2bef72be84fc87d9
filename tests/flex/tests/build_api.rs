//! What build.rs calls.

use std::fs;

use lexgen_core::build::Builder;
use lexgen_core::{Level, Limit};
use tempfile::TempDir;

const SPEC: &str = "%%\n[a-z]{3} ECHO;\n";

/// A folder with `files` in `src`, and a builder that writes to `out` beside it.
fn project(files: &[(&str, &str)]) -> (TempDir, Builder) {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join("src").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let builder = Builder::new().out_dir(root.path().join("out"));
    (root, builder)
}

#[test]
fn mirrors_the_folder_and_passes_over_other_files() {
    let (root, builder) = project(&[("a.l", SPEC), ("ré sumé/b.c.l", SPEC), ("._a.l", "\0"), ("lib.rs", "")]);
    builder.process_dir(root.path().join("src")).unwrap();
    assert_eq!(fs::read_dir(root.path().join("out")).unwrap().count(), 2);
    let code = fs::read_to_string(root.path().join("out/ré sumé/b.c.rs")).unwrap();
    assert!(code.contains("::lexgen::") && code.contains("b.c.l:2") && !code.contains("unsafe"));
}

#[test]
fn takes_one_file_of_any_name_and_leaves_current_output_alone() {
    let (root, builder) = project(&[("deep/words.lex", SPEC)]);
    let (spec, output) = (root.path().join("src/deep/words.lex"), root.path().join("out/words.rs"));
    builder.process_file(&spec).unwrap();
    fs::File::options().write(true).open(&output).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    builder.process_file(&spec).unwrap();
    assert_eq!(fs::metadata(&output).unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
}

#[test]
fn reports_the_errors_of_all_files_and_writes_none_of_them() {
    let (root, builder) = project(&[("a.l", "%%\n\n[z-a] \x1b[2J\n"), ("b.l", "%%\na printf(\"a\");\n")]);
    let error = builder.process_dir(root.path().join("src")).unwrap_err().to_string();
    for part in
        ["error: this range runs backward", "a.l:3:2\n3 | [z-a] \\x1b[2J\n  |  ^^^\n", "b.l:2:3", "porting"]
    {
        assert!(error.contains(part), "{part} in {error}");
    }
    assert!(!root.path().join("out").exists());
}

#[test]
fn says_when_there_is_nothing_to_read() {
    let (root, builder) = project(&[("lib.rs", "")]);
    let error = |folder| builder.process_dir(root.path().join(folder)).unwrap_err().to_string();
    assert!(error("src").starts_with("error: there is no `.l` file in"));
    assert!(error("missing").starts_with("error: cannot read"));
}

#[test]
fn changes_limits() {
    let (root, builder) = project(&[("a.l", SPEC)]);
    for limit in [Limit::SpecSize, Limit::Repeat, Limit::Expansion, Limit::States] {
        let error = builder.clone().limit(limit, 2).process_dir(root.path().join("src")).unwrap_err();
        assert!(error.to_string().contains(limit.name()), "{error}");
    }
}

#[test]
fn never_writes_over_the_spec() {
    let spec = "lexgen::lexer! { struct Lexer<'input> -> u8; 'a' => 1, }\n";
    let (root, builder) = project(&[("a.rs", spec)]);
    let path = root.path().join("src/a.rs");
    let error = builder.out_dir(root.path().join("src")).process_file(&path).unwrap_err();
    assert!(error.to_string().ends_with("that is the spec itself"), "{error}");
    assert_eq!(fs::read_to_string(path).unwrap(), spec);
}

#[test]
fn a_finding_stops_the_build_only_if_it_is_denied() {
    let (root, builder) = project(&[("a.l", "%%\n[a-z]+\nif\n")]);
    let error =
        builder.clone().level("warnings", Level::Deny).process_dir(root.path().join("src")).unwrap_err();
    assert!(error.to_string().contains("[shadowed-rule]") && !root.path().join("out").exists(), "{error}");
    builder.level("shadowed-rule", Level::Allow).process_dir(root.path().join("src")).unwrap();
}

#[test]
fn inner_comments_are_made_plain_and_code_that_cannot_work_is_refused() {
    let (root, builder) =
        project(&[("a.l", "%top{\n//! Words.\nconst A: &str = \"//!\";\n}\n%%\na ECHO;\n")]);
    builder.process_dir(root.path().join("src")).unwrap();
    let code = fs::read_to_string(root.path().join("out/a.rs")).unwrap();
    assert!(code.contains("\n// Words.\nconst A: &str = \"//!\";"), "{code}");
    for (spec, cause) in [
        ("%top{\n#![allow(dead_code)]\n}\n%%\na ECHO;\n", "inner attribute"),
        ("%%\n\\n yylineno += 1;\n", "counts lines"),
    ] {
        let (root, builder) = project(&[("a.l", spec)]);
        let error = builder.process_dir(root.path().join("src")).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
