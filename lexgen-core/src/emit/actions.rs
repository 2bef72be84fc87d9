//! The two `match`es from an action's number to its code.
//!
//! An action's `return` becomes a `break` out of a block around it, so its value is a token while
//! `?` still leaves the function.

use std::fmt::Write as _;

use super::rewrite::{self, Edits};
use super::{Emitter, mode_name};
use crate::diagnostic::Span;
use crate::front::code::Code;
use crate::spec::{Action, ActionId, Body, ModeChange, Syntax};
use crate::tables::Job;
use crate::terminal::escape_controls;

const ARM: &str = "            ";
const BODY: &str = "                ";
pub(super) const NO_TOKEN: &str = "::core::result::Result::Ok(::core::option::Option::None)";

fn yielding(token: &str) -> String {
    format!("::core::result::Result::Ok(::core::option::Option::Some({token}))")
}

impl Emitter<'_> {
    /// A comment that says which lines of the spec an action came from.
    fn origin(&self, id: ActionId) -> String {
        let Some(place) = (self.place)(self.spec.actions[id].span) else { return String::new() };
        let first: usize = self.spec.rules.partition_point(|rule| rule.action < id);
        let rules = self.spec.rules[first..].iter().take_while(|rule| rule.action == id);
        let comment = |span: Span, text: &str| {
            let shortened: String = text.chars().take(80).collect();
            format!("{ARM}// {}: {}\n", (self.place)(span).unwrap_or_default(), escape_controls(&shortened))
        };
        let comments: String = rules.map(|rule| comment(rule.span, &rule.text)).collect();
        if comments.is_empty() { format!("{ARM}// {place}: the end of input\n") } else { comments }
    }

    /// The last arm takes every number, so that a `match` of constants becomes a look-up.
    pub(super) fn plain_arms(&mut self) -> String {
        let mut arms: String = String::new();
        for (number, &job) in (1..).zip(&self.plan.jobs[..self.plan.last_plain]) {
            if let Job::Match(id) = job
                && let Body::Token(code) = &self.spec.actions[id].body
            {
                let pattern: String =
                    if number == self.plan.last_plain { "_".to_owned() } else { number.to_string() };
                let _: std::fmt::Result = writeln!(
                    arms,
                    "{}{ARM}{pattern} => {},",
                    self.origin(id),
                    self.holes.indented(code, &Edits::new(), ARM)
                );
            }
        }
        if arms.is_empty() { format!("{ARM}_ => ::core::unreachable!(),\n") } else { arms }
    }

    pub(super) fn action_body(&mut self) -> String {
        let (spec, mut body) = (self.spec, String::new());
        if spec.syntax == Syntax::Flex {
            body += "        let lex = &mut *lexgen_lex;\n";
            for (mode, name) in spec.mode_names().map(mode_name).enumerate().filter(|(_, name)| name != "lex")
            {
                body += "        #[allow(dead_code, non_upper_case_globals)]\n";
                body += &format!("        const {name}: {}Mode = {};\n", self.name, self.mode_path(mode));
            }
        }
        for code in &spec.interface.locals {
            body += &format!("        {}\n", self.flex_code(code, "        ", false));
        }
        let matches: usize = self.plan.jobs.iter().filter(|job| !matches!(job, Job::End(_))).count();
        if let Some(hook) = &spec.before_action {
            let hook: String = self.statements(hook);
            body +=
                &format!("        if lexgen_action <= {matches} {{\n{ARM}// The hook before every action.\n");
            body += &format!(
                "{ARM}let lexgen_hook: ::core::result::Result<::core::option::Option<Self::Token<'_>>, Self::Error<'_>> = {{\n{hook}{ARM}}};\n"
            );
            body += &format!(
                "{ARM}if !::core::matches!(lexgen_hook, {NO_TOKEN}) {{\n{BODY}return lexgen_hook;\n{ARM}}}\n        }}\n"
            );
        }
        body += "        match lexgen_action {\n";
        for (number, &job) in (1..).zip(&self.plan.jobs).skip(self.plan.last_plain) {
            body += &match job {
                Job::Match(id) | Job::End(id) => format!(
                    "{}{ARM}{number} => {{\n{}{ARM}}}\n",
                    self.origin(id),
                    self.statements(&spec.actions[id])
                ),
                Job::Echo => format!(
                    "{ARM}// Unmatched input is echoed.\n{ARM}{number} => {{\n{BODY}lex.echo();\n{BODY}{NO_TOKEN}\n{ARM}}}\n"
                ),
            };
        }
        body + &format!("{ARM}_ => {NO_TOKEN},\n        }}\n")
    }

    /// Statements that end in the action's outcome.
    fn statements(&mut self, action: &Action) -> String {
        let then: Option<String> = action.then.map(|change| match change {
            ModeChange::Begin(mode) => format!("lexgen_lex.begin({});", self.mode_path(mode)),
            ModeChange::Push(mode) => format!("lexgen_lex.push({});", self.mode_path(mode)),
            ModeChange::Pop => "lexgen_lex.pop();".to_owned(),
        });
        let lines: Vec<String> = match &action.body {
            Body::Skip => then.into_iter().chain([NO_TOKEN.to_owned()]).collect(),
            Body::Token(code) => {
                then.into_iter().chain([yielding(&self.holes.indented(code, &Edits::new(), BODY))]).collect()
            }
            Body::Statements(code) => {
                let code: String = self.flex_code(code, &format!("{BODY}    "), true);
                if code.contains(rewrite::LABEL) {
                    let block: String = format!(
                        "let lexgen_token: Self::Token<'_> = {}: {{\n{BODY}    {code}\n{BODY}    return {NO_TOKEN};\n{BODY}}};",
                        rewrite::LABEL
                    );
                    vec![block, yielding("lexgen_token")]
                } else {
                    vec![code.replace(&format!("\n{BODY}    "), &format!("\n{BODY}")), NO_TOKEN.to_owned()]
                }
            }
            Body::Closure { parameter, result, body } => {
                let lines: Vec<String> = self.closure(parameter, result.as_ref(), body);
                // The mode changes after the closure, even if that fails.
                match then {
                    Some(then) => {
                        let outcome: &str = "::core::result::Result<::core::option::Option<Self::Token<'_>>, Self::Error<'_>>";
                        let call: String = format!(
                            "let lexgen_outcome: {outcome} = (|| {{\n{BODY}    {}\n{BODY}}})();",
                            lines.join(&format!("\n{BODY}    "))
                        );
                        vec![call, then, "lexgen_outcome".to_owned()]
                    }
                    None => lines,
                }
            }
        };
        lines.iter().map(|line| format!("{BODY}{line}\n")).collect()
    }

    fn closure(&mut self, parameter: &Code, result: Option<&Code>, body: &Code) -> Vec<String> {
        let edits: Edits = rewrite::closure(parameter, body, self.spec, &|mode| self.mode_path(mode));
        let label: String = if edits.values().any(|edit| edit.contains(rewrite::LABEL)) {
            format!("{}: ", rewrite::LABEL)
        } else {
            String::new()
        };
        let annotation: String =
            result.map(|result| format!(": {}", self.holes.code(result))).unwrap_or_default();
        let (parameter, code) =
            (self.holes.code(parameter), self.holes.indented(body, &edits, &format!("{BODY}    ")));
        let outcome: String =
            format!("{}::__private::Value::of(lexgen_value, lexgen_lex).outcome()", self.engine);
        vec![
            format!("#[allow(unused_imports)]\n{BODY}use {}::__private::OtherValue as _;", self.engine),
            format!(
                "let lexgen_value{annotation} = {label}{{\n{BODY}    let {parameter} = &mut *lexgen_lex;\n{BODY}    {code}\n{BODY}}};"
            ),
            self.holes.blaming(outcome, body),
        ]
    }

    /// Code from a `.l` file, after the variables of flex's that it uses.
    fn flex_code(&mut self, code: &Code, indent: &str, is_action: bool) -> String {
        let (bindings, edits) = rewrite::flex(code, self.spec, is_action, &|mode| self.mode_path(mode));
        let mut text: String = bindings.iter().map(|binding| format!("{binding}\n{indent}")).collect();
        text += &self.holes.indented(code, &edits, indent);
        text
    }
}
