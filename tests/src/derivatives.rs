//! Regular expressions matched by Brzozowski derivatives. It shares nothing with the automata.

use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regex {
    Epsilon,
    /// One of these units, or with `negated` any other.
    Class {
        units: Rc<str>,
        negated: bool,
    },
    Then(Rc<Regex>, Rc<Regex>),
    /// With no alternatives, it matches nothing.
    Or(BTreeSet<Regex>),
    And(Rc<Regex>, Rc<Regex>),
    Not(Rc<Regex>),
    Star(Rc<Regex>),
    /// Up to and including the first match.
    Until(Rc<Regex>),
    /// Only the words that have no shorter one as a prefix.
    Shortest(Rc<Regex>),
}

const NOTHING: Regex = Regex::Or(BTreeSet::new());

impl Regex {
    pub fn class(units: &str, negated: bool) -> Regex {
        Regex::Class { units: units.into(), negated }
    }

    pub fn then(self, next: Regex) -> Regex {
        match (self, next) {
            (first, _) if first.is_nothing() => NOTHING,
            (Regex::Epsilon, next) => next,
            (first, next) => Regex::Then(first.into(), next.into()),
        }
    }

    pub fn or(self, other: Regex) -> Regex {
        let mut choices: BTreeSet<Regex> = BTreeSet::new();
        for side in [self, other] {
            match side {
                Regex::Or(inner) => choices.extend(inner),
                single => drop(choices.insert(single)),
            }
        }
        if choices.len() == 1 { choices.pop_first().unwrap_or(NOTHING) } else { Regex::Or(choices) }
    }

    pub fn is_nothing(&self) -> bool {
        *self == NOTHING
    }

    pub fn is_nullable(&self) -> bool {
        match self {
            Regex::Epsilon | Regex::Star(_) => true,
            Regex::Class { .. } => false,
            Regex::Then(left, right) | Regex::And(left, right) => left.is_nullable() && right.is_nullable(),
            Regex::Or(choices) => choices.iter().any(Regex::is_nullable),
            Regex::Not(body) => !body.is_nullable(),
            Regex::Until(body) | Regex::Shortest(body) => body.is_nullable(),
        }
    }

    /// What must follow `unit`.
    pub fn derive(&self, unit: char) -> Regex {
        let unless_nothing = |body: Regex, wrap: &dyn Fn(Rc<Regex>) -> Regex| {
            if body.is_nothing() { NOTHING } else { wrap(body.into()) }
        };
        match self {
            Regex::Class { units, negated } if units.contains(unit) != *negated => Regex::Epsilon,
            Regex::Epsilon | Regex::Class { .. } => NOTHING,
            Regex::Then(first, next) => {
                let skipped: Regex = if first.is_nullable() { next.derive(unit) } else { NOTHING };
                first.derive(unit).then(Regex::clone(next)).or(skipped)
            }
            Regex::Or(choices) => choices.iter().fold(NOTHING, |all, choice| all.or(choice.derive(unit))),
            Regex::And(left, right) => unless_nothing(left.derive(unit), &|left| {
                unless_nothing(right.derive(unit), &|right| Regex::And(left.clone(), right))
            }),
            Regex::Not(body) => Regex::Not(body.derive(unit).into()),
            Regex::Star(body) => body.derive(unit).then(self.clone()),
            Regex::Until(body) => {
                Regex::Shortest(Regex::Not(NOTHING.into()).then(Regex::clone(body)).into()).derive(unit)
            }
            Regex::Shortest(body) if body.is_nullable() => NOTHING,
            Regex::Shortest(body) => unless_nothing(body.derive(unit), &Regex::Shortest),
        }
    }

    /// The lengths of the prefixes of `units` that match.
    pub fn prefixes(&self, units: &[char]) -> Vec<usize> {
        let (mut rest, mut lengths) = (self.clone(), Vec::new());
        for length in 0..=units.len() {
            if rest.is_nullable() {
                lengths.push(length);
            }
            if rest.is_nothing() || length == units.len() {
                break;
            }
            rest = rest.derive(units[length]);
        }
        lengths
    }
}
