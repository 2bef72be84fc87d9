//! `lexgen regex`: its verbs, and the flags that they share.

mod build;
mod decide;
mod explain;
mod grep;
mod lines;
mod operands;
mod show;
mod words;

use std::io::{BufWriter, StdoutLock, Write as _};

use lexgen_core::Diagnostic;
use lexgen_core::language::Language;

use self::operands::{Notation, One, Two};
use crate::outcome::{Failure, Outcome};

/// Answer questions about regular languages
#[derive(clap::Args)]
#[command(after_help = "\
A regex stands for the words that it matches as a whole. In place of any regex, @FILE is a
transition table in the format that `show` prints, and @- is one on standard input.

Examples:
  lexgen regex equiv 'a*a' 'a+'
  lexgen regex --textbook show --stage all '(a+b)*abb'
  lexgen regex complement --alphabet 01 '.*11.*'

Exit status: 0 for yes, 1 for no, 2 for a bad call or an answer that is too large.")]
pub struct Arguments {
    #[command(subcommand)]
    verb: Verb,
    #[command(flatten)]
    notation: Notation,
}

#[derive(clap::Subcommand)]
enum Verb {
    /// Say whether words are in a language
    #[command(after_help = "Examples:
  lexgen regex match '[0-9]+' 2024 20x4
  lexgen regex match --textbook '(ab)*' ε")]
    Match(decide::Match),
    /// Say whether a language has no word, or give a shortest one
    #[command(after_help = "Examples:
  lexgen regex empty --boolean '[a-z]+&.*[0-9]'
  lexgen regex empty @machine.txt")]
    Empty(One),
    /// Say whether a language is finite, or give a word that can be pumped
    #[command(after_help = "Examples:
  lexgen regex finite '[0-9]{1,3}'
  lexgen regex finite 'ab*c'")]
    Finite(One),
    /// Say whether two languages are equal, or give a shortest word that only one has
    #[command(after_help = "Examples:
  lexgen regex equiv 'a*a' 'a+'
  lexgen regex equiv --textbook '(a+b)*' @machine.txt")]
    Equiv(Two),
    /// Say whether the second language has every word of the first, or give a shortest that it lacks
    #[command(after_help = "Example:\n  lexgen regex subset '[0-9]+' '0|[1-9][0-9]*'")]
    Subset(Two),
    /// List the words of a language, shortest first, or count them by length
    #[command(after_help = "Examples:
  lexgen regex words -n 5 'a*b*'
  lexgen regex words --count --max-length 8 '(0|10)*1?'")]
    Words(words::Arguments),
    /// The words of any of the languages
    #[command(after_help = "Example:\n  lexgen regex union 'ab' 'ac' 'a'")]
    Union(build::Many),
    /// A word of each language, one after another
    #[command(after_help = "Example:\n  lexgen regex concat 'a|b' 'c*' --format table")]
    Concat(build::Many),
    /// Any number of words of a language
    #[command(after_help = "Example:\n  lexgen regex star 'a+|bc'")]
    Star(build::Unary),
    /// The words that all of the languages have
    #[command(after_help = "Example:\n  lexgen regex intersect '(aa)*' '(aaa)*'")]
    Intersect(build::Many),
    /// The words of the first language that the second lacks
    #[command(after_help = "Example:\n  lexgen regex difference '[a-z]+' 'if'")]
    Difference(build::Binary),
    /// All other words over the alphabet
    #[command(after_help = "Example:\n  lexgen regex complement --alphabet 01 '.*11.*'")]
    Complement(build::Unary),
    /// The words of a language, backwards
    #[command(after_help = "Example:\n  lexgen regex reverse 'ab*c'")]
    Reverse(build::Unary),
    /// The words of a language, with letters replaced by words; a letter without an image stays
    #[command(visible_alias = "hom", after_help = "Example:\n  lexgen regex homomorphism 'a*bc' a=01 b=")]
    Homomorphism(build::Mapped),
    /// The words, over the letters that have an image, whose image is in a language
    #[command(
        visible_alias = "inverse-hom",
        after_help = "Example:\n  lexgen regex inverse-homomorphism '(00|1)*' a=01 b=10"
    )]
    InverseHomomorphism(build::Mapped),
    /// Turn a transition table into a regex, by state elimination
    #[command(after_help = "Examples:
  lexgen regex from-automaton --textbook machine.txt
  lexgen regex show '(a|b)*abb' | lexgen regex from-automaton -")]
    FromAutomaton(build::FromAutomaton),
    /// Take the Brzozowski derivative by a word, letter by letter
    #[command(after_help = "Example:\n  lexgen regex derive --textbook '(a+b)*abb' abb")]
    Derive(explain::Derive),
    /// Shorten a regex by the algebraic laws, keeping its language
    #[command(after_help = "Examples:
  lexgen regex simplify 'aa*|a*b|b'
  lexgen regex simplify --textbook --steps '(ε+a)*(ba*)*'")]
    Simplify(explain::Simplify),
    /// Print or draw the Thompson NFA, the subset construction or the minimal DFA
    #[command(after_help = "Examples:
  lexgen regex show --stage all '(a|b)*abb'
  lexgen regex show --stage nfa --format svg '(a|b)*abb' > nfa.svg")]
    Show(show::Arguments),
    /// List the states that a word passes through
    #[command(after_help = "Examples:
  lexgen regex trace --stage nfa '(a|b)*abb' aabb
  lexgen regex trace @machine.txt 0110")]
    Trace(explain::Trace),
    /// Give a pumping length, and split a word as the pumping lemma does
    #[command(after_help = "Examples:
  lexgen regex pump 'a(bc)*d'
  lexgen regex pump 'a(bc)*d' abcbcd")]
    Pump(explain::Pump),
    /// Print the lines that hold a match
    #[command(after_help = r"Examples:
  lexgen regex grep -n '^fn \w+' src/main.rs
  lexgen regex grep TODO --not 'done|later' notes.txt
  lexgen regex grep -o --boolean '\b([a-z]+&~(if|else))\b' program.txt")]
    Grep(grep::Arguments),
}

