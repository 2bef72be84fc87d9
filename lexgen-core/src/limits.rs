//! Budgets that turn a hang into an error.

use crate::diagnostic::{Diagnostic, Span};

/// One of the sizes that [`Limits`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The bytes of a spec file.
    SpecSize,
    /// How deep groups, operators and definitions nest.
    Nesting,
    /// The counts in `{n,m}`.
    Repeat,
    /// The size of all patterns, with definitions and counted repeats written out.
    Expansion,
    /// The states of an automaton, and in proportion the work of building it.
    States,
}

impl Limit {
    /// Every limit.
    pub const ALL: &[Limit] =
        &[Limit::SpecSize, Limit::Nesting, Limit::Repeat, Limit::Expansion, Limit::States];

    /// The name of the option that sets it.
    pub fn name(self) -> &'static str {
        match self {
            Limit::SpecSize => "max-spec-size",
            Limit::Nesting => "max-nesting",
            Limit::Repeat => "max-repeat",
            Limit::Expansion => "max-expansion",
            Limit::States => "max-states",
        }
    }

    /// The highest setting. Nesting uses the stack; the others must fit the tables' numbers.
    pub fn ceiling(self) -> usize {
        match self {
            Limit::Nesting => 256,
            Limit::SpecSize => 1 << 30,
            Limit::Repeat | Limit::Expansion | Limit::States => 10_000_000,
        }
    }
}

/// The budgets for reading and compiling one spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([usize; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Limits {
        Limits([4 << 20, 200, 10_000, 500_000, 150_000])
    }
}

impl Limits {
    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    /// Sets one limit, to at most its [ceiling](Limit::ceiling).
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = value.min(limit.ceiling());
    }

    /// Refuses an `amount` that is past the limit.
    pub(crate) fn check(&self, limit: Limit, amount: usize, span: Span) -> Result<(), Diagnostic> {
        if amount > self.get(limit) {
            return Err(self.refusal(limit, span));
        }
        Ok(())
    }

    /// The error for the pattern at `span`, which went past `limit`.
    pub(crate) fn refusal(&self, limit: Limit, span: Span) -> Diagnostic {
        let value: usize = self.get(limit);
        let message: String = match limit {
            Limit::SpecSize => format!("the spec is larger than {value} bytes"),
            Limit::Nesting => format!("this pattern nests more than {value} deep"),
            Limit::Repeat => format!("this pattern has a repeat count above {value}"),
            Limit::Expansion => format!(
                "this pattern grows past {value} elements when its repeats and definitions are written out"
            ),
            Limit::States => {
                format!("this pattern takes the automaton past the budget for {value} states")
            }
        };
        let (name, ceiling) = (limit.name(), limit.ceiling());
        Diagnostic::error(span, message)
            .with_help(format!("simplify it, or raise `{name}` (up to {ceiling})"))
    }
}
