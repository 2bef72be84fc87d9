// The rules of examples/json, for re2rust.

/*!include:re2c "settings.re" */

enum Token {
    OpenBrace, CloseBrace, OpenBracket, CloseBracket, Colon, Comma, True, False, Null, Number, String, Error
    = 255,
}

/// The next token and its start. `input[limit]` is a NUL, and `cursor` is not past it.
#[inline(always)]
fn next(input: &[u8], limit: usize, cursor: &mut usize) -> Option<(usize, Token)> {
    let mut marker: usize = 0;
    'token: loop {
        let start: usize = *cursor;
        /*!re2c
        [ \t\r\n]+        { continue 'token; }
        "{"               { return Some((start, Token::OpenBrace)); }
        "}"               { return Some((start, Token::CloseBrace)); }
        "["               { return Some((start, Token::OpenBracket)); }
        "]"               { return Some((start, Token::CloseBracket)); }
        ":"               { return Some((start, Token::Colon)); }
        ","               { return Some((start, Token::Comma)); }
        "true"            { return Some((start, Token::True)); }
        "false"           { return Some((start, Token::False)); }
        "null"            { return Some((start, Token::Null)); }
        "-"?("0"|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)? { return Some((start, Token::Number)); }
        ["]([^"\\\x00-\x1F]|"\\"(["\\/bfnrt]|"u"[0-9a-fA-F]{4}))*["] { return Some((start, Token::String)); }
        [\x00-\xFF][\x80-\xBF]* { return Some((start, Token::Error)); }
        $                 { return None; }
        */
    }
}
