/* A byte lexer among names of the user's that are also the prelude's. Its types are private. */
%option name="Clash" token="Token" error="Error" data="Vec"
%{
struct Result;
struct Option;
struct Box;
const _: (Result, Option, Box) = (Result, Option, Box);

#[derive(Debug)]
struct Error;

/// The lengths of the matches so far.
#[derive(Default)]
struct Vec(usize);

#[derive(Debug)]
enum Token {
    Some,
    None,
    Ok,
}

use Token::{None, Ok, Some};

#define YY_USER_ACTION if yyleng > 3 { return if yyleng < 5 { None } else { Ok }; } yyextra.0 += yyleng;
%}
%x Inner type
%%
s+       return Some;
ab       { lex.emit(Ok); REJECT; }
!        { return core::result::Result::Err(Error)?; }
"("      BEGIN(Inner);
<Inner>")"  BEGIN(type);
<type>.  { if yytext == b"." { return Ok.or_else::<u8, u8>(); } BEGIN(INITIAL); }
[ab\n]
%%
impl Token {
    fn or_else<A, B>(self) -> Token {
        if size_of::<A>() == size_of::<B>() {
            self
        } else {
            Some
        }
    }
}

/// The items of `input`, and its data.
pub(crate) fn clashing(input: &[u8]) -> String {
    let mut lexer = Clash::new(input);
    let items = lexer.by_ref().map(|item| item.map(|item| item.1).ok());
    let items = items.collect::<std::vec::Vec<_>>();
    format!("{items:?} {}", lexer.data().0)
}
