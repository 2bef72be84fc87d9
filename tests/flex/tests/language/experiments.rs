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

#[test]
fn each_spec_does_what_is_written_under_it() {
    let cases = include_str!("../../experiments.txt").replace("\r\n", "\n");
    let (mut count, mut failures) = (0, Vec::new());
    for case in cases.split("\n== ").skip(1) {
        let (title, body) = case.split_once('\n').unwrap();
        let mut parts = body.trim_end().split("\n-- ");
        let spec = parts.next().unwrap();
        let spec =
            if spec.lines().any(|line| line == "%%") { format!("{spec}\n") } else { format!("%%\n{spec}\n") };
        for line in parts {
            count += 1;
            let outcomes = [outcome(&spec, line), outcome(&spec.replace('\n', "\r\n"), line)];
            failures.extend(
                outcomes
                    .iter()
                    .find(|&outcome| outcome != line)
                    .map(|wrong| format!("== {title}\n-- {wrong}")),
            );
        }
    }
    assert!(count > 180 && failures.is_empty(), "of {count}, these differ:\n{}", failures.join("\n"));
}
