//! serde_json is the judge: of what is JSON, and of what it means.

use std::io::Read;

use fastrand::Rng;
use json_stream::{Container, Event, parse};
use serde_json::{Value, json};

/// Gives its bytes in pieces of random length, as a pipe may.
struct Pieces<'a>(&'a [u8], Rng);

impl Read for Pieces<'_> {
    fn read(&mut self, room: &mut [u8]) -> std::io::Result<usize> {
        let longest = 1 << self.1.usize(..14);
        self.0.by_ref().take(self.1.u64(1..=longest)).read(room)
    }
}

/// The value that the events describe; `None` for an error, or a number too large for a `Value`.
fn rebuild(input: impl Read) -> Option<Value> {
    let (mut open, mut keys, mut fits) = (vec![json!([])], Vec::new(), true);
    let outcome = parse(input, |event| {
        let value = match event {
            Event::Open(Container::Array) => return open.push(json!([])),
            Event::Open(Container::Object) => return open.push(json!({})),
            Event::Key(key) => return keys.push(key.to_owned()),
            Event::Close => open.pop().unwrap(),
            Event::String(text) => json!(text),
            Event::Literal(text) => text.parse().inspect_err(|_| fits = false).unwrap_or_default(),
        };
        match open.last_mut().unwrap() {
            Value::Array(items) => items.push(value),
            object => object[keys.pop().unwrap()] = value,
        }
    });
    (outcome.is_ok() && fits).then(|| open[0][0].take())
}

/// Returns whether it is JSON.
fn agree(bytes: &[u8], rng: &mut Rng) -> bool {
    let theirs = serde_json::from_slice::<Value>(bytes).ok();
    assert_eq!(rebuild(Pieces(bytes, rng.fork())), theirs, "{}", bytes.escape_ascii());
    theirs.is_some()
}

fn document(rng: &mut Rng, depth: usize) -> String {
    let string = |rng: &mut Rng| {
        let parts = ["a", " ", "é", "😀", r"\n\t\r", r"\b\f\/", r#"\""#, r"\\", r"\u00E9", r"\ud83d\uDE00"];
        format!("\"{}\"", (0..rng.usize(..6)).map(|_| rng.choice(parts).unwrap()).collect::<String>())
    };
    let (length, comma) = (rng.usize(..5), rng.choice([",", " ,\r\n\t"]).unwrap());
    match rng.usize(..if depth == 0 { 2 } else { 4 }) {
        0 => rng.choice(["true", "false", "null", "0", "-12", "3.25", "1e9", "-0.5E-3"]).unwrap().to_owned(),
        1 => string(rng),
        2 => format!("[{}]", (0..length).map(|_| document(rng, depth - 1)).collect::<Vec<_>>().join(comma)),
        _ => {
            let members = (0..length).map(|_| format!("{}: {}", string(rng), document(rng, depth - 1)));
            format!("{{{}}}", members.collect::<Vec<_>>().join(comma))
        }
    }
}

#[test]
fn a_long_document_means_the_same() {
    let mut rng = Rng::with_seed(1);
    let items: Vec<_> = (0..3000).map(|_| document(&mut rng, 4)).collect();
    assert!(agree(format!("[{}]", items.join(",")).as_bytes(), &mut rng));
}

#[test]
fn damaged_documents_are_judged_alike() {
    let (mut rng, mut valid) = (Rng::with_seed(2), 0);
    for _ in 0..5000 {
        let mut bytes = document(&mut rng, 2).into_bytes();
        let at = rng.usize(..bytes.len());
        let stray = rng.choice(*b"[]{}:,\"\\ud08.eE-+ \n\0\xc3\xff").filter(|_| rng.bool());
        bytes.splice(at..at + rng.usize(..2), stray);
        valid += usize::from(agree(&bytes, &mut rng));
    }
    assert!((1000..4000).contains(&valid), "{valid}");
}

#[test]
fn nesting_ends_at_the_same_depth() {
    for (depth, is_valid) in [(127, true), (128, false)] {
        let nested = "[".repeat(depth) + &"]".repeat(depth);
        assert_eq!(agree(nested.as_bytes(), &mut Rng::with_seed(3)), is_valid);
    }
}

#[test]
fn errors_say_where() {
    let error = |bytes: &[u8]| parse(bytes, |_| ()).unwrap_err();
    assert_eq!(error(b""), "1:1: expected a value");
    assert_eq!(error("{\n  \"é\" 1}".as_bytes()), "2:7: expected `:`");
    assert_eq!(error(b"[1, \xff]"), "1:5: the input is not UTF-8");
    assert_eq!(error(format!("[{}1", "1,\n".repeat(100_000)).as_bytes()), "100001:2: expected `,` or `]`");
}
