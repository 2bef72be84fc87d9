//! Random regexes, each with its short words worked out from the definitions of the operators.

use std::collections::BTreeSet;

use fastrand::Rng;
use lexgen_core::language::{Language, Reader, Syntax};

pub const LONGEST: usize = 5;
pub type WordSet = BTreeSet<String>;

/// The words over `letters` of at most [`LONGEST`] of them, shortest first.
pub fn all_words(letters: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut done = 0;
    while words[done].chars().count() < LONGEST {
        let longer: Vec<_> = letters.chars().map(|letter| format!("{}{letter}", words[done])).collect();
        words.extend(longer);
        done += 1;
    }
    words
}

pub fn concat(left: &WordSet, right: &WordSet) -> WordSet {
    let fitting = |x: &'_ String| {
        right.iter().filter(|y| x.len() + y.len() <= LONGEST).map(|y| format!("{x}{y}")).collect::<Vec<_>>()
    };
    left.iter().flat_map(fitting).collect()
}

pub fn repeat(words: &WordSet, min: usize, max: usize) -> WordSet {
    let (mut power, mut all) = (WordSet::from([String::new()]), WordSet::new());
    for times in 0..=max {
        if times >= min {
            all.extend(power.clone());
        }
        power = concat(&power, words);
    }
    all
}

pub fn complement(words: &WordSet) -> WordSet {
    all_words("ab").into_iter().filter(|word| !words.contains(word)).collect()
}

pub fn reader(syntax: Syntax) -> Reader {
    let mut reader = Reader::new(syntax);
    reader.alphabet = Some("ab".parse().unwrap());
    reader
}

pub fn textbook(regex: &str) -> Language {
    reader(Syntax::Textbook).regex(regex).unwrap()
}

pub fn short_words(language: &Language) -> WordSet {
    language.words(LONGEST).unwrap().map(Result::unwrap).collect()
}

#[track_caller]
pub fn assert_equal(left: &Language, right: &Language, context: &str) {
    assert_eq!(left.distinguish(right).unwrap(), None, "{context}");
}

/// A regex over `a` and `b`.
pub struct Sample {
    pub syntax: Syntax,
    pub text: String,
    pub words: WordSet,
}

impl Sample {
    pub fn new(random: &mut Rng) -> Sample {
        let syntax = if random.bool() { Syntax::Textbook } else { Syntax::Boolean };
        let (size, boolean) = (random.usize(2..14), random.u8(..3) == 0);
        Sample::of_size(random, syntax, size, boolean)
    }

    pub fn of_size(random: &mut Rng, syntax: Syntax, size: usize, boolean: bool) -> Sample {
        let pick = |textbook: &str, regex: &str| {
            if syntax == Syntax::Textbook { textbook } else { regex }.to_owned()
        };
        if size <= 1 {
            let (text, words): (String, &[&str]) = match random.u8(..20) {
                0 => (pick("∅", "[a&&b]"), &[]),
                1 | 2 => (pick("ε", "()"), &[""]),
                3 => (pick("Σ", "."), &["a", "b"]),
                4..12 => ("a".to_owned(), &["a"]),
                _ => ("b".to_owned(), &["b"]),
            };
            return Sample { syntax, text, words: words.iter().map(|&word| word.to_owned()).collect() };
        }
        let (operator, share) = (random.u8(..if boolean { 16 } else { 13 }), random.usize(1..size));
        let is_binary = operator < 8 || operator == 13;
        let x = Sample::of_size(random, syntax, if is_binary { share } else { size - 1 }, boolean);
        let y = Sample::of_size(random, syntax, if is_binary { size - share } else { 1 }, boolean);
        let (min, more) = (random.usize(..3), random.usize(..3));
        let (text, words) = match operator {
            0..5 => (format!("{}{}", x.text, y.text), concat(&x.words, &y.words)),
            5..8 => (format!("({}{}{})", x.text, pick("+", "|"), y.text), &x.words | &y.words),
            8..11 => (format!("({})*", x.text), repeat(&x.words, 0, LONGEST)),
            11 => (format!("({}){}", x.text, pick("^+", "+")), repeat(&x.words, 1, LONGEST)),
            12 if syntax == Syntax::Textbook => (format!("({})^{min}", x.text), repeat(&x.words, min, min)),
            12 => (format!("({}){{{min},{}}}", x.text, min + more), repeat(&x.words, min, min + more)),
            13 => (format!("({}&{})", x.text, y.text), &x.words & &y.words),
            _ => (format!("~({})", x.text), complement(&x.words)),
        };
        Sample { syntax, text, words }
    }

    pub fn language(&self) -> Language {
        self.read(&self.text)
    }

    /// Another regex in the same notation.
    pub fn read(&self, regex: &str) -> Language {
        reader(self.syntax)
            .regex(regex)
            .unwrap_or_else(|error| panic!("{regex}, from {}: {error}", self.text))
    }
}

/// `count` samples; `LEXGEN_ROUNDS` multiplies it, for a longer search.
pub fn samples(seed: u64, count: usize) -> impl Iterator<Item = Sample> {
    let mut random = Rng::with_seed(seed);
    (0..count * rounds()).map(move |_| Sample::new(&mut random))
}

pub fn rounds() -> usize {
    std::env::var("LEXGEN_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
