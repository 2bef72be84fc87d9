//! From the states of a lane to a list of tokens.
//!
//! A marked state means that a token ended before its byte, in the state just in front. The first
//! pass gathers those boundaries; the second pairs them up and drops the skipped tokens. This is
//! the portable form of both, and `x86` has the others.

use super::super::folded::Folded;
use super::walk::MARGIN;
use super::{LONGEST_LANE, Width};

/// A lane's tokens, and room for a whole vector to be stored after the last.
pub(super) const ROOM: usize = LONGEST_LANE + 2 * MARGIN;

/// Offsets are from the start of the block.
#[repr(C, align(64))]
pub(super) struct List {
    pub(super) starts: [u16; ROOM],
    pub(super) ends: [u16; ROOM],
    pub(super) states: [u16; ROOM],
    /// Between the passes: token `n` runs from boundary `n` to `n + 1`, and ends in state `n`.
    pub(super) boundaries: [u16; ROOM],
    pub(super) last_states: [u16; ROOM],
    pub count: usize,
}

/// What the passes need to know about states.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    pub marked: u16,
    pub first_skipped: u16,
    pub skipped: u16,
}

/// For each mask of eight bits, the places of those that are set.
pub(super) static SET_BITS: [[u16; 8]; 256] = {
    let mut table: [[u16; 8]; 256] = [[0; 8]; 256];
    let mut index: usize = 0;
    while index < 256 * 8 {
        let (mask, bit) = (index / 8, index % 8);
        if mask >> bit & 1 != 0 {
            table[mask][(mask % (1 << bit)).count_ones() as usize] = bit as u16;
        }
        index += 1;
    }
    table
};

/// Their number, since not every target can count bits in one instruction.
static COUNTS: [u8; 256] = {
    let (mut counts, mut mask): ([u8; 256], usize) = ([0; 256], 0);
    while mask < 256 {
        counts[mask] = mask.count_ones() as u8;
        mask += 1;
    }
    counts
};

impl List {
    /// Lists the tokens that end in `states`, and returns the last boundary. `states` is as
    /// `Lanes::states_from` gives it for the byte at `offset`, and the first token starts at `settled`.
    pub fn fill(
        &mut self,
        folded: &Folded<'_>,
        width: Width,
        states: &[u16],
        offset: usize,
        settled: usize,
    ) -> usize {
        assert!(states.len() % MARGIN == 1 && states.len() <= LONGEST_LANE + 1);
        let marks: Marks =
            Marks { marked: folded.marked, first_skipped: folded.first_skipped, skipped: folded.skipped };
        self.boundaries[0] = settled as u16;
        let found: usize = match width {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            // SAFETY: a block's width is one that the processor has, and `states` was just checked.
            Width::Sse2 | Width::Avx2 | Width::Avx512 => unsafe {
                super::x86::fill(self, width, marks, states, offset)
            },
            _ => {
                // Compilers vectorize this only as a loop of its own.
                let mut flags: [u8; LONGEST_LANE] = [0; LONGEST_LANE];
                for (flag, &state) in flags.iter_mut().zip(&states[1..]) {
                    *flag = u8::from(state >= marks.marked);
                }
                let eights = flags[..states.len() - 1].as_chunks::<8>().0.iter().map(|&eight| mask_of(eight));
                self.fill_by_masks(marks, states, offset, eights)
            }
        };
        usize::from(self.boundaries[found])
    }

    /// Both passes, given a bit for each of `states` but the first, set if it is marked. Returns the number of boundaries.
    #[inline(always)]
    pub(super) fn fill_by_masks(
        &mut self,
        marks: Marks,
        states: &[u16],
        offset: usize,
        eights: impl Iterator<Item = u8>,
    ) -> usize {
        let (mut found, mut firsts): (usize, [u16; 8]) = (0, [offset as u16; 8]);
        for mask in eights {
            let places: &[u16; 8] = &SET_BITS[usize::from(mask)];
            let ends: [u16; 8] = core::array::from_fn(|at| places[at].wrapping_add(firsts[at]));
            // All eight are stored, wanted or not, which is quicker than a branch for each.
            self.boundaries[found % LONGEST_LANE + 1..][..8].copy_from_slice(&ends);
            found += usize::from(COUNTS[usize::from(mask)]);
            firsts = firsts.map(|first| first.wrapping_add(8));
        }
        let (mut count, mut start) = (0_usize, self.boundaries[0]);
        for &end in &self.boundaries[1..=found] {
            let (slot, state) = (count % LONGEST_LANE, states[usize::from(end) - offset]);
            (self.starts[slot], self.ends[slot], self.states[slot]) = (start, end, state);
            count += usize::from(state.wrapping_sub(marks.first_skipped) >= marks.skipped);
            start = end;
        }
        self.count = count;
        found
    }

    /// The index of the first token that starts at or after `offset`.
    #[inline]
    pub fn seek(&self, offset: usize, near: usize) -> usize {
        let starts: &[u16] = &self.starts[..self.count];
        let mut index: usize = near.min(starts.len());
        while index > 0 && usize::from(starts[index - 1]) >= offset {
            index -= 1;
        }
        index + starts[index..].iter().take_while(|&&start| usize::from(start) < offset).count()
    }

    /// The start, end and last state of a token.
    ///
    /// # Safety
    /// `index` must be below [`ROOM`].
    #[inline(always)]
    pub unsafe fn entry(&self, index: usize) -> (usize, usize, usize) {
        // SAFETY: the caller promises it.
        let field = |column: &[u16; ROOM]| usize::from(unsafe { *column.get_unchecked(index) });
        (field(&self.starts), field(&self.ends), field(&self.states))
    }
}

/// A bit for each of eight flags, which are 0 or 1. The product gathers them in its top byte.
#[inline(always)]
fn mask_of(flags: [u8; 8]) -> u8 {
    (u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}
