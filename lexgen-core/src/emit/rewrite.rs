//! The few words of an action that are replaced: `return`, names of modes, and flex's spellings.

use std::collections::BTreeMap;

use super::actions::NO_TOKEN;
use crate::front::code::Code;
use crate::front::effects::named_mode;
use crate::front::spellings::{Call, calls};
use crate::front::words::{Sentence, Word, WordKind};
use crate::spec::Spec;

/// The label of the block around an action.
pub(super) const LABEL: &str = "'lexgen_action";

/// New text for some words, by their index.
pub(super) type Edits = BTreeMap<usize, String>;

/// The edits to the body of a closure in `lexer!`.
pub(super) fn closure(
    parameter: &Code,
    body: &Code,
    spec: &Spec,
    mode_path: &dyn Fn(usize) -> String,
) -> Edits {
    let (names, words) = (parameter.words(), body.words());
    let words: Sentence<'_> = Sentence(&words);
    let receiver: &str =
        names.iter().map(|word| word.text.as_str()).find(|&name| name != "mut").unwrap_or("_");
    let mut edits: Edits = returns(words);
    for call in calls(words, receiver, false) {
        qualify_mode(words, &call, spec, mode_path, &mut edits);
    }
    edits
}

/// Lets a bare name stand for a mode in `begin` and `push`.
fn qualify_mode(
    words: Sentence<'_>,
    call: &Call<'_>,
    spec: &Spec,
    mode_path: &dyn Fn(usize) -> String,
    edits: &mut Edits,
) {
    if let ("begin" | "push", Some(index), Some(mode)) =
        (call.method, call.argument, named_mode(words, call, spec))
        && !words.is_qualified(index)
    {
        edits.insert(index, mode_path(mode));
    }
}

/// The variables to bind before some code of a `.l` file, and the edits to it.
pub(super) fn flex(
    code: &Code,
    spec: &Spec,
    is_action: bool,
    mode_path: &dyn Fn(usize) -> String,
) -> (Vec<String>, Edits) {
    let words: Vec<Word> = code.words();
    let words: Sentence<'_> = Sentence(&words);
    let calls: Vec<Call<'_>> = calls(words, "lex", true);
    let mut edits: Edits = returns(words);
    // As variables they can be used while `lex` is borrowed, and inside a format string. But
    // where the action moves the cursor, each use must ask afresh.
    let is_stable: bool = !calls.iter().any(|call| {
        matches!(call.method, "" | "less" | "input" | "unput" | "set_line_number")
            || call.method.starts_with("bump")
    });
    let variables =
        [("yytext", "lex.text()"), ("yyleng", "lex.text().len()"), ("yylineno", "lex.line_number()")];
    let is_bound = |&&(name, _): &&(&str, &str)| {
        words.0.iter().any(|word| {
            is_stable && word.text == name
                || word.kind == WordKind::Literal && word.text.contains(&format!("{{{name}"))
        })
    };
    let bound: Vec<&(&str, &str)> = variables.iter().filter(is_bound).collect();
    let refresh: String = bound.iter().map(|(name, value)| format!(" {name} = {value};")).collect();

    for call in &calls {
        qualify_mode(words, call, spec, mode_path, &mut edits);
        if !call.is_flex {
            continue;
        }
        let (spelling, method) = (words.at(call.start), call.method);
        let closing: Option<usize> =
            (words.at(call.start + 1) == "(").then(|| words.closing(call.start + 1)).flatten();
        let mut close_with = |index: usize, text: &str| {
            let word: String = edits.remove(&index).unwrap_or(words.at(index).to_owned());
            edits.insert(index, word + text);
        };
        let replacement: String =
            match (variables.iter().find(|variable| variable.0 == spelling), method, closing) {
                (Some(_), ..) if is_stable => continue,
                (Some((_, value)), ..) => (*value).to_owned(),
                (_, "data_mut", _) => "(*lex.data_mut())".to_owned(),
                (_, "reject", None) => format!("{{ lex.reject(); return {NO_TOKEN} }}"),
                (_, "terminate", Some(closing)) => {
                    close_with(closing, &format!("; return {NO_TOKEN} }}"));
                    "{ lex.terminate".to_owned()
                }
                (_, "less", Some(closing)) if !refresh.is_empty() => {
                    close_with(closing, &format!(";{refresh} }}"));
                    "{ lex.less".to_owned()
                }
                (_, "begin", None) => {
                    close_with(call.argument.unwrap_or(call.start + 1), ")");
                    "lex.begin(".to_owned()
                }
                (_, _, None) => format!("lex.{method}()"),
                (_, _, Some(_)) => format!("lex.{method}"),
            };
        edits.insert(call.start, replacement);
    }
    // An action's last expression is a statement, as it is in C.
    if let Some(last) = words.0.len().checked_sub(1).filter(|&last| is_action && words.at(last) != ";") {
        let is_block =
            |index: usize| words.at(index) == "}" && words.at(0) == "{" && words.closing(0) == Some(index);
        let end: usize = if is_block(last) { last - 1 } else { last };
        if !matches!(words.at(end), ";" | "{") {
            let word: String = edits.remove(&end).unwrap_or(words.at(end).to_owned());
            edits.insert(end, word + ";");
        }
    }
    let keyword: &str = if is_stable { "let" } else { "let mut" };
    (bound.iter().map(|(name, value)| format!("{keyword} {name} = {value};")).collect(), edits)
}

