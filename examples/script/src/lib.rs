//! A small language with string interpolation and include files; `demo/main.script` shows all of it.
//!
//! One lexer feeds three parsers, which build the same tree. A real program would keep one of them.

mod failure;
mod interpreter;
mod lexer;
mod syntax;
pub mod with_chumsky;
pub mod with_lalrpop;
pub mod with_winnow;

use std::path::Path;

pub use failure::Failure;
pub use lexer::Lexer;
pub use syntax::Statement;

/// The `parse` of one of the `with_` modules.
pub type Parse = for<'input> fn(&mut Lexer<'input>) -> Result<Vec<Statement<'input>>, Failure>;

/// Runs `source`, which came from `path`. Gives what it prints, or its first error, drawn.
pub fn run(path: &Path, source: &str, parse: Parse) -> Result<String, String> {
    let mut lexer: Lexer<'_> = Lexer::with_data(source, path.to_owned());
    let outcome = parse(&mut lexer).and_then(|program| interpreter::interpret(&program));
    outcome.map_err(|failure| failure.draw(&lexer, source))
}