type Output = BufWriter<StdoutLock<'static>>;

pub fn run(Arguments { verb, notation }: &Arguments) -> Outcome {
    let out: &mut Output = &mut BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let outcome: Outcome = match verb {
        Verb::Match(arguments) => decide::matches(arguments, notation, out),
        Verb::Empty(operand) => decide::empty(operand, notation, out),
        Verb::Finite(operand) => decide::finite(operand, notation, out),
        Verb::Equiv(operands) => decide::equiv(operands, notation, out),
        Verb::Subset(operands) => decide::subset(operands, notation, out),
        Verb::Words(arguments) => words::run(arguments, notation, out),
        Verb::Union(arguments) => arguments.run(Language::union, notation, out),
        Verb::Concat(arguments) => arguments.run(Language::concat, notation, out),
        Verb::Star(arguments) => arguments.run(Language::star, notation, out),
        Verb::Intersect(arguments) => arguments.run(Language::intersection, notation, out),
        Verb::Difference(arguments) => arguments.run(Language::difference, notation, out),
        Verb::Complement(arguments) => arguments.run(Language::complement, notation, out),
        Verb::Reverse(arguments) => arguments.run(Language::reverse, notation, out),
        Verb::Homomorphism(arguments) => arguments.run(Language::homomorphism, notation, out),
        Verb::InverseHomomorphism(arguments) => arguments.run(Language::inverse_homomorphism, notation, out),
        Verb::FromAutomaton(arguments) => arguments.run(notation, out),
        Verb::Derive(arguments) => explain::derive(arguments, notation, out),
        Verb::Simplify(arguments) => explain::simplify(arguments, notation, out),
        Verb::Show(arguments) => show::run(arguments, notation, out),
        Verb::Trace(arguments) => explain::trace(arguments, notation, out),
        Verb::Pump(arguments) => explain::pump(arguments, notation, out),
        Verb::Grep(arguments) => grep::run(arguments, notation, out),
    };
    let flushed: std::io::Result<()> = out.flush();
    outcome.and_then(|answer| Ok(flushed.map(|()| answer)?))
}

/// An error that has no place in an operand: a limit was reached.
fn refusal(error: Diagnostic) -> Failure {
    let help: String = error.help.map(|help| format!("; {help} with --limit")).unwrap_or_default();
    Failure::new(error.message + &help)
}
