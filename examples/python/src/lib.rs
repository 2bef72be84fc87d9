//! Python's tokens. The rules are in `python.l`; here are its types, and the stack of indentation.

use std::fmt;

lexgen::include_lexer!("python");

/// The kinds of token, named as in Python's `token` module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Number,
    String,
    Op,
    Comment,
    /// The end of a statement's line.
    Newline,
    /// Any other line end.
    Nl,
    Indent,
    Dedent,
    EndMarker,
}

/// What can be wrong, besides a character that starts no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    UnclosedString,
    UnfinishedStatement,
    UnevenDedent,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Mistake::UnclosedString => "this string has no end",
            Mistake::UnfinishedStatement => "the file ends inside a statement",
            Mistake::UnevenDedent => "no outer block has this indentation",
        })
    }
}

/// The indentation of each open block, from the outermost.
#[derive(Clone, Debug, Default)]
pub struct Blocks(Vec<usize>);

impl Blocks {
    fn innermost(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }
}

/// Opens or closes blocks, to suit the blanks that have just been matched.
fn indent(lex: &mut lexgen::Lex<'_, '_, LexerRules>) -> Result<(), Mistake> {
    let width: usize = lex.text().bytes().fold(0, |width, blank| match blank {
        b' ' => width + 1,
        b'\t' => width / 8 * 8 + 8,
        _ => 0,
    });
    if width > lex.data().innermost() {
        lex.data_mut().0.push(width);
        lex.emit(Token::Indent);
    }
    let end: usize = lex.span().end;
    while width < lex.data().innermost() {
        lex.data_mut().0.pop();
        lex.emit_at(end..end, Token::Dedent);
    }
    if width == lex.data().innermost() { Ok(()) } else { Err(Mistake::UnevenDedent) }
}
