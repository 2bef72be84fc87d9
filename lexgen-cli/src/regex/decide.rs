//! The verbs that answer yes or no, with a witness.

use std::io::Write as _;

use lexgen_core::language::{Language, Size, Split};

use super::operands::{Notation, One, Two};
use super::{Output, refusal};
use crate::outcome::{Answer, Outcome};

#[derive(clap::Args)]
pub struct Match {
    #[command(flatten)]
    operand: One,
    /// The words; the answer is yes if all of them match
    #[arg(value_name = "WORD", required = true, allow_negative_numbers = true)]
    words: Vec<String>,
}

fn answer(is_yes: bool, reason: &str, out: &mut Output) -> Outcome {
    writeln!(out, "{}: {reason}", if is_yes { "yes" } else { "no" })?;
    Ok(is_yes.into())
}

pub fn matches(arguments: &Match, notation: &Notation, out: &mut Output) -> Outcome {
    let language: Language = notation.language(&arguments.operand.regex)?;
    let mut all: Answer = Answer::Yes;
    for word in arguments.words.iter().map(|word| notation.word(word)) {
        let quoted: String = notation.quoted(word);
        if language.contains(word).map_err(refusal)? {
            answer(true, &format!("{quoted} matches"), out)?;
            continue;
        }
        let stranger: Option<char> = word.chars().find(|&letter| !language.alphabet().contains(letter));
        let cause: Option<String> = stranger.map(|letter| {
            format!(
                "; {} is not in the alphabet {}",
                notation.quoted(&letter.to_string()),
                language.alphabet()
            )
        });
        all = answer(false, &format!("{quoted} does not match{}", cause.unwrap_or_default()), out)?;
    }
    Ok(all)
}

pub fn empty(operand: &One, notation: &Notation, out: &mut Output) -> Outcome {
    match notation.language(&operand.regex)?.shortest_word().map_err(refusal)? {
        None => answer(true, "the language is empty", out),
        Some(word) => answer(false, &format!("the language has {}", notation.quoted(&word)), out),
    }
}

pub fn finite(operand: &One, notation: &Notation, out: &mut Output) -> Outcome {
    match notation.language(&operand.regex)?.size().map_err(refusal)? {
        Size::Finite { longest: None, .. } => answer(true, "the language is empty", out),
        Size::Finite { words, longest: Some(longest), .. } => {
            let words: String = words.map_or("finitely many".to_owned(), |words| words.to_string());
            let rest: &str = if words == "1" { "word, of length" } else { "words, of length at most" };
            answer(true, &format!("the language has {words} {rest} {longest}"), out)
        }
        Size::Infinite(split) => {
            let [once, twice] = [1, 2].map(|times| notation.quoted(&split.pumped(times)));
            answer(
                false,
                &format!("the language has {once}, {twice} and so on: {}", parts(&split, notation)),
                out,
            )
        }
    }
}

pub fn parts(split: &Split, notation: &Notation) -> String {
    let [x, y, z] = [&split.x, &split.y, &split.z].map(|part| notation.quoted(part));
    format!("x = {x}, y = {y}, z = {z}")
}

fn only_in(word: &str, in_first: bool, notation: &Notation) -> String {
    let (has, lacks) = if in_first { ("first", "second") } else { ("second", "first") };
    format!("{} is in the {has} language and not in the {lacks}", notation.quoted(word))
}

pub fn equiv(operands: &Two, notation: &Notation, out: &mut Output) -> Outcome {
    let (first, second) = notation.pair(operands)?;
    match first.distinguish(&second).map_err(refusal)? {
        None => answer(true, "the languages are equal", out),
        Some(found) => answer(false, &only_in(&found.word, found.in_first, notation), out),
    }
}

pub fn subset(operands: &Two, notation: &Notation, out: &mut Output) -> Outcome {
    let (first, second) = notation.pair(operands)?;
    match first.word_outside(&second).map_err(refusal)? {
        None => answer(true, "every word of the first language is in the second", out),
        Some(word) => answer(false, &only_in(&word, true, notation), out),
    }
}
