//! rustc's lexer, with its kinds numbered as those of examples/rust are.

use consumer::{ERROR, Entrant, Sum};
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, tokenize};

pub const SUM: Entrant = consumer::entrant!(Sum, |text, consumer| {
    let mut start: usize = 0;
    for token in tokenize(text, FrontmatterAllowed::No) {
        let end: usize = start + token.len as usize;
        if token.kind != TokenKind::Whitespace {
            consumer.add(start, kind(token.kind), end);
        }
        start = end;
    }
});

#[rustfmt::skip]
enum Kind {
    LineComment, BlockComment, Ident, RawIdent, Lifetime, Int, Float, Char, Byte, Str, ByteStr, CStr,
    RawStr, RawByteStr, RawCStr, GuardedStrPrefix, Semi, Comma, Dot, OpenParen, CloseParen, OpenBrace,
    CloseBrace, OpenBracket, CloseBracket, At, Pound, Tilde, Question, Colon, Dollar, Eq, Bang, Lt, Gt,
    Minus, And, Plus, Star, Slash, Caret, Percent, Or,
}

#[inline(always)]
fn kind(kind: TokenKind) -> u64 {
    let kind: Kind = match kind {
        TokenKind::LineComment { .. } => Kind::LineComment,
        TokenKind::BlockComment { terminated: true, .. } => Kind::BlockComment,
        // A name just before a quote or a hash is set apart so that the parser can refuse it from edition 2021 on.
        TokenKind::Ident | TokenKind::UnknownPrefix => Kind::Ident,
        TokenKind::RawIdent => Kind::RawIdent,
        TokenKind::Lifetime { .. } | TokenKind::RawLifetime | TokenKind::UnknownPrefixLifetime => {
            Kind::Lifetime
        }
        TokenKind::Literal { kind, .. } => match kind {
            LiteralKind::Int { .. } => Kind::Int,
            LiteralKind::Float { .. } => Kind::Float,
            LiteralKind::Char { .. } => Kind::Char,
            LiteralKind::Byte { .. } => Kind::Byte,
            LiteralKind::Str { .. } => Kind::Str,
            LiteralKind::ByteStr { .. } => Kind::ByteStr,
            LiteralKind::CStr { .. } => Kind::CStr,
            LiteralKind::RawStr { .. } => Kind::RawStr,
            LiteralKind::RawByteStr { .. } => Kind::RawByteStr,
            LiteralKind::RawCStr { .. } => Kind::RawCStr,
        },
        TokenKind::GuardedStrPrefix => Kind::GuardedStrPrefix,
        TokenKind::Semi => Kind::Semi,
        TokenKind::Comma => Kind::Comma,
        TokenKind::Dot => Kind::Dot,
        TokenKind::OpenParen => Kind::OpenParen,
        TokenKind::CloseParen => Kind::CloseParen,
        TokenKind::OpenBrace => Kind::OpenBrace,
        TokenKind::CloseBrace => Kind::CloseBrace,
        TokenKind::OpenBracket => Kind::OpenBracket,
        TokenKind::CloseBracket => Kind::CloseBracket,
        TokenKind::At => Kind::At,
        TokenKind::Pound => Kind::Pound,
        TokenKind::Tilde => Kind::Tilde,
        TokenKind::Question => Kind::Question,
        TokenKind::Colon => Kind::Colon,
        TokenKind::Dollar => Kind::Dollar,
        TokenKind::Eq => Kind::Eq,
        TokenKind::Bang => Kind::Bang,
        TokenKind::Lt => Kind::Lt,
        TokenKind::Gt => Kind::Gt,
        TokenKind::Minus => Kind::Minus,
        TokenKind::And => Kind::And,
        TokenKind::Plus => Kind::Plus,
        TokenKind::Star => Kind::Star,
        TokenKind::Slash => Kind::Slash,
        TokenKind::Caret => Kind::Caret,
        TokenKind::Percent => Kind::Percent,
        TokenKind::Or => Kind::Or,
        _ => return ERROR,
    };
    kind as u64
}
