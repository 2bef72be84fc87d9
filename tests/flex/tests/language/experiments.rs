//! The cases in experiments.txt.

use crate::run::{compile, refusal};

fn unescape(text: &str) -> Vec<u8> {
    let mut parts = text.split('\\');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        let (byte, length) = match part.as_bytes()[0] {
            b'n' => (b'\n', 1),
            b'r' => (b'\r', 1),
            b't' => (b'\t', 1),
            _ => (u8::from_str_radix(&part[1..3], 16).unwrap(), 3),
        };
        bytes.push(byte);
        bytes.extend(part[length..].bytes());
    }
    bytes
}

/// What `line` should have said.
fn outcome(spec: &str, line: &str) -> String {
    let Some((input, _)) = line.split_once(" =>").filter(|_| line.starts_with('"')) else {
        return format!("error {}", refusal(spec));
    };
    let trace = compile(spec).map(|lexer| lexer.trace(&unescape(&input[1..input.len() - 1])));
    format!("{input} => {}", trace.unwrap_or_else(|error| error)).trim_end().to_owned()
}

pub struct Case {
    title: String,
    pub spec: String,
    results: Vec<String>,
}

pub fn cases() -> Vec<Case> {
    let read = |case: &str| {
        let (title, body) = case.split_once('\n').unwrap();
        let mut parts = body.trim_end().split("\n-- ");
        let spec = parts.next().unwrap();
        let opening = if spec.lines().any(|line| line == "%%") { "" } else { "%%\n" };
        Case {
            title: title.to_owned(),
            spec: format!("{opening}{spec}\n"),
            results: parts.map(str::to_owned).collect(),
        }
    };
    include_str!("../../experiments.txt").replace("\r\n", "\n").split("\n== ").skip(1).map(read).collect()
}

#[test]
fn each_spec_does_what_is_written_under_it() {
    let mut failures = Vec::new();
    for Case { title, spec, results } in cases() {
        assert!(!results.is_empty(), "{title}");
        for line in &results {
            let outcomes = [outcome(&spec, line), outcome(&spec.replace('\n', "\r\n"), line)];
            let wrong = outcomes.iter().find(|&outcome| outcome != line);
            failures.extend(wrong.map(|wrong| format!("== {title}\n-- {wrong}")));
        }
    }
    assert!(cases().len() > 170 && failures.is_empty(), "these differ:\n{}", failures.join("\n"));
}