/// Turns each `return` of the action itself into a `break`. Nested closures and functions keep theirs.
fn returns(words: Sentence<'_>) -> Edits {
    let mut edits: Edits = Edits::new();
    let mut index: usize = 0;
    while index < words.0.len() {
        let before: &str = words.before(index, 1);
        let begins_expression: bool =
            matches!(before, "" | "(" | "[" | "," | "=" | ":" | ";" | "{" | "move" | "return" | "async")
                || before == ">" && words.before(index, 2) == "=";
        match words.at(index) {
            "return" if matches!(words.at(index + 1), ";" | "}" | "," | "") => {
                drop(edits.insert(index, format!("return {NO_TOKEN}")))
            }
            "return" => drop(edits.insert(index, format!("break {LABEL}"))),
            "|" if begins_expression => index = end_of_closure(words, index).unwrap_or(index),
            "fn" if words.at(index + 1) != "(" => index = end_of_item(words, index),
            "async" if words.at(index + 1) == "{" || words.at(index + 2) == "{" => {
                index = end_of_item(words, index)
            }
            _ => {}
        }
        index += 1;
    }
    edits
}

/// The index of the first word from `index` that passes `test` at that depth, or closes the group.
fn find_at_depth(words: Sentence<'_>, mut index: usize, test: impl Fn(usize) -> bool) -> usize {
    while index < words.0.len() && words.0[index].kind != WordKind::Close && !test(index) {
        index = 1 + if words.0[index].kind == WordKind::Open {
            words.closing(index).unwrap_or(words.0.len())
        } else {
            index
        };
    }
    index
}

/// The last word of the closure that begins at `bar`; `None` if the bar begins an arm's pattern.
fn end_of_closure(words: Sentence<'_>, bar: usize) -> Option<usize> {
    let is_arrow = |index: usize| words.at(index) == "=" && words.at(index + 1) == ">";
    let second: usize = find_at_depth(words, bar + 1, |index| words.at(index) == "|" || is_arrow(index));
    let end: usize =
        find_at_depth(words, second, |index| matches!(words.at(index), "," | ";") || is_arrow(index));
    (words.at(second) == "|" && !is_arrow(end)).then(|| end - 1)
}

fn end_of_item(words: Sentence<'_>, start: usize) -> usize {
    let body: usize = find_at_depth(words, start, |index| matches!(words.at(index), "{" | ";"));
    if words.at(body) == "{" { words.closing(body).unwrap_or(body) } else { body }
}
