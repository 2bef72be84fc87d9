//! A small language with Unicode names, parsed integers and nested comments.

enum Token<'input> {
    Let,
    Equals,
    Name(&'input str),
    Int(i64),
}

lexgen::lexer! {
    struct Lexer<'input> -> Token<'input>;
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

consumer::define_payloads! {
    Token::Name(text) => consumer::place(text),
    Token::Int(value) => value.cast_unsigned(),
}

pub const SUM: consumer::Entrant = super::entrant!(Payloads, Lexer::new);
