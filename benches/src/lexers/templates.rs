//! Strings that hold code in braces, as in `"https://{Region}.example"`. Every quote changes the mode.

use consumer::TemplateToken as Token;

lexgen::lexer! {
    /// The generator cannot see these changes of mode.
    pub struct ByCode -> Token;

    r"[ \t\r\n]+" => skip,
    '"' => |lex| { lex.begin(ByCodeMode::Text); Token::Quote },
    '{' => |lex| { lex.push(ByCodeMode::Initial); Token::Open },
    '}' => |lex| { lex.pop(); Token::Close },
    r"[A-Za-z0-9_]+" => Token::Word,
    any => Token::Other,

    mode Text {
        '"' => |lex| { lex.begin(ByCodeMode::Initial); Token::Quote },
        '{' => |lex| { lex.push(ByCodeMode::Initial); Token::Open },
        r#"([^"\\{]|\\.)+"# => Token::Characters,
    }
}

lexgen::lexer! {
    /// It can plan for these.
    pub struct Declared -> Token;

    r"[ \t\r\n]+" => skip,
    '"' => Token::Quote then begin(Text),
    '{' => Token::Open then push(Initial),
    '}' => Token::Close then pop,
    r"[A-Za-z0-9_]+" => Token::Word,
    any => Token::Other,

    mode Text {
        '"' => Token::Quote then begin(Initial),
        '{' => Token::Open then push(Initial),
        r#"([^"\\{]|\\.)+"# => Token::Characters,
    }
}
