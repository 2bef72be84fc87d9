//! The lexer that the README opens with, and what every generated lexer promises.

use lexgen::{Error, ErrorKind, lexer};

#[derive(Debug, PartialEq)]
pub enum Token<'input> {
    Let,
    Equals,
    Name(&'input str),
    Int(i64),
}

lexer! {
    pub struct Lexer<'input> -> Token<'input>;
    type Error = std::num::ParseIntError;

    let digit = r"[0-9]";

    r"\s+" => skip,
    "let" => Token::Let,
    '=' => Token::Equals,
    r"[\p{XID_Start}_]\p{XID_Continue}*" => |lex| Token::Name(lex.text()),
    digit+ => |lex| Token::Int(lex.text().parse()?),
    "/*" => push(Comment),

    mode Comment {
        "/*" => push(Comment),
        "*/" => pop,
        any => skip,
    }
}

const LINE: &str = "let π = 3 /* about /* that */ */";

#[test]
fn gives_start_token_and_end() {
    let tokens: Vec<_> = Lexer::new(LINE).collect::<Result<_, _>>().unwrap();
    assert_eq!(
        tokens,
        [(0, Token::Let, 3), (4, Token::Name("π"), 6), (7, Token::Equals, 8), (9, Token::Int(3), 10)]
    );
}

#[test]
fn long_input_gives_the_same_tokens_as_its_lines() {
    let input = LINE.repeat(3000);
    let expected = (0..3000).flat_map(|line| {
        Lexer::new(LINE)
            .flatten()
            .map(move |(start, token, end)| Ok((start + line * LINE.len(), token, end + line * LINE.len())))
    });
    assert!(Lexer::new(&input).eq(expected));
}

#[test]
fn goes_on_after_errors() {
    let items: Vec<_> = Lexer::new("99999999999999999999€x").collect();
    assert!(matches!(items[0], Err(Error { kind: ErrorKind::Action(_), start: 0, end: 20, .. })));
    assert_eq!(items[1..], [Err(Error::new(ErrorKind::Unmatched, 20..23)), Ok((23, Token::Name("x"), 24))]);
}

#[test]
fn is_fused_and_clones_without_its_tokens() {
    let input = LINE.repeat(100);
    let mut lexer = Lexer::new(&input);
    lexer.nth(41);
    assert!(lexer.clone().eq(&mut lexer));
    assert_eq!((lexer.next(), lexer.next()), (None, None));
}

#[test]
fn passes_over_a_byte_order_mark() {
    let mut lexer = Lexer::new("\u{feff}let");
    assert_eq!(lexer.next(), Some(Ok((3, Token::Let, 6))));
    assert_eq!(lexer.locate(3).unwrap().to_string(), "1:1");
}

#[test]
fn lends_tokens_from_a_reader() {
    let mut lexer = Lexer::from_reader(LINE.as_bytes());
    lexer.next_token();
    assert_eq!(lexer.next_token(), Some(Ok((4, Token::Name("π"), 6))));
}

#[test]
fn a_mode_set_between_chunks_holds_for_the_next_match() {
    let mut lexer = Lexer::chunks();
    assert_eq!(lexer.next_token(), None);
    lexer.begin(LexerMode::Comment);
    lexer.push("let = ");
    assert_eq!(lexer.next_token(), None);
    lexer.push_mode(LexerMode::Initial);
    lexer.push("=");
    assert_eq!(lexer.next_token(), Some(Ok((6, Token::Equals, 7))));
    assert!(lexer.pop_mode() && !lexer.pop_mode());
}
