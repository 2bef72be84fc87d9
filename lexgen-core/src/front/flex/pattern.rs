//! flex's patterns, by recursive descent.
//!
//! flex pastes a definition in as text, in parentheses. Here that is a group, read once for each
//! setting of the flags. Where flex leaves the parentheses out, the text is spliced into the input.

use std::collections::BTreeMap;

use super::Reading;
use super::class::ClassReader;
use super::text::{BLANKS, Text};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::pattern::{Branch, Context, Count, Encoding, Kind, Pattern};
use crate::spec::{Definition, Spec};

type Outcome<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Flags {
    caseless: bool,
    dot_all: bool,
    skips_blanks: bool,
}

struct Named {
    name_span: Span,
    body: Span,
    used: bool,
    is_open: bool,
    read: BTreeMap<Flags, Outcome<Pattern>>,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    named: BTreeMap<&'a str, Named>,
    /// The bytes spliced so far. They are read each time, so they have a budget.
    spliced: usize,
}

impl<'a> Definitions<'a> {
    pub fn add(&mut self, name: &'a str, name_span: Span, body: Span) -> Outcome<()> {
        if let Some(first) = self.named.get(name) {
            return Err(Diagnostic::error(name_span, format!("`{name}` is defined twice"))
                .with_related(first.name_span, "first here"));
        }
        self.named
            .insert(name, Named { name_span, body, used: false, is_open: false, read: BTreeMap::new() });
        Ok(())
    }

    pub fn listed(&self) -> Vec<Definition> {
        let listed = self.named.iter().map(|(&name, named)| Definition {
            name: name.to_owned(),
            span: named.name_span,
            used: named.used,
        });
        let mut listed: Vec<Definition> = listed.collect();
        listed.sort_by_key(|definition| definition.span);
        listed
    }

    fn set_open(&mut self, name: &str, is_open: bool) {
        if let Some(named) = self.named.get_mut(name) {
            (named.used, named.is_open) = (true, is_open);
        }
    }
}

/// Reads the pattern of one rule.
pub(super) struct PatternReader<'a, 'r> {
    /// The file, at the start of the rule.
    rule: Text<'a>,
    text: Text<'a>,
    /// What to go back to when a definition ends, and that definition's name.
    outer: Vec<(Text<'a>, &'a str)>,
    /// So many of `outer` belong to definitions that are being read as groups.
    floor: usize,
    depth: usize,
    flags: Flags,
    reading: Reading,
    definitions: &'r mut Definitions<'a>,
    spec: &'r mut Spec,
    stray_bytes: &'a [usize],
    has_failed: bool,
}

impl<'a, 'r> PatternReader<'a, 'r> {
    pub fn new(
        text: Text<'a>,
        definitions: &'r mut Definitions<'a>,
        spec: &'r mut Spec,
        reading: Reading,
        stray_bytes: &'a [usize],
    ) -> Self {
        let flags: Flags = Flags { caseless: reading.caseless, dot_all: false, skips_blanks: false };
        PatternReader {
            rule: text,
            text,
            outer: Vec::new(),
            floor: 0,
            depth: 0,
            flags,
            reading,
            definitions,
            spec,
            stray_bytes,
            has_failed: false,
        }
    }

