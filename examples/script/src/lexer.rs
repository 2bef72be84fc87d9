//! The one lexer. A string is a mode, and the code inside its `${…}` is the first mode again. An
//! `include` never reaches the parser, which sees the other file's tokens in its place.

use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'input> {
    Let,
    Print,
    Name(&'input str),
    Number(i64),
    Mark(char),
    StringStart,
    Text(&'input str),
    CodeStart,
    CodeEnd,
    StringEnd,
}

lexgen::lexer! {
    /// Its data is the path of the outermost file.
    pub struct Lexer<'input> -> Token<'input>;
    type Error = String;
    type Data = PathBuf;

    r"\s+" | r"#.*" => skip,
    "include" r"[ \t]*" r#""[^"\n]*";"# => |lex| include(lex)?,
    "include" => Err("expected `include \"FILE\";`".to_owned()),
    "let" => Token::Let,
    "print" => Token::Print,
    r"[\p{XID_Start}_]\p{XID_Continue}*" => |lex| Token::Name(lex.text()),
    r"[0-9]+" => |lex| Token::Number(lex.text().parse().map_err(|_| "this number is too large")?),
    r"[=+*;]" => |lex| Token::Mark(lex.text().as_bytes()[0].into()),
    '(' => |lex| opening(lex, Token::Mark('('))? then push(Initial),
    ')' => Token::Mark(')') then pop,
    '"' => Token::StringStart then push(String),
    '}' => Token::CodeEnd then pop,

    mode String {
        r#"[^"\\$\r\n]+"# | '$' => |lex| Token::Text(lex.text()),
        r"\\n" => Token::Text("\n"),
        r#"\\["\\$]"# => |lex| Token::Text(&lex.text()[1..]),
        r"\\.?" => Err("there is no such escape".to_owned()),
        "${" => |lex| opening(lex, Token::CodeStart)? then push(Initial),
        '"' => Token::StringEnd then pop,
        r"[\r\n]" => Err("the line ends inside a string".to_owned()) then pop,
        eof => Err("the file ends inside a string".to_owned()) then pop,
    }
}

/// Every bracket pushes a mode, so one limit here keeps all that recurses on the tree within its stack.
fn opening<'input>(
    lex: &lexgen::Lex<'_, 'input, LexerRules>,
    token: Token<'input>,
) -> Result<Token<'input>, String> {
    if lex.mode_depth() < 50 { Ok(token) } else { Err("brackets are nested too deeply".to_owned()) }
}

/// Goes on in the file between the quotes, which is looked for beside the one that names it.
///
/// Tokens borrow their text, so the file is kept until the process ends. A program that runs for
/// long would push a `&str` from a cache of its own.
fn include(lex: &mut lexgen::Lex<'_, '_, LexerRules>) -> Result<(), String> {
    let current: &Path =
        lex.pushed_input(lex.location().input).map_or(lex.data(), |(name, _)| Path::new(name));
    let path: PathBuf = current.with_file_name(lex.text().split('"').nth(1).unwrap_or_default());
    let name: String = path.display().to_string();
    let text: String =
        std::fs::read_to_string(&path).map_err(|error| format!("cannot read {name}: {error}"))?;
    lex.push_input(name, text);
    Ok(())
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Let => f.write_str("let"),
            Token::Print => f.write_str("print"),
            Token::Name(text) | Token::Text(text) => f.write_str(text),
            Token::Number(number) => number.fmt(f),
            Token::Mark(mark) => mark.fmt(f),
            Token::StringStart | Token::StringEnd => f.write_str("\""),
            Token::CodeStart => f.write_str("${"),
            Token::CodeEnd => f.write_str("}"),
        }
    }
}
