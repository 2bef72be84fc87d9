//! The pairs of state and offset from which no match can be reached. They keep backing up
//! linear (Reps, "Maximal-munch" tokenization in linear time, TOPLAS 1998).
//!
//! Only states on a cycle are noted, and only at every eighth offset. Two walks that meet stay
//! together, so a walk that is bound to fail learns so within eight more bytes.

use alloc::collections::{BTreeSet, VecDeque};

use super::step::{DEAD, StateId, StepTable};

const SPACING: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Memo {
    /// The checkpoint that `first` begins with. A checkpoint is an offset over [`SPACING`].
    base: usize,
    /// The first state that failed at each checkpoint, or [`DEAD`].
    first: VecDeque<StateId>,
    others: BTreeSet<(usize, StateId)>,
}

impl Memo {
    /// The bytes from `offset` to the next checkpoint.
    pub fn gap_after(offset: usize) -> usize {
        SPACING - offset % SPACING
    }

    /// Nothing is known past this offset.
    pub fn horizon(&self) -> usize {
        (self.base + self.first.len()) * SPACING
    }

    /// `offset` must be at a checkpoint.
    pub fn has_failed(&self, state: StateId, offset: usize) -> bool {
        let checkpoint: usize = offset / SPACING;
        self.first.get(checkpoint.wrapping_sub(self.base)) == Some(&state)
            || self.others.contains(&(checkpoint, state))
    }

    /// Notes that the walk from `state` over `bytes`, which begin at `offset`, led to no match.
    /// What lies before `keep_from` is forgotten.
    pub fn note(
        &mut self,
        table: &StepTable<'_>,
        mut state: StateId,
        bytes: &[u8],
        offset: usize,
        keep_from: usize,
    ) {
        self.forget_before(keep_from / SPACING);
        for (after, &byte) in (offset + 1..).zip(bytes) {
            state = table.next(state, byte);
            if after.is_multiple_of(SPACING) && table.is_cyclic(state) {
                self.insert(after / SPACING, state);
            }
        }
    }

    fn insert(&mut self, checkpoint: usize, state: StateId) {
        let Some(index) = checkpoint.checked_sub(self.base) else { return };
        if index >= self.first.len() {
            self.first.resize(index + 1, DEAD);
        }
        if self.first[index] == DEAD {
            self.first[index] = state;
        } else if self.first[index] != state {
            self.others.insert((checkpoint, state));
        }
    }

    fn forget_before(&mut self, checkpoint: usize) {
        if checkpoint > self.base {
            self.first.drain(..self.first.len().min(checkpoint - self.base));
            self.base = checkpoint;
            while self.others.first().is_some_and(|first| first.0 < checkpoint) {
                self.others.pop_first();
            }
        }
    }
}
