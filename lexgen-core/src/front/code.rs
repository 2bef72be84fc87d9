//! A piece of the user's code. It is passed on as written, apart from a few replaced words.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::words::{Dialect, Word, WordKind, Words};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// From a file, with its comments and layout.
    Text(String, Dialect),
    /// From the macro, with the places that rustc's errors point at.
    Tokens(TokenStream),
}

impl Code {
    pub fn rust(text: &str, span: Span) -> Code {
        Code { form: Form::Text(text.to_owned(), Dialect::Rust), span }
    }

    /// Its words, without comments or line ends. A group without brackets has two empty ones.
    pub fn words(&self) -> Vec<Word> {
        match &self.form {
            Form::Text(text, dialect) => {
                Words::new(text, 0, *dialect).filter(|word| word.kind != WordKind::Newline).collect()
            }
            Form::Tokens(tokens) => flatten(tokens),
        }
    }

    /// Its words with a blank between each two, so that layout and comments make no difference.
    pub fn normalized(&self) -> String {
        self.words().iter().map(|word| word.text.as_str()).collect::<Vec<&str>>().join(" ")
    }
}

/// Each token is a word, and a group is two more.
fn flatten(tokens: &TokenStream) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut add = |kind: WordKind, text: String| words.push(Word { kind, text, range: 0..0 });
    let mut open: Vec<(proc_macro2::token_stream::IntoIter, &str)> = vec![(tokens.clone().into_iter(), "")];
    while let Some((trees, closing)) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Ident(name)) => add(WordKind::Name, name.to_string()),
            Some(TokenTree::Punct(mark)) => add(WordKind::Mark, mark.as_char().to_string()),
            Some(TokenTree::Literal(literal)) => add(WordKind::Literal, literal.to_string()),
            Some(TokenTree::Group(group)) => {
                let (opening, closing): (&str, &str) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None => ("", ""),
                };
                add(WordKind::Open, opening.to_owned());
                open.push((group.stream().into_iter(), closing));
            }
            None => {
                let closing: String = (*closing).to_owned();
                open.pop();
                if !open.is_empty() {
                    add(WordKind::Close, closing);
                }
            }
        }
    }
    words
}
