//! Diagnostics on standard error, in rustc's style. Colour follows the terminal and `NO_COLOR`.

use std::io::Write as _;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lexgen_core::__private::{escape_controls, quote};
use lexgen_core::{Diagnostic, Severity, SourceFile};

fn print(group: Group<'_>, end: &str) {
    // If standard error fails, there is nowhere to say so.
    let _: std::io::Result<()> = write!(anstream::stderr(), "{}{end}", Renderer::styled().render(&[group]));
}

/// Escapes all controls but line ends.
fn escape_lines(text: &str) -> String {
    text.lines().map(escape_controls).collect::<Vec<String>>().join("\n")
}

/// An error that has no place in a spec.
pub fn error(message: &str) {
    print(Group::with_title(Level::ERROR.primary_title(escape_controls(message))), "\n");
}

pub fn warning(message: &str) {
    print(Group::with_title(Level::WARNING.primary_title(escape_controls(message))), "\n");
}

pub fn diagnostic(file: &SourceFile, diagnostic: &Diagnostic) {
    let level: Level<'_> = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let mut title = level.primary_title(escape_lines(&diagnostic.message));
    if let Some(name) = diagnostic.name {
        title = title.id(name);
    }
    // The renderer draws the C0 controls as pictures. The C1 controls are two bytes, as their stand-in is.
    let source: String = file.text().replace(|character| ('\u{80}'..='\u{9f}').contains(&character), "¿");
    let related = diagnostic
        .related
        .iter()
        .map(|(span, label)| AnnotationKind::Context.span(span.range()).label(escape_controls(label)));
    let snippet = Snippet::source(source.as_str())
        .path(escape_controls(file.name()))
        .annotation(AnnotationKind::Primary.span(diagnostic.span.range()))
        .annotations(related);
    let example =
        diagnostic.example.iter().map(|example| Level::NOTE.with_name("example").message(quote(example)));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(escape_lines(help)));
    print(title.element(snippet).elements(example.chain(help)), "\n\n");
}
