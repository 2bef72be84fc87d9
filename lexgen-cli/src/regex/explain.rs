//! The verbs that show their steps: `derive`, `simplify`, `trace` and `pump`.

use std::io::Write as _;

use lexgen_core::__private::escape_controls;
use lexgen_core::language::{Derivative, Language, Simplified};

use super::operands::{Notation, One, table_path};
use super::show::StageName;
use super::{Output, decide, refusal};
use crate::outcome::{Answer, Outcome};

#[derive(clap::Args)]
pub struct Derive {
    #[command(flatten)]
    operand: One,
    /// The word to derive by
    #[arg(allow_negative_numbers = true)]
    word: String,
}

pub fn derive(arguments: &Derive, notation: &Notation, out: &mut Output) -> Outcome {
    let word: &str = notation.word(&arguments.word);
    let steps: Vec<Derivative> =
        notation.language(&arguments.operand.regex)?.derivatives(word).map_err(refusal)?;
    let letters =
        std::iter::once(String::new()).chain(word.chars().map(|letter| notation.listed(&letter.to_string())));
    let width: usize =
        letters.clone().map(|letter| letter.chars().count()).max().unwrap_or(0).max("by".len());
    writeln!(out, "{:width$}  nullable  derivative", "by")?;
    for (letter, step) in letters.zip(&steps) {
        writeln!(out, "{letter:width$}  {:8}  {}", if step.nullable { "yes" } else { "no" }, step.regex)?;
    }
    let verb: &str =
        if steps.last().is_some_and(|last| last.nullable) { "matches" } else { "does not match" };
    writeln!(out, "{} {verb}", notation.quoted(word))?;
    Ok(Answer::Yes)
}

#[derive(clap::Args)]
pub struct Simplify {
    #[command(flatten)]
    operand: One,
    /// First list each law that is used, with the part that it rewrites
    #[arg(long)]
    steps: bool,
}

pub fn simplify(arguments: &Simplify, notation: &Notation, out: &mut Output) -> Outcome {
    let simplified: Simplified = notation.language(&arguments.operand.regex)?.simplify().map_err(refusal)?;
    if arguments.steps {
        let steps = simplified.steps().map_err(refusal)?;
        let width: usize = steps.iter().map(|step| step.law.len()).max().unwrap_or(0);
        for step in steps {
            writeln!(out, "{:width$}  {} = {}", step.law, step.before, step.after)?;
        }
    }
    writeln!(out, "{}", simplified.regex())?;
    Ok(Answer::Yes)
}

#[derive(clap::Args)]
pub struct Trace {
    #[command(flatten)]
    operand: One,
    /// The word to run
    #[arg(allow_negative_numbers = true)]
    word: String,
    /// The automaton to run, whose states `show` lists [default: minimal; for a table, the table itself]
    #[arg(long, value_enum)]
    stage: Option<StageName>,
}

pub fn trace(arguments: &Trace, notation: &Notation, out: &mut Output) -> Outcome {
    let (operand, word): (&str, &str) = (&arguments.operand.regex, notation.word(&arguments.word));
    let default: StageName = if table_path(operand).is_some() { StageName::Nfa } else { StageName::Minimal };
    let mut accepts: bool = false;
    for (index, table) in
        arguments.stage.unwrap_or(default).tables(&notation.language(operand)?)?.iter().enumerate()
    {
        out.write_all(if index > 0 { b"\n" } else { b"" })?;
        for visit in table.trace(word) {
            let letter: String =
                visit.letter.map_or("start".to_owned(), |letter| notation.listed(&letter.to_string()));
            let states: String = match &visit.states[..] {
                [] => "-".to_owned(),
                [only] => only.clone(),
                several => format!("{{{}}}", several.join(",")),
            };
            accepts = visit.accepts;
            writeln!(out, "{letter:5} {} {}", if accepts { '*' } else { ' ' }, escape_controls(&states))?;
        }
    }
    writeln!(out, "{} is {}", notation.quoted(word), if accepts { "accepted" } else { "rejected" })?;
    Ok(accepts.into())
}

#[derive(clap::Args)]
pub struct Pump {
    #[command(flatten)]
    operand: One,
    /// A word of the language, to split
    #[arg(allow_negative_numbers = true)]
    word: Option<String>,
}

pub fn pump(arguments: &Pump, notation: &Notation, out: &mut Output) -> Outcome {
    let language: Language = notation.language(&arguments.operand.regex)?;
    let length: usize = language.pumping_length().map_err(refusal)?;
    writeln!(out, "pumping length: {length}, the number of states in the minimal DFA")?;
    let Some(word) = arguments.word.as_deref().map(|word| notation.word(word)) else {
        return Ok(Answer::Yes);
    };
    let Some(split) = language.pump(word).map_err(refusal)? else {
        let is_member: bool = language.contains(word).map_err(refusal)?;
        let cause: &str = if is_member {
            "is shorter than that, and meets no state twice"
        } else {
            "is not in the language"
        };
        writeln!(out, "no split: {} {cause}", notation.quoted(word))?;
        return Ok(Answer::No);
    };
    writeln!(out, "{}", decide::parts(&split, notation))?;
    for (times, name) in ["xz", "xyz", "xyyz"].into_iter().enumerate() {
        writeln!(out, "{name:4} = {}", notation.quoted(&split.pumped(times)))?;
    }
    Ok(Answer::Yes)
}
