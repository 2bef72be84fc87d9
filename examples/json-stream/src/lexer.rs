//! JSON's tokens (RFC 8259). A string without escapes is borrowed from the reader's buffer.

use std::borrow::Cow;

#[derive(Debug)]
pub enum Token<'input> {
    Open(Container),
    Close(Container),
    Colon,
    Comma,
    String(Cow<'input, str>),
    /// A number, `true`, `false` or `null`, as it is written.
    Literal(&'input str),
    End,
}

/// What a pair of brackets holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Array,
    Object,
}

lexgen::lexer! {
    pub struct Lexer<'input> -> Token<'input>;
    type Error = &'static str;

    let plain = r#"[^"\\\x00-\x1f]"#;
    let high = r"(?i)d[89ab][0-9a-f]{2}";
    let low = r"(?i)d[c-f][0-9a-f]{2}";
    // Half of a surrogate pair is no character, so it matches only with its other half.
    let unicode = "\\u" (r"[0-9a-fA-F]{4}" - high - low | high "\\u" low);
    let escape = r#"\\["\\/bfnrt]"# | unicode;

    // With a bound, no run of blanks can pass the limit on a token's length.
    r"[ \t\r\n]{1,16}" => skip,
    '[' => Token::Open(Container::Array),
    ']' => Token::Close(Container::Array),
    '{' => Token::Open(Container::Object),
    '}' => Token::Close(Container::Object),
    ':' => Token::Colon,
    ',' => Token::Comma,
    "true" | "false" | "null" | r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?" => |lex| Token::Literal(lex.text()),
    '"' plain* '"' => |lex| Token::String(unquote(lex.text()).into()),
    '"' (plain | escape)* '"' => |lex| Token::String(unescape(unquote(lex.text())).into()),
    '"' => Err("this string has a bad escape, a control character or no end"),
    eof => Token::End,
}

fn unquote(string: &str) -> &str {
    &string[1..string.len() - 1]
}

/// The rules have checked every escape.
fn unescape(mut rest: &str) -> String {
    let mut units: Vec<u16> = Vec::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        let (unit, length): (u16, usize) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).expect("four hex digits"), 5),
            b'b' => (0x08, 1),
            b'f' => (0x0c, 1),
            b'n' => (0x0a, 1),
            b'r' => (0x0d, 1),
            b't' => (0x09, 1),
            other => (other.into(), 1),
        };
        units.extend(before.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    String::from_utf16_lossy(&units) + rest
}
