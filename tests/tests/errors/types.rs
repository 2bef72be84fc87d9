enum Token {
    Word,
    Int(i64),
}

lexgen::lexer! {
    struct Lexer -> Token;
    'a' => "word",
    'c' => |lex| Token::Int(lex.text()),
    'd' => |lex| {
        lex.less(1);
        lex.text().len()
    },
}

fn main() {}
