//! A lexer for Rust that cuts source as rustc's does: a keyword is an identifier, each mark of
//! punctuation is a token, and so is each comment. Blanks are skipped.
//!
//! A literal's suffix must be ASCII here, and a shebang line is the caller's to remove.

use std::fmt;

use lexgen::Lex;

/// The kind of a token. Its text is `&source[start..end]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    LineComment,
    BlockComment,
    Ident,
    RawIdent,
    Lifetime,
    Int,
    Float,
    Char,
    Byte,
    Str,
    ByteStr,
    CStr,
    RawStr,
    RawByteStr,
    RawCStr,
    /// `#"` or `##`, which edition 2024 reserves.
    GuardedStrPrefix,

    Semi,
    Comma,
    Dot,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    At,
    Pound,
    Tilde,
    Question,
    Colon,
    Dollar,
    Eq,
    Bang,
    Lt,
    Gt,
    Minus,
    And,
    Plus,
    Star,
    Slash,
    Caret,
    Percent,
    Or,
}

/// What the input ended in the middle of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unterminated {
    Comment,
    RawString,
}

impl fmt::Display for Unterminated {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Unterminated::Comment => "unterminated block comment",
            Unterminated::RawString => "unterminated raw string",
        })
    }
}

lexgen::lexer! {
    pub struct Lexer -> Token;
    type Error = Unterminated;

    let ident = r"[\p{XID_Start}_]\p{XID_Continue}*";
    let suffix = r"[A-Za-z_][A-Za-z0-9_]*";
    let digits = r"[0-9][0-9_]*";
    let exponent = r"[eE][+-]?[0-9_]*";
    let character = r"'([^'\\\n]|\\.[^'\n]*)'";
    let string = r#""([^"\\]|\\(?s:.))*""#;

    r"\p{Pattern_White_Space}+" => skip,
    r"//[^\n]*" => Token::LineComment,
    "/*" => |lex| block_comment(lex).map(|()| Token::BlockComment)?,

    ident => Token::Ident,
    "r#" ident => Token::RawIdent,
    '\'' "r#"? ident => Token::Lifetime,

    digits ('.' digits exponent? | exponent) suffix? => Token::Float,
    // `1.` is a number, but `1..2` and `1.max(2)` start with an integer.
    digits '.' /! r"[._\p{XID_Start}]" => Token::Float,
    // The `xFF` of `0xFF` has the form of a suffix.
    digits suffix? => Token::Int,

    character suffix? => Token::Char,
    'b' character suffix? => Token::Byte,
    string suffix? => Token::Str,
    'b' string suffix? => Token::ByteStr,
    'c' string suffix? => Token::CStr,
    'r' '#'* '"' => |lex| raw_string(lex).map(|()| Token::RawStr)?,
    "br" '#'* '"' => |lex| raw_string(lex).map(|()| Token::RawByteStr)?,
    "cr" '#'* '"' => |lex| raw_string(lex).map(|()| Token::RawCStr)?,
    "#\"" | "##" => Token::GuardedStrPrefix,

    ';' => Token::Semi,
    ',' => Token::Comma,
    '.' => Token::Dot,
    '(' => Token::OpenParen,
    ')' => Token::CloseParen,
    '{' => Token::OpenBrace,
    '}' => Token::CloseBrace,
    '[' => Token::OpenBracket,
    ']' => Token::CloseBracket,
    '@' => Token::At,
    '#' => Token::Pound,
    '~' => Token::Tilde,
    '?' => Token::Question,
    ':' => Token::Colon,
    '$' => Token::Dollar,
    '=' => Token::Eq,
    '!' => Token::Bang,
    '<' => Token::Lt,
    '>' => Token::Gt,
    '-' => Token::Minus,
    '&' => Token::And,
    '+' => Token::Plus,
    '*' => Token::Star,
    '/' => Token::Slash,
    '^' => Token::Caret,
    '%' => Token::Percent,
    '|' => Token::Or,
}

/// Extends the token from a `/*` to the `*/` that balances it.
fn block_comment(lex: &mut Lex<'_, '_, LexerRules>) -> Result<(), Unterminated> {
    let mut depth: usize = 1;
    while depth > 0 {
        lex.bump_while(|c| c != '/' && c != '*');
        match lex.lookahead(2) {
            "" => return Err(Unterminated::Comment),
            "/*" => depth += 1,
            "*/" => depth -= 1,
            _ => {
                lex.bump(1);
                continue;
            }
        }
        lex.bump(2);
    }
    Ok(())
}

/// Extends the token from an opening such as `r##"` to a quote with as many hashes, and its suffix.
fn raw_string(lex: &mut Lex<'_, '_, LexerRules>) -> Result<(), Unterminated> {
    let hashes: &str = lex.text().trim_matches(|c| c != '#');
    while lex.bump_until('"') {
        if lex.lookahead(hashes.len()) == hashes {
            lex.bump(hashes.len());
            if lex.peek().is_some_and(|c| c.is_ascii_alphabetic() || c == '_') {
                lex.bump_while(|c| c.is_ascii_alphanumeric() || c == '_');
            }
            return Ok(());
        }
    }
    Err(Unterminated::RawString)
}
