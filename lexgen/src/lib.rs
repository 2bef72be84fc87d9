//! A lexer generator: regex rules in, a fast table-driven lexer out.
//!
//! ```
//! #[derive(Debug, PartialEq)]
//! enum Token<'input> { Plus, Name(&'input str) }
//!
//! lexgen::lexer! {
//!     struct Lexer<'input> -> Token<'input>;
//!
//!     r"\s+" => skip,
//!     '+' => Token::Plus,
//!     r"\p{L}+" => |lex| Token::Name(lex.text()),
//! }
//!
//! let mut lexer = Lexer::new("π + r");
//! assert_eq!(lexer.next(), Some(Ok((0, Token::Name("π"), 2))));
//! assert_eq!(lexer.next(), Some(Ok((3, Token::Plus, 4))));
//! ```
//!
//! This crate is what a program links: the engine, and the types that lexers share. Actions
//! work through [`Lex`]; [`Reader`] and [`Chunks`] lex streams. The manual is in the
//! repository's `docs` folder.
//!
//! Without the `std` feature it needs only `core` and `alloc`.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod engine;
mod source;

pub use engine::*;
#[doc(hidden)]
pub use source::__ENGINE_SOURCE;

/// Defines a lexer. The crate's front page has an example, and `docs/macro.md` the reference.
#[cfg(feature = "macro")]
pub use lexgen_macro::lexer;

/// Takes in a lexer that `lexgen_core::build` made in build.rs.
///
/// The argument is the path of the `.l` file below the folder that was processed, without the
/// extension: `include_lexer!("scanner")` for `src/scanner.l`.
#[macro_export]
macro_rules! include_lexer {
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
