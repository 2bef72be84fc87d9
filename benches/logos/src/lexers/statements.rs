// The rules of src/lexers/statements.rs. A callback is logos's quickest way over a nested comment.

#[derive(Logos)]
#[logos(skip r"\s+")]
#[logos(skip(r"/\*", |lex| block_comment(lex).then_some(()).ok_or(())))]
enum Token<'input> {
    #[token("let")] Let,
    #[token("=")] Equals,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Name(&'input str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())] Int(i64),
}

/// Extends the token from a `/*` to the `*/` that balances it, and says whether there is one.
fn block_comment<'input>(lex: &mut logos::Lexer<'input, Token<'input>>) -> bool {
    let rest: &[u8] = lex.remainder().as_bytes();
    let (mut depth, mut length): (usize, usize) = (1, 0);
    while depth > 0 && length < rest.len() {
        (depth, length) = match rest[length..] {
            [b'/', b'*', ..] => (depth + 1, length + 2),
            [b'*', b'/', ..] => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    lex.bump(length);
    depth == 0
}

consumer::define_payloads! {
    Token::Name(text) => consumer::place(text),
    Token::Int(value) => value.cast_unsigned(),
}

pub const SUM: consumer::Entrant = entrant!(Payloads);
