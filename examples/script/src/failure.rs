//! Errors, drawn in whichever file they are in.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::lexer::Lexer;

/// A mistake in a script, at some of the lexer's offsets.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure {
    pub span: Range<usize>,
    pub message: String,
}

impl Failure {
    pub fn new(span: Range<usize>, message: impl ToString) -> Failure {
        Failure { span, message: message.to_string() }
    }

    /// `source` is what `lexer` was made with. It has kept the files that were included.
    pub fn draw(&self, lexer: &Lexer<'_>, source: &str) -> String {
        let place: lexgen::Location = lexer.locate(self.span.start).expect("the offset came from this lexer");
        let outermost: Cow<'_, str> = lexer.data().to_string_lossy();
        let (path, text): (&str, &str) = lexer.pushed_input(place.input).unwrap_or((&outermost, source));
        // A byte-order mark counts in offsets, but takes up no column.
        let shown: &str = text.strip_prefix('\u{feff}').unwrap_or(text);
        let start: usize = place.offset.saturating_sub(text.len() - shown.len());
        let underline = AnnotationKind::Primary.span(start..start + self.span.len());
        let snippet = Snippet::source(shown).path(path).annotation(underline);
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.message).element(snippet)])
    }
}

impl From<lexgen::Error<String>> for Failure {
    fn from(error: lexgen::Error<String>) -> Failure {
        match error.kind {
            lexgen::ErrorKind::EmptyModeStack => Failure::new(error.span(), "this closes nothing"),
            _ => Failure::new(error.span(), error.kind),
        }
    }
}
