//! Holds the lexer against CPython's `tokenize`: every kind and span, on the whole standard library.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use python_lexer::Lexer;

#[test]
#[ignore = "needs Python 3.11"]
fn gives_the_tokens_of_tokenize() {
    let mut python = Command::new(std::env::var("PYTHON").unwrap_or("python3".into()))
        .arg("tests/standard_library.py")
        .stdout(Stdio::piped())
        .spawn()
        .expect("Python runs");
    let mut listing = BufReader::new(python.stdout.take().unwrap());
    let (mut files, mut tokens, mut differences) = (0, 0, Vec::new());
    while let Some(header) = listing.by_ref().lines().next().map(Result::unwrap) {
        let [bytes, count, path] = header.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{header}") };
        let source = std::io::read_to_string(listing.by_ref().take(bytes.parse().unwrap())).unwrap();
        let theirs: Vec<_> =
            listing.by_ref().lines().take(count.parse().unwrap()).map(Result::unwrap).collect();
        let ours: Vec<_> = Lexer::new(&source)
            .map(|item| match item {
                Ok((start, token, end)) => format!("{token:?} {start} {end}").to_uppercase(),
                Err(error) => format!("ERRORTOKEN {} {}", error.start, error.end),
            })
            .collect();
        if let Some(at) = (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at)) {
            differences.push(format!("{path}: {:?}, but tokenize has {:?}", ours.get(at), theirs.get(at)));
        }
        (files, tokens) = (files + 1, tokens + theirs.len());
    }
    assert!(python.wait().unwrap().success());
    println!("{files} files, {tokens} tokens");
    assert!(files > 100 && differences.is_empty(), "{}", differences.join("\n"));
}
