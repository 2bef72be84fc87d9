//! A single lane: a short walk of the folded table that lists tokens as it goes.
//!
//! The walk waits on one load for each byte, and the listing hides in that wait, with no branch
//! on where tokens end. It needs no memory but the lexer's own, so it serves short inputs, and
//! long ones where guessing ahead does not pay.

use core::hint::select_unpredictable;

use super::folded::{Folded, Order, Rows};
use super::gears::Match;
use super::tables::SKIP;

const CAPACITY: usize = 16;

/// Offsets are from the start of the run.
#[derive(Clone, Copy)]
struct Entry {
    start: u16,
    end: u16,
    order: Order,
}

/// The tokens of one run.
#[derive(Clone)]
pub(super) struct Lane {
    entries: [Entry; CAPACITY],
    /// The offset at which the run began.
    pub base: usize,
    count: usize,
}

/// How far a run got, from its start.
pub(super) struct Progress {
    /// The end of the last whole token.
    pub settled: usize,
    pub walked: usize,
    /// The state in which that token ended, if its action is unsure.
    pub unsure: Option<u16>,
}

impl Lane {
    pub const EMPTY: Lane =
        Lane { entries: [Entry { start: 0, end: 0, order: Order(0) }; CAPACITY], base: 0, count: 0 };

    #[inline(always)]
    pub fn listed(&self, index: usize) -> Option<Match> {
        if index >= self.count {
            return None;
        }
        let Entry { start, end, order } = self.entries[index % CAPACITY];
        Some(Match { start: self.base + usize::from(start), end: self.base + usize::from(end), order })
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Lists the tokens of `bytes`, which begin at `base` and are at least one and fewer than 2^16.
    /// It stops when the list is full, after a token whose action is unsure, or at a late state.
    #[inline]
    pub fn run(
        &mut self,
        folded: &Folded<'_>,
        start: u16,
        bytes: &[u8],
        base: usize,
        at_end: bool,
    ) -> Progress {
        self.base = base;
        // Each test in the loop costs several percent, so a lexer gets only those that it needs.
        match (folded.first_unsure < folded.trap, folded.late > 0) {
            (false, false) => self.walk::<false, false>(folded, start, bytes, at_end),
            (false, true) => self.walk::<false, true>(folded, start, bytes, at_end),
            (true, false) => self.walk::<true, false>(folded, start, bytes, at_end),
            (true, true) => self.walk::<true, true>(folded, start, bytes, at_end),
        }
    }

    #[inline(never)]
    fn walk<const UNSURE: bool, const LATE: bool>(
        &mut self,
        folded: &Folded<'_>,
        start: u16,
        bytes: &[u8],
        at_end: bool,
    ) -> Progress {
        let rows: Rows<'_> = folded.rows(start);
        let (classes, marked, first_unsure) =
            (folded.classes, usize::from(folded.marked), folded.first_unsure);
        let is_late = folded.lateness();
        let class = |at: usize| usize::from(classes[usize::from(bytes[at])]);
        // SAFETY: `start` is valid, and a class is a byte.
        let mut state: usize = unsafe { rows.next(usize::from(start), class(0)) };
        let (mut count, mut settled) = (0_usize, 0_usize);
        let mut before: usize = 0;
        let entries: &mut [Entry; CAPACITY] = &mut self.entries;
        let mut goes_on = |at: usize, class: usize| {
            // SAFETY: `state` was read from the rows, and both callers pass a class of the table.
            let (order, next) = unsafe { (rows.order(state), rows.next(state, class)) };
            let ended: bool = next >= marked;
            entries[count] = Entry { start: settled as u16, end: at as u16, order };
            let action: u16 = select_unpredictable(ended, order.action(), SKIP);
            count += usize::from(action != SKIP);
            settled = select_unpredictable(ended, at, settled);
            (before, state) = (state, next);
            count < CAPACITY && !(UNSURE && action >= first_unsure || LATE && is_late(next as u16))
        };
        let mut walked: usize = 1;
        while walked < bytes.len() && goes_on(walked, class(walked)) {
            walked += 1;
        }
        if at_end && walked == bytes.len() {
            goes_on(walked, folded.end_class());
        }
        let is_unsure: bool = UNSURE && count > 0 && entries[count - 1].order.action() >= first_unsure;
        self.count = count;
        Progress { settled, walked, unsure: is_unsure.then_some(before as u16) }
    }
}
