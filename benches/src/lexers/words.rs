//! Words in any script.

pub enum Token {
    Word,
    Number,
    Other,
}

lexgen::lexer! {
    pub struct Lexer -> Token;

    r"\s+" => skip,
    r"\p{L}[\p{L}\p{M}]*" => Token::Word,
    r"\p{N}+" => Token::Number,
    any => Token::Other,
}
