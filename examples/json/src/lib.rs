//! A lexer for JSON, as RFC 8259 defines it.

/// The kind of a token. Its text is `&source[start..end]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
    True,
    False,
    Null,
    Number,
    String,
}

lexgen::lexer! {
    pub struct Lexer -> Token;

    let unescaped = r#"[^"\\\x00-\x1F]"#;
    let escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#;

    r"[ \t\r\n]+" => skip,
    '{' => Token::OpenBrace,
    '}' => Token::CloseBrace,
    '[' => Token::OpenBracket,
    ']' => Token::CloseBracket,
    ':' => Token::Colon,
    ',' => Token::Comma,
    "true" => Token::True,
    "false" => Token::False,
    "null" => Token::Null,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => Token::Number,
    '"' (unescaped | escape)* '"' => Token::String,
}
