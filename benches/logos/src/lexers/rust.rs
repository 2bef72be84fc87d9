// The rules of examples/rust. logos has no "not followed by", so a callback finds `1.`.

#[derive(Logos)]
#[logos(skip r"\p{Pattern_White_Space}+")]
#[logos(subpattern ident = r"[\p{XID_Start}_]\p{XID_Continue}*")]
#[logos(subpattern suffix = r"[A-Za-z_][A-Za-z0-9_]*")]
#[logos(subpattern digits = r"[0-9][0-9_]*")]
#[logos(subpattern exponent = r"[eE][+-]?[0-9_]*")]
#[logos(subpattern character = r"'([^'\\\n]|\\.[^'\n]*)'")]
#[logos(subpattern string = r#""([^"\\]|\\(?s:.))*""#)]
enum Token {
    #[regex(r"//[^\n]*", allow_greedy = true)] LineComment,
    #[token("/*", block_comment)] BlockComment,
    #[regex("(?&ident)")] Ident,
    #[regex("r#(?&ident)")] RawIdent,
    #[regex("'(r#)?(?&ident)")] Lifetime,
    #[regex("(?&digits)", after_digits, priority = 2)]
    #[regex("(?&digits)(?&suffix)", priority = 1)] Int,
    #[regex(r"(?&digits)(\.(?&digits)(?&exponent)?|(?&exponent))(?&suffix)?", priority = 3)] Float,
    #[regex("(?&character)(?&suffix)?", allow_greedy = true)] Char,
    #[regex("b(?&character)(?&suffix)?", allow_greedy = true)] Byte,
    #[regex("(?&string)(?&suffix)?")] Str,
    #[regex("b(?&string)(?&suffix)?")] ByteStr,
    #[regex("c(?&string)(?&suffix)?")] CStr,
    #[regex("r#*\"", raw_string)] RawStr,
    #[regex("br#*\"", raw_string)] RawByteStr,
    #[regex("cr#*\"", raw_string)] RawCStr,
    #[regex("#[\"#]")] GuardedStrPrefix,

    #[token(";")] Semi,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("@")] At,
    #[token("#")] Pound,
    #[token("~")] Tilde,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("$")] Dollar,
    #[token("=")] Eq,
    #[token("!")] Bang,
    #[token("<")] Lt,
    #[token(">")] Gt,
    #[token("-")] Minus,
    #[token("&")] And,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("^")] Caret,
    #[token("%")] Percent,
    #[token("|")] Or,
}

/// Extends the token from a `/*` to the `*/` that balances it, and says whether there is one.
fn block_comment(lex: &mut logos::Lexer<Token>) -> bool {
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

fn after_digits(lex: &mut logos::Lexer<Token>) -> Token {
    match lex.remainder().strip_prefix('.') {
        Some(rest) if !rest.starts_with(|c: char| c == '.' || c == '_' || c.is_alphabetic()) => {
            lex.bump(1);
            Token::Float
        }
        _ => Token::Int,
    }
}

fn raw_string(lex: &mut logos::Lexer<Token>) -> bool {
    let hashes: &str = lex.slice().trim_matches(|c| c != '#');
    while let Some(quote) = lex.remainder().find('"') {
        lex.bump(quote + 1);
        if let Some(mut rest) = lex.remainder().strip_prefix(hashes) {
            if rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
                rest = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
            }
            lex.bump(lex.remainder().len() - rest.len());
            return true;
        }
    }
    lex.bump(lex.remainder().len());
    false
}

pub const SUM: consumer::Entrant = entrant!(consumer::Sum);
