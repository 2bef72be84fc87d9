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

/// The tokens of one run. An entry is an [`Order`] above an end above a start.
#[derive(Clone)]
pub(super) struct Lane {
    entries: [u64; CAPACITY],
    base: usize,
    count: usize,
}

/// How far a run got, from its start.
pub(super) struct Progress {
    /// The end of the last whole token.
    pub settled: usize,
    pub walked: usize,
}

impl Lane {
    pub const EMPTY: Lane = Lane { entries: [0; CAPACITY], base: 0, count: 0 };

    #[inline(always)]
    pub fn listed(&self, index: usize) -> Option<Match> {
        if index >= self.count {
            return None;
        }
        let entry: u64 = self.entries[index % CAPACITY];
        Some(Match {
            start: self.base + usize::from(entry as u16),
            end: self.base + usize::from((entry >> 16) as u16),
            order: Order((entry >> 32) as u32),
        })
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
        let rows: Rows<'_> = folded.rows(start);
        let (marked, first_unsure) = (usize::from(folded.marked), folded.first_unsure);
        let class = |at: usize| usize::from(folded.classes[usize::from(bytes[at])]);
        // SAFETY: `start` is valid, and a class is a byte.
        let mut state: usize = unsafe { rows.next(usize::from(start), class(0)) };
        let (mut count, mut settled) = (0_usize, 0_usize);
        let entries: &mut [u64; CAPACITY] = &mut self.entries;
        let mut goes_on = |at: usize, class: usize| {
            // SAFETY: `state` was read from the rows, and both callers pass a class of the table.
            let (order, next) = unsafe { (rows.order(state), rows.next(state, class)) };
            let ended: bool = next >= marked;
            entries[count % CAPACITY] = u64::from(order.0) << 32 | (at << 16 | settled) as u64;
            let action: u16 = select_unpredictable(ended, order.action(), SKIP);
            count += usize::from(action != SKIP);
            settled = select_unpredictable(ended, at, settled);
            state = next;
            count < CAPACITY && action < first_unsure && !folded.is_late(next as u16)
        };
        let mut walked: usize = 1;
        while walked < bytes.len() && goes_on(walked, class(walked)) {
            walked += 1;
        }
        if at_end && walked == bytes.len() {
            goes_on(walked, folded.end_class());
        }
        (self.base, self.count) = (base, count);
        Progress { settled, walked }
    }
}
