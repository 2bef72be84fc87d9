//! The benchmark's lexers in lexgen. The examples are compiled in, so that a lexer and its loop share a crate.

#[path = "../../../examples/c/src/lib.rs"]
pub mod c;
#[path = "../../../examples/json/src/lib.rs"]
pub mod json;
#[path = "../../../examples/rust/src/lib.rs"]
mod rust;

mod c_text;
mod statements;
mod templates;
mod words;

use c::Token;
use consumer::{Entrant, Sum};

/// An entrant that runs the consumer over the iterator that `$new` makes from a text.
macro_rules! entrant {
    ($Consumer:ty, $new:expr) => {
        consumer::entrant!($Consumer, |text, consumer| {
            for item in $new(text) {
                match item {
                    Ok((start, token, end)) => consumer.token(start, token, end),
                    Err(error) => consumer.error(error.start, error.end),
                }
            }
        })
    };
}
use entrant;

consumer::define_branching!();

pub const C: Entrant = entrant!(Sum, c::Lexer::new);
pub const C_BRANCHING: Entrant = entrant!(Branching, c::Lexer::new);
pub const C_READER: Entrant = entrant!(Sum, c_reader);
pub const C_TEXT: Entrant = c_text::SUM;
pub const JSON: Entrant = entrant!(Sum, json::Lexer::new);
pub const RUST: Entrant = entrant!(Sum, rust::Lexer::new);
pub const STATEMENTS: Entrant = statements::SUM;
pub const TEMPLATES_BY_CODE: Entrant = entrant!(Sum, templates::ByCode::new);
pub const TEMPLATES_COMPUTED: Entrant = entrant!(Sum, templates::Computed::new);
pub const TEMPLATES_DECLARED: Entrant = entrant!(Sum, templates::Declared::new);
pub const WORDS: Entrant = entrant!(Sum, words::Lexer::new);

fn c_reader(text: &str) -> lexgen::Reader<c::LexerRules, &[u8]> {
    c::Lexer::from_reader(text.as_bytes())
}
