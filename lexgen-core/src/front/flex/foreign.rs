//! Telling C and C++ from Rust, so that `generate` can say that a scanner needs porting.

use super::text::Text;
use crate::diagnostic::Span;
use crate::front::code::{Code, Form};
use crate::front::words::{Sentence, Word, WordKind};
use crate::spec::{Body, Spec};

const DIRECTIVES: [&str; 9] =
    ["include", "define", "undef", "if", "ifdef", "ifndef", "endif", "pragma", "import"];
const C_TYPES: [&str; 9] = ["int", "void", "char", "unsigned", "long", "double", "size_t", "typedef", "FILE"];
/// Names that are C unless the spec says that it is Rust.
const C_NAMES: [&str; 16] = [
    "yylval",
    "yylloc",
    "yyin",
    "yyout",
    "yyscanner",
    "printf",
    "fprintf",
    "putchar",
    "puts",
    "atoi",
    "atof",
    "strdup",
    "strcpy",
    "strlen",
    "malloc",
    "NULL",
];

/// The first line that is for the C preprocessor, and is not the hook before actions.
pub(super) fn preprocessor_line(source: &str) -> Option<Span> {
    let mut text: Text<'_> = Text::new(source);
    while !text.is_empty() {
        text.skip_blanks();
        let start: usize = text.at;
        if text.eat("#") {
            let is_spaced: bool = text.skip_blanks();
            let (directive, _, operand) = (text.take_name(), text.skip_blanks(), text.rest());
            // With a blank, `# if …` may as well be a rule for `#`.
            let is_known: bool = DIRECTIVES.contains(&directive) && !(is_spaced && directive == "if");
            if is_known
                && !operand.starts_with("YY_USER_ACTION")
                && (!operand.starts_with(['{', '|']) && !operand.starts_with("return"))
            {
                return Some(Span::new(start, text.take_line().end.max(start)));
            }
        }
        text.take_line();
    }
    None
}

/// The first place where the spec's code is C or C++. `is_native` is whether it has options that only lexgen has.
pub(super) fn first_sign(spec: &Spec, is_native: bool) -> Option<Span> {
    let interface = &spec.interface;
    let actions = spec.actions.iter().chain(&spec.before_action).filter_map(|action| match &action.body {
        Body::Token(code) | Body::Statements(code) => Some(code),
        Body::Skip | Body::Closure { .. } => None,
    });
    let all = interface.header.iter().chain(&interface.locals).chain(actions).chain(&interface.footer);
    all.filter_map(|code| sign_in(code, is_native)).min()
}

fn sign_in(code: &Code, is_native: bool) -> Option<Span> {
    let words: Vec<Word> = code.words();
    let sentence: Sentence<'_> = Sentence(&words);
    let is_name = |index: usize| words.get(index).is_some_and(|word| word.kind == WordKind::Name);
    let touches_next =
        |index: usize| words.get(index + 1).is_some_and(|next| next.range.start == words[index].range.end);
    let is_sign = |index: usize| {
        let (before, word, next) = (sentence.before(index, 1), sentence.at(index), sentence.at(index + 1));
        let begins_statement: bool = matches!(before, "" | ";" | "{" | "}" | "static" | "extern");
        match word {
            "#" => {
                begins_statement
                    && matches!(next, "include" | "define" | "if" | "ifdef" | "ifndef" | "pragma")
            }
            "+" => next == "+" && touches_next(index),
            "-" => {
                next == ">" && is_name(index.wrapping_sub(1)) && is_name(index + 2) && touches_next(index - 1)
            }
            _ if C_TYPES.contains(&word) => {
                begins_statement && is_name(index + 1) && !matches!(next, "as" | "if" | "in")
            }
            _ => !is_native && C_NAMES.contains(&word) && !sentence.is_qualified(index) && next != "!",
        }
    };
    let word: &Word = &words[(0..words.len()).find(|&index| is_sign(index))?];
    // The hook's text has had its line continuations removed.
    let is_verbatim: bool =
        matches!(&code.form, Form::Text(text, _) if text.len() == code.span.range().len());
    Some(if is_verbatim {
        Span::new(code.span.start + word.range.start, code.span.start + word.range.end)
    } else {
        code.span
    })
}
