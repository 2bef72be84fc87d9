//! Learning which mode an action leaves, where the generator could not read that from its code.
//!
//! When blocks keep going on in the wrong mode, the lexer *studies* a stretch of input. It uses a
//! single lane, which stops at each unsure action, and so sees right guesses as well as wrong
//! ones. Later blocks walk a copy of the folded table that has the likelier guesses.

use alloc::vec::Vec;

use super::super::folded::{Amended, Folded, Order};
use super::super::tables::{Guess, Situation, Tables};

/// A study ends when it has seen so many actions.
const ENOUGH: usize = 32;
/// A table is not copied for an input that is this many times shorter.
const LEAST_SHARE: usize = 32;

/// Where the table that blocks walk goes on, in place of a [`Guess`].
struct Belief {
    situation: Situation,
    /// A study has met this very state.
    is_seen: bool,
}

#[derive(Default)]
pub(in super::super) struct Lessons {
    /// The study under way ends at this offset, at the latest.
    until: Option<usize>,
    /// No study starts before this offset.
    next_from: usize,
    /// The state and the end of the token whose action is to be seen next.
    awaited: Option<(u16, usize)>,
    /// Each is the index of a [`Guess`], and where its action led. They are kept in order.
    seen: Vec<(usize, Situation)>,
    /// By guess. Empty until an action has been seen.
    beliefs: Vec<Belief>,
    amended: Option<Amended>,
    studies: u32,
}

impl Lessons {
    /// Whether a lexer has anything to learn, and enough input to gain by it.
    pub fn may_pay(tables: &Tables<'_>, input: usize) -> bool {
        tables.guesses().len() > 0 && input >= tables.folded.size() / LEAST_SHARE
    }

    /// Keeps what was learned, for another input.
    pub fn start_over(&mut self) {
        (self.until, self.next_from, self.awaited, self.studies) = (None, 0, None, 0);
        self.seen.clear();
    }

    /// Starts a study, unless the last was too recent. The wait doubles, so that they cost little in all.
    pub fn begin(&mut self, offset: usize, length: usize) -> bool {
        if offset >= self.next_from {
            self.until = Some(offset.saturating_add(length));
            self.next_from = offset.saturating_add(length.saturating_mul(1 << self.studies));
            self.studies = (self.studies + 1).min(10);
        }
        self.is_studying()
    }

    #[inline]
    pub fn is_studying(&self) -> bool {
        self.until.is_some()
    }

    /// A lane has stopped after a token that ends in `state`, at `end`.
    #[inline]
    pub fn await_action(&mut self, state: u16, end: usize) {
        self.awaited = self.is_studying().then_some((state, end));
    }

    /// Notes where the lexer stands now. Returns true if that ends the study and changes the
    /// table, which makes the blocks walked so far wrong.
    pub fn see(&mut self, tables: &Tables<'_>, offset: usize, situation: Situation) -> bool {
        let awaited: Option<(u16, usize)> = self.awaited.take().filter(|&(_, end)| end == offset);
        if let Some(index) = awaited.and_then(|(state, _)| tables.find_guess(state)) {
            let at: usize = self.seen.partition_point(|&earlier| earlier < (index, situation));
            self.seen.insert(at, (index, situation));
        }
        if self.seen.len() < ENOUGH && self.until.is_some_and(|until| offset < until) {
            return false;
        }
        self.until = None;
        let seen: Vec<(usize, Situation)> = core::mem::take(&mut self.seen);
        let mut has_changed: bool = false;
        for sightings in seen.chunk_by(|first, second| first.0 == second.0) {
            has_changed |= self.weigh(tables, sightings);
        }
        has_changed
    }

    /// Adopts the usual outcome in the sightings of one guess, if it beats the present one.
    fn weigh(&mut self, tables: &Tables<'_>, sightings: &[(usize, Situation)]) -> bool {
        if self.beliefs.is_empty() {
            let belief = |guess: Guess| Belief { situation: guess.situation, is_seen: false };
            self.beliefs = tables.guesses().map(belief).collect();
        }
        let (index, present) = (sightings[0].0, self.beliefs[sightings[0].0].situation);
        self.beliefs[index].is_seen = true;
        let outcomes = sightings.chunk_by(|first, second| first == second);
        let usual = outcomes.max_by_key(|same| (same.len(), same[0].1 == present));
        let Some(outcome) = usual.map(|same| same[0].1).filter(|&outcome| outcome != present) else {
            return false;
        };
        // A new mode most likely goes for the action's other states too. A lane that began in the
        // wrong mode meets some that the lexer itself never does.
        let (folded, mode) = (&tables.folded, tables.mode_of(outcome));
        let order: Option<Order> = tables.guesses().nth(index).map(|guess| folded.order(guess.state));
        let shared: Option<Order> = order.filter(|order| order.mode() != mode);
        let amended: &mut Amended = self.amended.get_or_insert_with(|| folded.copy());
        for (other, (guess, belief)) in tables.guesses().zip(&mut self.beliefs).enumerate() {
            if other == index || !belief.is_seen && Some(folded.order(guess.state)) == shared {
                belief.situation = outcome;
                folded.amend(amended, guess.state, tables.folded_start(outcome, guess.at_line_start), mode);
            }
        }
        true
    }

    /// The table that blocks are to walk.
    #[inline]
    pub(super) fn table<'a>(lessons: Option<&'a Lessons>, tables: &'a Tables<'_>) -> Folded<'a> {
        tables.folded.or(lessons.and_then(|lessons| lessons.amended.as_ref()))
    }
}
