//! Walking the lanes of a block side by side, and stitching them together.
//!
//! One walk waits for each load before it can start the next; the loads of several overlap. The
//! lanes lie a fixed distance apart whatever their length, so one index serves them all.

use super::super::folded::{Folded, Rows};
use super::super::input::unit_start;
use super::extract::mask_of;
use super::{LANES, LONGEST_LANE, Width};

/// The states that one vector can hold. So much is kept free on both sides of a lane.
pub(super) const MARGIN: usize = 32;
const STRIDE: usize = LONGEST_LANE + 2 * MARGIN;

#[repr(C, align(64))]
pub(super) struct Lanes {
    /// The input, or its classes where a vector pass has looked them up.
    columns: [[u8; STRIDE]; LANES],
    /// After a margin, the state after each byte. The state before the first is just in front.
    states: [[u16; STRIDE]; LANES],
}

impl Lanes {
    /// See [`super::Block::walk`].
    pub fn walk(&mut self, folded: &Folded<'_>, width: Width, bytes: &[u8], start: u16, guess: u16) -> usize {
        let length: usize = bytes.len() / LANES;
        assert!(length > 0 && length <= LONGEST_LANE);
        let rows: Rows<'_> = folded.rows(start.max(guess));
        let mut starts: [usize; LANES] = [usize::from(guess); LANES];
        starts[0] = usize::from(start);
        let lanes = self.columns.iter_mut().zip(bytes.chunks_exact(length));
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if width == Width::Avx512 {
            // SAFETY: a block's width is one that the processor has. Both starts are within the
            // one that `rows` checked.
            return unsafe {
                lanes.for_each(|(columns, lane)| super::x86::classify(folded.classes, lane, columns));
                self.walk_and_stitch(rows, starts, length, usize::from)
            };
        }
        let _: Width = width;
        lanes.for_each(|(columns, lane)| columns[..length].copy_from_slice(lane));
        let classes: &[u8; 256] = folded.classes;
        // SAFETY: both starts are within the one that `rows` checked.
        unsafe { self.walk_and_stitch(rows, starts, length, |byte| usize::from(classes[usize::from(byte)])) }
    }

    /// # Safety
    /// `current` must be valid states, and `class` give at most 255.
    #[inline(never)]
    unsafe fn walk_and_stitch(
        &mut self,
        rows: Rows<'_>,
        mut current: [usize; LANES],
        length: usize,
        class: impl Fn(u8) -> usize,
    ) -> usize {
        let length: usize = length.min(LONGEST_LANE);
        for at in 0..length {
            for (lane, state) in current.iter_mut().enumerate() {
                // SAFETY: the state is a start or was read from the rows.
                *state = unsafe { rows.next(*state, class(self.columns[lane][at])) };
                self.states[lane][MARGIN + at] = *state as u16;
            }
        }
        let mut walked_again: usize = 0;
        for lane in 0..LANES {
            self.states[lane][MARGIN + length..][..MARGIN].fill(0);
            if lane > 0 {
                let carried: u16 = self.states[lane - 1][MARGIN + length - 1];
                self.states[lane][MARGIN - 1] = carried;
                let (columns, stored) =
                    (&self.columns[lane][..length], &mut self.states[lane][MARGIN..][..length]);
                // SAFETY: `carried` was read from the rows.
                walked_again += unsafe { stitch(rows, usize::from(carried), columns, stored, &class) };
            }
        }
        walked_again
    }

    /// Marks the first byte of each character in which the walk met a late state.
    pub fn mark_late_boundaries(&mut self, folded: &Folded<'_>, bytes: &[u8]) {
        // The state of a first byte is never a token's last, so any marked state will do.
        let (length, mark) = (bytes.len() / LANES, folded.marked_void);
        for (lane, _) in bytes.chunks_exact(length).enumerate().filter(|(_, part)| !part.is_ascii()) {
            for first in (0..length).step_by(MARGIN) {
                let states: &[u16] = &self.states[lane][MARGIN + first..][..MARGIN];
                let mut late: u32 = mask_of(|at| folded.is_late(states[at]));
                while late != 0 {
                    let start: usize =
                        unit_start(bytes, lane * length + first + late.trailing_zeros() as usize, true);
                    let home: usize = (0..=lane).rfind(|home| home * length <= start).unwrap_or(0);
                    self.states[home][MARGIN + start - home * length] = mark;
                    late &= late - 1;
                }
            }
        }
    }

    #[inline]
    pub fn state(&self, lane: usize, at: usize) -> u16 {
        self.states[lane][MARGIN + at]
    }

    /// The state before byte `from` of a lane, and those after it in whole vectors. What lies
    /// past the lane's `length` is unmarked.
    pub fn states_from(&self, lane: usize, from: usize, length: usize) -> &[u16] {
        &self.states[lane][MARGIN + from - 1..][..=(length - from).next_multiple_of(MARGIN)]
    }
}

/// Carries the true state into a lane until it equals the stored one, and returns how far that was.
///
/// # Safety
/// As for [`Lanes::walk_and_stitch`].
#[inline(always)]
unsafe fn stitch(
    rows: Rows<'_>,
    mut state: usize,
    columns: &[u8],
    stored: &mut [u16],
    class: &impl Fn(u8) -> usize,
) -> usize {
    // SAFETY: the state is the caller's, or was read from the rows.
    let step = |state: usize, column: u8| unsafe { rows.next(state, class(column)) };
    let mut at: usize = 0;
    while at < stored.len() {
        let next: usize = step(state, columns[at]);
        if next == usize::from(stored[at]) {
            break;
        }
        stored[at] = next as u16;
        at += 1;
        // In a comment or a string the state stays put, so eight loads can be made at once.
        while next == state && at + 8 <= stored.len() && usize::from(stored[at]) != state {
            if columns[at..at + 8].iter().fold(0, |moved, &column| moved | (step(state, column) ^ state)) != 0
            {
                break;
            }
            stored[at..at + 8].fill(state as u16);
            at += 8;
        }
        state = next;
    }
    at
}
