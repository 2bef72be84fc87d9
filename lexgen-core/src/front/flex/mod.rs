//! The `.l` front end: flex's three sections and its patterns, with Rust or C in the actions.
//!
//! Where an action ends depends on its language, so a file that does not read as Rust is read
//! again as C.

mod class;
mod declarations;
mod foreign;
mod options;
mod pattern;
mod rules;
mod text;

use self::pattern::Definitions;
use self::text::Text;
use super::code::{Code, Form};
use super::words::Dialect;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Options, Spec, Syntax};

/// After so many errors the rest of a file is not read: it is hardly a spec.
const MOST_ERRORS: usize = 50;

/// The options that change how patterns are read.
#[derive(Clone, Copy, Default)]
struct Reading {
    caseless: bool,
    /// Definitions get no parentheses.
    lex_compat: bool,
    /// `{n,m}` repeats the whole sequence before it.
    posix_compat: bool,
}

struct Reader<'a> {
    text: Text<'a>,
    dialect: Dialect,
    stray_bytes: &'a [usize],
    spec: Spec,
    reading: Reading,
    /// `%option default` or `nodefault`.
    default_rule: Option<bool>,
    /// Whether an option that only lexgen has was seen.
    is_native: bool,
    is_exclusive: Vec<bool>,
    definitions: Definitions<'a>,
    errors: Vec<Diagnostic>,
}

/// Reads a `.l` file. `stray_bytes` are the places of characters that stand for bytes which were not UTF-8.
pub(crate) fn parse(text: &str, stray_bytes: &[usize], options: &Options) -> Result<Spec, Vec<Diagnostic>> {
    let (first, second) = match foreign::preprocessor_line(text) {
        Some(_) => (Dialect::C, Dialect::Rust),
        None => (Dialect::Rust, Dialect::C),
    };
    let (outcome, is_native) = read(text, stray_bytes, options, first);
    match outcome {
        Ok(spec) if first == Dialect::C || spec.foreign_code.is_none() => Ok(spec),
        Err(errors) if is_native && first == Dialect::Rust => Err(errors),
        outcome => read(text, stray_bytes, options, second).0.or(outcome),
    }
}

fn read(
    text: &str,
    stray_bytes: &[usize],
    options: &Options,
    dialect: Dialect,
) -> (Result<Spec, Vec<Diagnostic>>, bool) {
    let mut reader: Reader<'_> = Reader {
        text: Text::new(text),
        dialect,
        stray_bytes,
        spec: Spec::new(Syntax::Flex),
        reading: Reading::default(),
        default_rule: None,
        is_native: false,
        is_exclusive: vec![false],
        definitions: Definitions::default(),
        errors: Vec::new(),
    };
    let has_rules: bool = reader.declarations();
    reader.settle(options);
    if has_rules {
        reader.rules();
    }
    reader.spec.definitions = reader.definitions.listed();
    reader.spec.foreign_code = foreign::first_sign(&reader.spec, reader.is_native);
    (reader.spec.finish(options, reader.errors), reader.is_native)
}

impl Reader<'_> {
    /// Takes in the options from outside the file, and what follows from them all.
    fn settle(&mut self, options: &Options) {
        self.reading.caseless |= options.caseless;
        self.reading.lex_compat |= options.lex_compat;
        self.reading.posix_compat |= options.posix_compat || self.reading.lex_compat;
        self.spec.limits = options.adjust(self.spec.limits);
        self.spec.echo_unmatched =
            !options.no_default && self.default_rule.unwrap_or(self.spec.interface.main);
    }

    fn code(&self, span: Span) -> Code {
        Code { form: Form::Text(self.text.source()[span.range()].to_owned(), self.dialect), span }
    }

    /// Keeps an error, and goes on with the next line.
    fn recover(&mut self, outcome: Result<(), Diagnostic>) {
        if let Err(error) = outcome {
            self.errors.push(error);
            self.text.take_line();
        }
    }

    fn is_done(&self) -> bool {
        self.text.is_empty() || self.errors.len() >= MOST_ERRORS
    }
}
