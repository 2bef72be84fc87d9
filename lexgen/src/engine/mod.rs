//! The engine: it takes a lexer's tables as data, and runs them.
//!
//! From the outside in: a `scanner` or `stream` is the iterator, and runs actions, which see a
//! `lex`. The `cursor` knows the input and the mode. It takes matches from the `gears` (`batch`
//! and `lane`, over the `folded` table) and falls back on `step`, which can do everything.

// Offsets are narrowed to the width of a list only where the block size bounds them, and the
// hand-out path must be inlined into the user's loop.
#![allow(clippy::cast_possible_truncation, clippy::inline_always)]

mod batch;
mod buffer;
mod context;
mod cursor;
mod error;
mod folded;
mod gears;
mod input;
mod lane;
mod lex;
mod location;
mod memo;
mod modes;
mod rules;
mod scanner;
mod step;
mod stream;
mod tables;
mod value;
mod window;

#[cfg(feature = "std")]
pub use self::error::IoError;
pub use self::error::{Error, ErrorKind};
pub use self::input::{Input, Piece};
pub use self::lex::Lex;
pub use self::location::{Lines, Location};
pub use self::stream::{Chunks, Reader};

/// What a lexer yields: the start of a token, the token and its end, or an error.
pub type Item<T, E = core::convert::Infallible> = Result<(usize, T, usize), Error<E>>;

/// What generated code needs. It changes with every version.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;

    pub use super::batch::Width;
    pub use super::rules::{Outcome, OwnsItems, Rejects, Rules};
    pub use super::scanner::Scanner;
    #[cfg(feature = "std")]
    pub use super::stream::run_filter;
    pub use super::stream::{Read, chunks, reader};
    pub use super::tables::{Aligned, Tables, Tuning};
    pub use super::value::{ActionValue, OtherValue, TokenResult, Value};
}
