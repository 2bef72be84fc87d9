//! examples/rust gives the boundaries and kinds that rustc's lexer does, on every file of a dozen crates.

use consumer::{Input, List};

const CRATES: [&str; 12] = [
    "chumsky",
    "clap_builder",
    "hashbrown",
    "libc",
    "regex-automata",
    "regex-syntax",
    "rustix",
    "serde_core",
    "serde_json",
    "syn",
    "tokio",
    "winnow",
];

#[test]
fn the_example_agrees_with_rustc() {
    let (mut files, mut tokens) = (0, 0);
    for name in CRATES {
        let paths = corpus::crate_paths(name, "", ".rs");
        assert!(paths.len() > 10, "{name} has only {} files", paths.len());
        for path in paths {
            let text = std::fs::read_to_string(&path).unwrap();
            let mut ours = List::default();
            for item in rust_lexer::Lexer::new(&text) {
                let (start, token, end) = item.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
                ours.token(start, token, end);
            }
            let theirs = (peers::rustc::SUM.list)(&mut Input { texts: vec![&text], terminated: Vec::new() });
            for index in 0..ours.0.len().max(theirs.len()) {
                assert_eq!(ours.0.get(index), theirs.get(index), "{}", path.display());
            }
            (files, tokens) = (files + 1, tokens + theirs.len());
        }
    }
    println!("{tokens} tokens agree, in {files} files");
}
