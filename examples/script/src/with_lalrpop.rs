//! LALRPOP takes the lexer as it is.

use lalrpop_util::ParseError;

use crate::{Failure, Lexer, Statement};

lalrpop_util::lalrpop_mod!(grammar);

/// The lexer is only lent, so that it can say afterwards where an error is.
pub fn parse<'input>(lexer: &mut Lexer<'input>) -> Result<Vec<Statement<'input>>, Failure> {
    grammar::ProgramParser::new().parse(lexer).map_err(|error| match error {
        ParseError::User { error } => error.into(),
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            Failure::new(start..end, format!("expected {}, found `{token}`", expected.join(" or ")))
        }
        ParseError::UnrecognizedEof { location, expected } => {
            Failure::new(location..location, format!("expected {}", expected.join(" or ")))
        }
        ParseError::ExtraToken { token: (start, _, end) } => Failure::new(start..end, "expected the end"),
        ParseError::InvalidToken { .. } => unreachable!("only LALRPOP's own lexer gives this"),
    })
}
