//! `words`: listing a language, or counting it.

use std::io::Write as _;

use lexgen_core::language::{Language, Words};

use super::operands::{Notation, One};
use super::{Output, refusal};
use crate::outcome::{Answer, Outcome};

const DEFAULT_NUMBER: usize = 20;
const DEFAULT_LENGTH_TO_COUNT: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    operand: One,
    /// List at most N words [default: 20, or all with --max-length]
    #[arg(short, long, value_name = "N", conflicts_with = "count")]
    number: Option<usize>,
    /// Leave out the words that are longer than N [default with --count: 10]
    #[arg(short = 'l', long, value_name = "N")]
    max_length: Option<usize>,
    /// Print each length, and how many words have it
    #[arg(short, long)]
    count: bool,
}

pub fn run(arguments: &Arguments, notation: &Notation, out: &mut Output) -> Outcome {
    let language: Language = notation.language(&arguments.operand.regex)?;
    if arguments.count {
        let longest: usize = arguments.max_length.unwrap_or(DEFAULT_LENGTH_TO_COUNT);
        for (length, count) in language.count_words(longest).map_err(refusal)?.iter().enumerate() {
            writeln!(out, "{length:<0$}  {count}", longest.to_string().len())?;
        }
        return Ok(Answer::Yes);
    }
    let is_bounded: bool = arguments.number.is_some() || arguments.max_length.is_some();
    let number: usize = arguments.number.unwrap_or(if is_bounded { usize::MAX } else { DEFAULT_NUMBER });
    let mut words: Words = language.words(arguments.max_length.unwrap_or(usize::MAX)).map_err(refusal)?;
    for word in words.by_ref().take(number) {
        writeln!(out, "{}", notation.listed(&word.map_err(refusal)?))?;
    }
    if !is_bounded && words.next().is_some() {
        out.flush()?;
        _ = writeln!(std::io::stderr(), "… and more; ask for them with -n or --max-length");
    }
    Ok(Answer::Yes)
}