    /// The file after the pattern. After an error, that is a guess: the first blank outside quotes and classes.
    pub fn after_rule(self) -> Text<'a> {
        self.outer.iter().for_each(|&(_, name)| self.definitions.set_open(name, false));
        if !self.has_failed {
            return self.text;
        }
        let (mut text, mut closing, mut is_escaped) = (self.rule, None, false);
        text.take_while(|next| {
            let goes_on: bool = next != '\n' && (is_escaped || closing.is_some() || !BLANKS.contains(&next));
            match (std::mem::take(&mut is_escaped), closing, next) {
                (false, _, '\\') => is_escaped = true,
                (false, None, '"') => closing = Some('"'),
                (false, None, '[') => closing = Some(']'),
                (false, Some(awaited), _) if awaited == next => closing = None,
                _ => {}
            }
            goes_on
        });
        text
    }

    pub fn rule(&mut self) -> Outcome<Branch> {
        let outcome: Outcome<Branch> = self.branch();
        self.has_failed = outcome.is_err();
        outcome
    }

    fn branch(&mut self) -> Outcome<Branch> {
        while self.splice(true)? {}
        let at_line_start: bool = self.text.eat("^");
        let head: Pattern = self.union()?;
        let (marker, encoding) = (self.text.here(), self.spec.encoding);
        let context: Context = if self.text.eat("/") {
            Context::Trailing(self.union()?)
        } else if self.text.eat("{/!}") {
            Context::not_followed_by(&self.union()?, encoding, marker)?
        } else if self.text.eat("$") {
            Context::line_end(encoding)
        } else {
            Context::None
        };
        match self.peek()? {
            Some(')') => Err(Diagnostic::error(self.text.here(), "this `)` closes nothing")),
            Some('/' | '$' | '{') => {
                Err(Diagnostic::error(self.text.here(), "a rule can have only one trailing context or `$`")
                    .with_help("to match the character, put it in quotes"))
            }
            _ if !self.outer.is_empty() => Err(self.blank_in_definition()),
            _ => Ok(Branch { at_line_start, head, context }),
        }
    }

    /// The rule so far, as the place of an error that is about its size.
    fn rule_span(&self) -> Span {
        let end: usize = self.outer.first().map_or(self.text.at, |outermost| outermost.0.at);
        Span::new(self.rule.at, end)
    }

    fn bounded(&self, pattern: Pattern) -> Outcome<Pattern> {
        pattern.within(&self.spec.limits, self.rule_span())
    }

    /// The next character that counts, after the ends of spliced text, comments and skipped blanks.
    fn peek(&mut self) -> Outcome<Option<char>> {
        loop {
            let opening: Span = self.text.here();
            if self.text.is_empty() && self.outer.len() > self.floor {
                self.close_definition();
            } else if !self.reading.posix_compat && self.text.eat("(?#") {
                self.text.take_while(|next| next != ')');
                if !self.text.eat(")") {
                    return Err(Diagnostic::error(opening, "this comment is never closed"));
                }
            } else if self.flags.skips_blanks && self.text.rest().starts_with("/*") {
                self.text.eat_comment()?;
            } else if !(self.flags.skips_blanks
                && !self.text.take_while(|next| next.is_ascii_whitespace()).is_empty()
                || self.splice(false)?)
            {
                return Ok(self.text.peek());
            }
        }
    }

    /// The name in a `{name}` that comes next, and the text after it.
    fn reference(&self) -> Option<(&'a str, Text<'a>)> {
        let mut ahead: Text<'a> = self.text;
        let name: &str = if ahead.eat("{") { ahead.take_name() } else { "" };
        (!name.is_empty() && ahead.eat("}")).then_some((name, ahead))
    }

    /// Splices in the definition that comes next, if flex would give it no parentheses.
    fn splice(&mut self, begins_rule: bool) -> Outcome<bool> {
        let Some((name, after)) = self.reference() else { return Ok(false) };
        let Some(named) = self.definitions.named.get(name) else { return Ok(false) };
        let body: &str = &self.rule.source()[named.body.range()];
        if !(self.reading.lex_compat || body.starts_with('^') || body.ends_with('$')) {
            return Ok(false);
        }
        if body.starts_with('^') && !begins_rule && !self.reading.lex_compat {
            return Err(Diagnostic::error(
                after.since(self.text.at),
                format!("`{name}` begins with `^`, so it must begin the rule"),
            ));
        }
        self.open_definition(name, after)?;
        self.definitions.spliced += body.len();
        self.spec.limits.check(Limit::Expansion, self.definitions.spliced / 2, self.rule_span())?;
        Ok(true)
    }

    fn open_definition(&mut self, name: &'a str, after: Text<'a>) -> Outcome<()> {
        let named: &Named = &self.definitions.named[name];
        if named.is_open {
            let error: Diagnostic = Diagnostic::error(
                self.rule_span(),
                format!("this pattern uses `{name}`, which is defined in terms of itself"),
            );
            return Err(error.with_related(after.since(self.text.at), "the circle closes here"));
        }
        self.text = self.rule.part(named.body);
        self.outer.push((after, name));
        self.definitions.set_open(name, true);
        Ok(())
    }

    fn close_definition(&mut self) {
        if let Some((text, name)) = self.outer.pop() {
            self.text = text;
            self.definitions.set_open(name, false);
        }
    }

    fn blank_in_definition(&self) -> Diagnostic {
        Diagnostic::error(self.text.here(), "a blank ends the pattern in the middle of this definition")
            .with_help("a definition is the whole rest of its line: put comments on a line of their own, and blanks in quotes")
    }

    /// Whether the `$` that comes next ends the pattern, and so is an anchor.
    fn is_at_anchor(&self) -> bool {
        let outer = self.outer[self.floor..].iter().rev().map(|frame| frame.0.rest());
        let next: Option<char> =
            std::iter::once(&self.text.rest()[1..]).chain(outer).find_map(|rest| rest.chars().next());
        self.depth == 0 && next.is_none_or(|next| next == '\n' || BLANKS.contains(&next))
    }

    fn union(&mut self) -> Outcome<Pattern> {
        let mut choices: Vec<Pattern> = vec![self.sequence()?];
        while self.text.eat("|") {
            choices.push(self.sequence()?);
        }
        self.bounded(Pattern::union(choices))
    }

    fn sequence(&mut self) -> Outcome<Pattern> {
        let mut parts: Vec<Pattern> = Vec::new();
        while let Some(next) = self.peek()? {
            if matches!(next, '|' | ')' | '/' | '\n')
                || BLANKS.contains(&next)
                || next == '$' && self.is_at_anchor()
                || self.text.rest().starts_with("{/!}")
            {
                break;
            }
            let place: Span = self.text.here();
            let Some(count) = self.count()? else {
                let is_bare: bool =
                    !self.text.rest().trim_start_matches('\\').starts_with(|first: char| first.is_ascii());
                let atom: Pattern = self.operations()?;
                match atom.kind() {
                    // To flex, the bytes of a character are separate atoms.
                    Kind::Literal(bytes) if is_bare && !self.spec.is_text() => {
                        parts.extend(bytes.chunks(1).map(Pattern::literal))
                    }
                    Kind::Concat(bytes) if is_bare && !self.spec.is_text() => parts.extend_from_slice(bytes),
                    _ => parts.push(atom),
                }
                self.spec.limits.check(Limit::Expansion, parts.len(), self.rule_span())?;
                continue;
            };
            if parts.is_empty() {
                return Err(Diagnostic::error(place, "there is nothing before this to repeat")
                    .with_help("to match the character, put it in quotes"));
            }
            let first: usize = if next == '{' && self.reading.posix_compat { 0 } else { parts.len() - 1 };
            let repeated: Pattern = Pattern::concat(parts.split_off(first)).repeat(count);
            parts.push(self.bounded(repeated)?);
        }
        if parts.is_empty() {
            let help: &str = match self.text.peek() {
                Some('$' | '/') => "to match the character, put it in quotes",
                _ => "the empty string is `\"\"`, and a blank is `\" \"`",
            };
            return Err(Diagnostic::error(self.text.here(), "expected a pattern here").with_help(help));
        }
        Ok(Pattern::concat(parts))
    }

    /// A repeat, if one comes next.
    fn count(&mut self) -> Outcome<Option<Count>> {
        for (mark, count) in [("*", Count::STAR), ("+", Count::PLUS), ("?", Count::OPTIONAL)] {
            if self.text.eat(mark) {
                return Ok(Some(count));
            }
        }
        if !matches!(self.text.rest().as_bytes(), [b'{', b'0'..=b'9', ..]) {
            return Ok(None);
        }
        let start: usize = self.text.at;
        self.text.eat("{");
        let number = |text: &mut Text<'_>| {
            let digits: &str = text.take_while(|next| next.is_ascii_digit());
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let min: usize = number(&mut self.text).unwrap_or(0);
        let max: Option<usize> = if self.text.eat(",") { number(&mut self.text) } else { Some(min) };
        if !self.text.eat("}") {
            return Err(Diagnostic::error(self.text.since(start), "a repeat is `{n}`, `{n,}` or `{n,m}`"));
        }
        if min == 0 && max.is_none_or(|max| max == 0) {
            return Err(Diagnostic::error(self.text.since(start), "a repeat's only count must be above 0")
                .with_help("for `{0,}`, write `*`"));
        }
        Count::checked(min, max, &self.spec.limits, self.text.since(start)).map(Some)
    }

    /// Atoms joined by `{-}`, `{+}` and `{&}`, from the left.
    fn operations(&mut self) -> Outcome<Pattern> {
        let mut left: Pattern = self.prefixed()?;
        while self.peek()? == Some('{') {
            let combine: fn(Pattern, Pattern) -> Pattern = if self.text.eat("{-}") {
                Pattern::difference
            } else if self.text.eat("{&}") {
                Pattern::intersection
            } else if self.text.eat("{+}") {
                |left, right| Pattern::union(vec![left, right])
            } else {
                break;
            };
            let right: Pattern = self.prefixed()?;
            left = self.bounded(combine(left, right))?;
            // Classes stay classes, which needs no automata.
            left = left
                .as_class(self.spec.encoding)
                .map_or(left, |class| Pattern::class(class, self.spec.encoding));
        }
        Ok(left)
    }

    /// An atom after any `{~}` and `{until}`.
    fn prefixed(&mut self) -> Outcome<Pattern> {
        let mut operators: Vec<fn(Pattern, Encoding) -> Pattern> = Vec::new();
        while self.peek()? == Some('{') {
            if self.text.eat("{~}") {
                operators.push(Pattern::complement);
            } else if !self.definitions.named.contains_key("until") && self.text.eat("{until}") {
                operators.push(Pattern::until);
            } else {
                break;
            }
        }
        let atom: Pattern = self.atom()?;
        operators
            .iter()
            .rev()
            .try_fold(atom, |pattern, operator| self.bounded(operator(pattern, self.spec.encoding)))
    }

    fn atom(&mut self) -> Outcome<Pattern> {
        let place: Span = self.text.here();
        match self.text.peek() {
            Some('(') => self.group(),
            Some('{') => self.definition(),
            None | Some('\n' | ' ' | '\t' | '|' | ')' | '/' | '*' | '+' | '?') => {
                Err(Diagnostic::error(place, "expected a pattern here"))
            }
            Some('}') => {
                Err(Diagnostic::error(place, "this `}` closes nothing")
                    .with_help("to match it, write `\"}\"`"))
            }
            Some(_) => {
                let Flags { caseless, dot_all, .. } = self.flags;
                ClassReader { text: &mut self.text, spec: self.spec, caseless, stray_bytes: self.stray_bytes }
                    .atom(dot_all)
            }
        }
    }

    /// A union that is one level deeper.
    fn nested(&mut self) -> Outcome<Pattern> {
        self.depth += 1;
        self.spec.limits.check(Limit::Nesting, self.depth, self.rule_span())?;
        let pattern: Pattern = self.union()?;
        self.depth -= 1;
        if self.text.peek() == Some('/') {
            return Err(Diagnostic::error(
                self.text.here(),
                "trailing context cannot be inside parentheses or a definition",
            )
            .with_help("to match a slash, write `\"/\"`"));
        }
        Ok(pattern)
    }

    fn group(&mut self) -> Outcome<Pattern> {
        let (opening, outer_flags) = (self.text.here(), self.flags);
        self.text.eat("(");
        if !self.reading.posix_compat && self.text.eat("?") {
            let mut on: bool = true;
            while !self.text.eat(":") {
                let place: Span = self.text.here();
                match self.text.take_char() {
                    Some('-') if on => on = false,
                    Some('i') => self.flags.caseless = on,
                    Some('s') => self.flags.dot_all = on,
                    Some('x') => self.flags.skips_blanks = on,
                    _ => return Err(Diagnostic::error(place, "flags are written `(?isx-isx:…)`")),
                }
            }
        }
        let pattern: Pattern = self.nested()?;
        self.flags = outer_flags;
        if !self.text.eat(")") {
            let error: Diagnostic = Diagnostic::error(opening, "this `(` is never closed");
            return Err(if self.text.is_at_line_end() {
                error
            } else {
                error.with_help("a blank ends a pattern, even in parentheses; to match one, write `\" \"`")
            });
        }
        Ok(pattern)
    }

    fn definition(&mut self) -> Outcome<Pattern> {
        let Some((name, after)) = self.reference() else {
            return Err(Diagnostic::error(self.text.here(), "this `{` begins no definition's name and no repeat")
                .with_help("an action needs a blank before it, on the line of its pattern; to match the brace, write `\"{\"`"));
        };
        let Some(named) = self.definitions.named.get(name) else {
            return Err(Diagnostic::error(after.since(self.text.at), format!("`{name}` is not defined"))
                .suggesting(name, self.definitions.named.keys().copied()));
        };
        if let Some(known) = named.read.get(&self.flags) {
            self.text = after;
            return known.clone();
        }
        self.open_definition(name, after)?;
        let (floor, flags) = (std::mem::replace(&mut self.floor, self.outer.len()), self.flags);
        let outcome: Outcome<Pattern> = self.nested().and_then(|pattern| match self.text.peek() {
            None => Ok(pattern),
            Some(')') => Err(Diagnostic::error(self.text.here(), "this `)` closes nothing")),
            Some(_) => Err(self.blank_in_definition()),
        });
        self.definitions
            .named
            .entry(name)
            .and_modify(|named| drop(named.read.insert(flags, outcome.clone())));
        let pattern: Pattern = outcome?;
        self.floor = floor;
        self.close_definition();
        Ok(pattern)
    }
}
