/* The same lexer as sample.rs. */
%option unicode token="Token<'input>" error="std::num::ParseIntError" data="usize"
%{
use std::fmt::Write as _;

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
%}
NAME  [\p{L}_][\p{L}0-9_]*
%x TEXT COMMENT
%%
[ \r\n()]+
let           return Token::Let;
"="           |
".."          |
">"           { return Token::Mark; }
">>"          { yyless(1); return Token::Mark }
{NAME}/"("    { return Token::Call(yytext); } // a comment after the action
{NAME}        {
                  // A lone underscore is no token.
                  if yytext != "_" {
                      return Token::Name(yytext);
                  }
              }
[0-9]+        match yytext.parse::<u8>() {
                  Ok(value) => return Token::Int(std::convert::identity::<u8,>(value)),
                  Err(error) => return Err(error),
              }
^#.*          { return Token::Directive(yylineno); }
\"            { BEGIN(TEXT); return Token::Quote; }
"/*"          { yyextra += 1; yy_push_state(COMMENT); }
<INITIAL><<EOF>>  { return Token::End(yyextra); }

<TEXT>[^"]+   { if YY_START == TEXT { return Token::Text(yytext) } }
<TEXT>\"      { BEGIN INITIAL; return Token::Quote; }
<COMMENT>{
    "/*"      { yy_push_state(COMMENT); }
    "*/"      { yy_pop_state(); }
    .|\n
}
%%
/// The items of `input`, one a line.
#[must_use]
pub fn listing(input: &str) -> String {
    let mut lines = String::new();
    for item in Lexer::new(input) {
        let _ = match item {
            Ok((start, token, end)) => writeln!(lines, "{start}..{end} {token:?}"),
            Err(error) if error.kind == lexgen::ErrorKind::Unmatched => writeln!(lines, "{error}"),
            Err(error) => writeln!(lines, "{:?} {}", error.span(), error.kind),
        };
    }
    lines
}
