//! JSON of any size, as events. It holds one token and the open brackets, and both have a limit.

mod lexer;

use std::io::Read;

pub use lexer::Container;
use lexer::{Lexer, Token};

const LONGEST_TOKEN: usize = 1 << 20;
const DEEPEST: usize = 127;

/// A step through a document. Its text lasts until the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    Open(Container),
    Close,
    Key(&'a str),
    String(&'a str),
    /// A number, `true`, `false` or `null`, as it is written.
    Literal(&'a str),
}

/// What may come next.
#[derive(Clone, Copy)]
enum State {
    Value,
    FirstItem,
    Key,
    FirstKey,
    Colon,
    AfterValue,
}

/// Reads one document, and hands `visit` each event as soon as it is certain.
///
/// # Errors
/// The first mistake or failure to read, as `LINE:COLUMN: message`.
pub fn parse(input: impl Read, mut visit: impl FnMut(Event<'_>)) -> Result<(), String> {
    let mut lexer = Lexer::from_reader(input).max_token_length(LONGEST_TOKEN);
    let mut open: Vec<Container> = Vec::new();
    let mut state: State = State::Value;
    let (offset, message): (usize, String) = loop {
        match lexer.next_token() {
            None => return Ok(()),
            Some(Err(error)) => break (error.start, error.kind.to_string()),
            Some(Ok((start, token, _))) => match step(state, &token, &mut open, &mut visit) {
                Ok(next) => state = next,
                Err(message) => break (start, message.to_owned()),
            },
        }
    };
    let place: lexgen::Location = lexer.locate(offset).expect("the last item is still in the buffer");
    Err(format!("{place}: {message}"))
}

/// The grammar.
fn step(
    state: State,
    token: &Token<'_>,
    open: &mut Vec<Container>,
    visit: &mut impl FnMut(Event<'_>),
) -> Result<State, &'static str> {
    use Container::{Array, Object};
    use State::{AfterValue, Colon, FirstItem, FirstKey, Key, Value};

    let (event, next): (Event<'_>, State) = match (state, token, open.last()) {
        (Value | FirstItem, Token::Literal(text), _) => (Event::Literal(text), AfterValue),
        (Value | FirstItem, Token::String(text), _) => (Event::String(text), AfterValue),
        (Value | FirstItem, Token::Open(_), _) if open.len() == DEEPEST => return Err("nested too deeply"),
        (Value | FirstItem, &Token::Open(container), _) => {
            open.push(container);
            (Event::Open(container), if container == Array { FirstItem } else { FirstKey })
        }
        (FirstItem | FirstKey | AfterValue, Token::Close(closed), Some(opened)) if closed == opened => {
            open.pop();
            (Event::Close, AfterValue)
        }
        (Key | FirstKey, Token::String(text), _) => (Event::Key(text), Colon),
        (Colon, Token::Colon, _) | (AfterValue, Token::Comma, Some(Array)) => return Ok(Value),
        (AfterValue, Token::Comma, Some(Object)) => return Ok(Key),
        (AfterValue, Token::End, None) => return Ok(AfterValue),
        (Value | FirstItem, ..) => return Err("expected a value"),
        (Key | FirstKey, ..) => return Err("expected a key"),
        (Colon, ..) => return Err("expected `:`"),
        (AfterValue, _, Some(Array)) => return Err("expected `,` or `]`"),
        (AfterValue, _, Some(Object)) => return Err("expected `,` or `}`"),
        (AfterValue, _, None) => return Err("expected the end of the input"),
    };
    visit(event);
    Ok(next)
}
