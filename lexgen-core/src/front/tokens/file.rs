//! Finding the `lexer!` in a Rust file. The rest of the file becomes the code around the lexer.

use proc_macro2::{Group, TokenStream, TokenTree};

use super::Places;
use crate::diagnostic::{Diagnostic, Span};
use crate::front::code::Code;
use crate::spec::{Options, Spec};

fn span_of(span: proc_macro2::Span) -> Span {
    Span::new(span.byte_range().start, span.byte_range().end)
}

/// Reads the one `lexer!` in `text`. `stray_bytes` are the places where the file was not UTF-8.
pub(crate) fn parse(text: &str, stray_bytes: &[usize], options: &Options) -> Result<Spec, Vec<Diagnostic>> {
    let fail = |span: Span, message: &str| vec![Diagnostic::error(span, message)];
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        fail(
            span_of(error.span()),
            "this is not Rust: a bracket, a string or a comment is not closed, or a token is malformed",
        )
    })?;
    let Mentions { mut lexers, imports } = mentions(tokens);
    lexers.sort_by_key(|lexer| lexer.0);
    let (whole, lexer): &(Span, Group) = match &lexers[..] {
        [] => return Err(fail(Span::default(), "there is no `lexer!` in this file")),
        [only] => only,
        [_, second, ..] => {
            return Err(fail(
                span_of(second.1.span_open()),
                "this is a second `lexer!`; a spec file holds one",
            ));
        }
    };
    let mut spec: Spec =
        super::parse(lexer.stream(), span_of(lexer.span_open()), &mut Places::File(text), options)?;
    spec.interface.header = vec![without(text, Span::new(0, whole.start), &imports)];
    spec.interface.footer = Some(without(text, Span::new(whole.end, text.len()), &imports));
    let in_pattern = |at: &&usize| spec.rules.iter().any(|rule| rule.span.range().contains(at));
    if let Some(&at) = stray_bytes.iter().find(in_pattern) {
        return Err(fail(
            Span::new(at, at + 2),
            "this byte is not UTF-8, so the pattern's meaning is in doubt; save the file as UTF-8",
        ));
    }
    spec.modes[0].span = span_of(lexer.span_open());
    Ok(spec)
}

/// The code at `span`, less the parts at `cuts`.
fn without(text: &str, span: Span, cuts: &[Span]) -> Code {
    let mut code: String = text[span.range()].to_owned();
    let mut inside: Vec<&Span> =
        cuts.iter().filter(|cut| span.start <= cut.start && cut.end <= span.end).collect();
    inside.sort();
    for cut in inside.into_iter().rev() {
        code.replace_range(cut.start - span.start..cut.end - span.start, "");
    }
    Code::rust(&code, span)
}

/// The places that name the macro, which a generated file does without.
#[derive(Default)]
struct Mentions {
    /// Each invocation as a whole, and its body.
    lexers: Vec<(Span, Group)>,
    imports: Vec<Span>,
}

fn mentions(tokens: TokenStream) -> Mentions {
    let (mut found, mut pending) = (Mentions::default(), vec![(tokens, false)]);
    while let Some((tokens, is_import_list)) = pending.pop() {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let is = |index: usize, text: &str| match trees.get(index) {
            Some(TokenTree::Ident(name)) => name == text,
            Some(TokenTree::Punct(mark)) => text.len() == 1 && text.starts_with(mark.as_char()),
            _ => false,
        };
        let through =
            |first: usize, last: usize| span_of(trees[first].span()).to(span_of(trees[last].span()));
        // Where the `lexgen::` or `::lexgen::` before an index begins.
        let path_start = |index: usize| {
            let name: usize = index.checked_sub(3).filter(|&name| is(name, "lexgen") && is(name + 1, ":"))?;
            Some(if is(name.wrapping_sub(1), ":") { name.saturating_sub(2) } else { name })
        };
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(group) if index >= 2 && is(index - 2, "lexer") && is(index - 1, "!") => {
                    let whole: Span = through(
                        path_start(index - 2).unwrap_or(index - 2),
                        index + usize::from(is(index + 1, ";")),
                    );
                    found.lexers.push((whole, group.clone()));
                }
                TokenTree::Group(group) => pending.push((group.stream(), path_start(index).is_some())),
                _ if !is(index, "lexer") => {}
                _ if is_import_list => {
                    found.imports.push(through(index, index + usize::from(is(index + 1, ","))))
                }
                _ => {
                    let keyword: Option<usize> = path_start(index).and_then(|start| start.checked_sub(1));
                    found.imports.extend(
                        keyword
                            .filter(|&at| is(at, "use") && is(index + 1, ";"))
                            .map(|at| through(at, index + 1)),
                    );
                }
            }
        }
    }
    found
}
