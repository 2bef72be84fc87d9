//! The verbs whose answer is a language, as a regex or an automaton.

use std::collections::BTreeMap;
use std::io::Write as _;
use std::path::{Path, PathBuf};

use lexgen_core::Diagnostic;
use lexgen_core::language::Language;

use super::operands::{Notation, One, Two, table_path};
use super::show::{self, Format, Stages};
use super::{Output, refusal};
use crate::outcome::{Answer, Failure, Outcome};

type Images = BTreeMap<char, String>;

#[derive(clap::Args)]
struct Form {
    /// How to write the result [default: regex, or table with --stage or --complete]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    stages: Stages,
}

impl Form {
    fn write(&self, language: &Language, out: &mut Output) -> Outcome {
        let default: Format = if self.stages.are_given() { Format::Table } else { Format::Regex };
        show::write(language, self.format.unwrap_or(default), &self.stages, out)
    }
}

#[derive(clap::Args)]
pub struct Unary {
    #[command(flatten)]
    operand: One,
    #[command(flatten)]
    form: Form,
}

impl Unary {
    pub fn run(
        &self,
        operation: fn(&Language) -> Language,
        notation: &Notation,
        out: &mut Output,
    ) -> Outcome {
        self.form.write(&operation(&notation.language(&self.operand.regex)?), out)
    }
}

#[derive(clap::Args)]
pub struct Binary {
    #[command(flatten)]
    operands: Two,
    #[command(flatten)]
    form: Form,
}

impl Binary {
    pub fn run(
        &self,
        operation: fn(&Language, &Language) -> Language,
        notation: &Notation,
        out: &mut Output,
    ) -> Outcome {
        let (first, second) = notation.pair(&self.operands)?;
        self.form.write(&operation(&first, &second), out)
    }
}

#[derive(clap::Args)]
pub struct Many {
    #[command(flatten)]
    operands: Two,
    /// Any more
    more: Vec<String>,
    #[command(flatten)]
    form: Form,
}

impl Many {
    pub fn run(
        &self,
        operation: fn(&Language, &Language) -> Language,
        notation: &Notation,
        out: &mut Output,
    ) -> Outcome {
        let operands = [&self.operands.first, &self.operands.second].into_iter().chain(&self.more);
        let all: Vec<Language> = notation.languages(&operands.map(String::as_str).collect::<Vec<&str>>())?;
        self.form.write(&all[1..].iter().fold(all[0].clone(), |result, next| operation(&result, next)), out)
    }
}

#[derive(clap::Args)]
pub struct Mapped {
    #[command(flatten)]
    operand: One,
    /// The image of a letter; that of `a=` is the empty word
    #[arg(value_name = "LETTER=WORD", required = true, value_parser = parse_image)]
    images: Vec<(char, String)>,
    #[command(flatten)]
    form: Form,
}

fn parse_image(text: &str) -> Result<(char, String), &'static str> {
    let mut rest = text.chars();
    let (Some(letter), Some('=')) = (rest.next(), rest.next()) else {
        return Err("expected one letter, `=` and a word, such as a=01");
    };
    // In `a=0,b=1` the image of `a` would silently be all the rest.
    let marks: Vec<char> = rest.clone().filter(|mark| !mark.is_whitespace()).collect();
    if marks.windows(3).any(|three| matches!(three, [',' | ';', _, '='])) {
        return Err("give each letter's image as an argument of its own, such as a=0 b=1");
    }
    Ok((letter, rest.collect()))
}

impl Mapped {
    pub fn run(
        &self,
        operation: fn(&Language, &Images) -> Result<Language, Diagnostic>,
        notation: &Notation,
        out: &mut Output,
    ) -> Outcome {
        let mut images: Images = Images::new();
        for (letter, image) in &self.images {
            if images.insert(*letter, notation.word(image).to_owned()).is_some() {
                return Err(Failure::new(format!("`{letter}` is given two images")));
            }
        }
        self.form.write(&operation(&notation.language(&self.operand.regex)?, &images).map_err(refusal)?, out)
    }
}

#[derive(clap::Args)]
pub struct FromAutomaton {
    /// The table of a DFA, an NFA or an ε-NFA; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
}

impl FromAutomaton {
    pub fn run(&self, notation: &Notation, out: &mut Output) -> Outcome {
        let path: &Path = self.file.to_str().and_then(table_path).unwrap_or(&self.file);
        writeln!(out, "{}", notation.table(path)?.to_regex().map_err(refusal)?)?;
        Ok(Answer::Yes)
    }
}
