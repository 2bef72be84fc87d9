//! Strings that hold code in braces, as in `"https://{Region}.example"`. Every quote changes the mode.

use consumer::TemplateToken as Token;

lexgen::lexer! {
    /// The closures name their modes, so the generator can guess them.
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
    /// The changes are declared.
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

lexgen::lexer! {
    /// The generator cannot tell which mode comes next.
    pub struct Computed -> Token;

    r"[ \t\r\n]+" => skip,
    '"' => |lex| { lex.begin(other(lex.mode())); Token::Quote },
    '{' => |lex| { lex.push(lex.mode()); Token::Open },
    '}' => |lex| { lex.pop(); Token::Close },
    r"[A-Za-z0-9_]+" => Token::Word,
    any => Token::Other,

    mode Text {
        '"' => |lex| { lex.begin(other(lex.mode())); Token::Quote },
        '{' => |lex| { lex.push(other(lex.mode())); Token::Open },
        r#"([^"\\{]|\\.)+"# => Token::Characters,
    }
}

fn other(mode: ComputedMode) -> ComputedMode {
    if mode == ComputedMode::Text { ComputedMode::Initial } else { ComputedMode::Text }
}
