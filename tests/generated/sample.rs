// The same lexer as sample.l.

use std::fmt::Write as _;

use lexgen::{ErrorKind, lexer};

/// A token.
#[derive(Clone, Debug)]
pub enum Token<'input> {
    /// `let`.
    Let,
    /// One of `=`, `..` and `>`.
    Mark,
    /// A name.
    Name(&'input str),
    /// A name before a parenthesis.
    Call(&'input str),
    /// A number.
    Int(u8),
    /// A `#` line, by its number.
    Directive(usize),
    /// A quotation mark.
    Quote,
    /// Text between them.
    Text(&'input str),
    /// The end, with the number of comments.
    End(usize),
}

lexer! {
    /// The sample lexer.
    pub struct Lexer<'input> -> Token<'input>;
    type Error = std::num::ParseIntError;
    type Data = usize;

    let name = r"[\p{L}_][\p{L}0-9_]*";

    r"[ \r\n()]+" => skip,
    "let" => Token::Let,
    '=' | ".." | '>' => Token::Mark,
    ">>" => |lex| {
        lex.less(1);
        Token::Mark
    },
    name / '(' => |lex| Token::Call(lex.text()),
    name => |lex| {
        // A lone underscore is no token.
        if lex.text() == "_" {
            return None;
        }
        Some(Token::Name(lex.text()))
    },
    r"[0-9]+" => |lex| Token::Int(lex.text().parse()?),
    ^r"#.*" => |lex| Token::Directive(lex.line_number()),
    '"' => Token::Quote then begin(Text),
    "/*" => |lex| *lex.data_mut() += 1 then push(Comment),
    eof => |lex| Token::End(*lex.data()),

    mode Text {
        r#"[^"]+"# => |lex| Token::Text(lex.text()),
        '"' => Token::Quote then begin(Initial),
    }
    mode Comment {
        "/*" => push(Comment),
        "*/" => pop,
        any => skip,
    }
}

/// The items of `input`, one a line.
#[must_use]
pub fn listing(input: &str) -> String {
    let mut lines = String::new();
    for item in Lexer::new(input) {
        let _ = match item {
            Ok((start, token, end)) => writeln!(lines, "{start}..{end} {token:?}"),
            Err(error) if error.kind == ErrorKind::Unmatched => writeln!(lines, "{error}"),
            Err(error) => writeln!(lines, "{:?} {}", error.span(), error.kind),
        };
    }
    lines
}
