//! Walking the lanes of a block side by side, and stitching each to the one before.
//!
//! One walk waits for each load before it can start the next; the loads of several overlap. The
//! lanes lie a fixed distance apart whatever their length, so one index serves them all.

use super::super::folded::{Folded, Rows};
use super::pairs::{Pairs, Steps};
use super::{LANES, LONGEST_LANE, Width};

/// The states that one vector can hold. So much is kept free on both sides of a lane.
pub(super) const MARGIN: usize = 32;
const STRIDE: usize = LONGEST_LANE + 2 * MARGIN;

#[repr(C, align(64))]
pub(super) struct Lanes {
    /// The input, or with `are_classes`, its classes.
    columns: [[u8; STRIDE]; LANES],
    /// After a margin, the state after each byte. The state before the first is just in front.
    states: [[u16; STRIDE]; LANES],
    /// Where each two classes are in the table of pairs, if there is one.
    places: [[u16; STRIDE / 2]; LANES],
    /// The state after each lane, which a late mark may hide in `states`.
    ends: [u16; LANES],
    may_be_late: [bool; LANES],
    are_classes: bool,
    /// The bytes in each lane.
    pub length: usize,
}

impl Lanes {
    /// See [`super::Block::walk`].
    pub fn walk(
        &mut self,
        folded: &Folded<'_>,
        pairs: Option<&Pairs>,
        width: Width,
        bytes: &[u8],
        [start, guess]: [u16; 2],
    ) {
        let length: usize = bytes.len() / LANES;
        assert!(length > 0 && length <= LONGEST_LANE);
        let rows: Rows<'_> = folded.rows(start.max(guess));
        let mut starts: [usize; LANES] = [usize::from(guess); LANES];
        starts[0] = usize::from(start);
        (self.length, self.are_classes) = (length, width >= Width::Avx2);
        let pairs: Option<&Pairs> = pairs.filter(|_| self.are_classes);
        for (lane, part) in bytes.chunks_exact(length).enumerate() {
            let is_ascii: bool = match width {
                #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
                // SAFETY: a block's width is one that the processor has.
                Width::Avx2 | Width::Avx512 => unsafe { self.classify(folded, pairs, width, lane, part) },
                _ => {
                    self.columns[lane][..length].copy_from_slice(part);
                    folded.late == 0 || part.is_ascii()
                }
            };
            self.may_be_late[lane] = folded.late > 0 && !is_ascii;
        }
        let (classes, upcoming): (&[u8; 256], *const u8) = (folded.classes, bytes.as_ptr_range().end);
        // SAFETY: both starts are within the one that `rows` checked, and the pairs are this table's.
        unsafe {
            match pairs {
                Some(pairs) => self.walk_pairs(pairs.steps(), starts, upcoming),
                None if self.are_classes => self.walk_all(rows, starts, upcoming, usize::from),
                None => self.walk_all(rows, starts, upcoming, |byte| usize::from(classes[usize::from(byte)])),
            }
        }
        for (states, end) in self.states.iter_mut().zip(&mut self.ends) {
            *end = states[MARGIN + length - 1];
            states[MARGIN + length..][..MARGIN].fill(0);
        }
    }

    /// Fills a lane's columns with classes, and its places. Returns whether `part` is ASCII.
    ///
    /// # Safety
    /// The processor must have `width`, which must be AVX2 or wider.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    unsafe fn classify(
        &mut self,
        folded: &Folded<'_>,
        pairs: Option<&Pairs>,
        width: Width,
        lane: usize,
        part: &[u8],
    ) -> bool {
        use super::classify::{place_pairs, with_avx2, with_avx512};
        let columns: &mut [u8] = &mut self.columns[lane];
        // SAFETY: the caller promises it.
        unsafe {
            let is_ascii: bool = if width == Width::Avx512 {
                with_avx512(folded.classes, part, columns)
            } else {
                with_avx2(folded.classes, part, columns)
            };
            if let Some(pairs) = pairs {
                let classes: &[[u8; 32]] = &columns.as_chunks().0[..part.len().div_ceil(32)];
                place_pairs(pairs.shape, classes, self.places[lane].as_chunks_mut().0);
            }
            is_ascii
        }
    }

    /// Meanwhile, the input at `upcoming` is drawn into the cache. A lane of odd length is walked
    /// one byte into its margin, since two stores side by side are quicker than two apart.
    ///
    /// # Safety
    /// `current` must be valid states, and `class` give at most 255.
    #[inline(never)]
    unsafe fn walk_all(
        &mut self,
        rows: Rows<'_>,
        mut current: [usize; LANES],
        upcoming: *const u8,
        class: impl Fn(u8) -> usize,
    ) {
        for pair in 0..self.length.div_ceil(2).min(LONGEST_LANE / 2) {
            for (lane, state) in current.iter_mut().enumerate() {
                for at in [2 * pair, 2 * pair + 1] {
                    // SAFETY: the state is a start or was read from the rows.
                    *state = unsafe { rows.next(*state, class(self.columns[lane][at])) };
                    self.states[lane][MARGIN + at] = *state as u16;
                }
            }
            prefetch(upcoming.wrapping_add(16 * pair));
        }
    }

    /// The same, with one look-up for two bytes.
    ///
    /// # Safety
    /// `current` must be valid states of the table that the pairs were made from.
    #[inline(never)]
    unsafe fn walk_pairs(&mut self, steps: Steps<'_>, mut current: [usize; LANES], upcoming: *const u8) {
        for pair in 0..self.length.div_ceil(2).min(LONGEST_LANE / 2) {
            for (lane, state) in current.iter_mut().enumerate() {
                // SAFETY: the state is a start or was read from the pairs.
                let both: u32 = unsafe { steps.next(*state, self.places[lane][pair]) };
                let slots: *mut [u16] = &raw mut self.states[lane][MARGIN + 2 * pair..][..2];
                // SAFETY: the slots hold a `u32`. Only x86, which is little-endian, has pairs.
                unsafe { slots.cast::<u32>().write_unaligned(both) };
                *state = (both >> 16) as usize;
            }
            prefetch(upcoming.wrapping_add(16 * pair));
        }
    }

    /// Makes `lane` go on from the lane before it, and returns how many bytes that walked again.
    pub fn stitch(&mut self, folded: &Folded<'_>, lane: usize) -> usize {
        let (carried, length, classes) = (self.ends[lane - 1], self.length, folded.classes);
        let rows: Rows<'_> = folded.rows(carried);
        self.states[lane][MARGIN - 1] = carried;
        let (columns, stored) = (&self.columns[lane][..length], &mut self.states[lane][MARGIN..][..length]);
        // SAFETY: `rows` has checked `carried`, and a class is a byte.
        let walked: usize = unsafe {
            if self.are_classes {
                carry(rows, carried, columns, stored, usize::from)
            } else {
                carry(rows, carried, columns, stored, |byte| usize::from(classes[usize::from(byte)]))
            }
        };
        if walked == length {
            self.ends[lane] = stored[length - 1];
        }
        walked
    }

    /// The class of a byte, if it continues a character. Those classes are numbered last.
    fn continuation(&self, folded: &Folded<'_>, lane: usize, at: usize) -> Option<u8> {
        let column: u8 = self.columns[lane][at];
        let class: u8 = if self.are_classes { column } else { folded.classes[usize::from(column)] };
        (class >= folded.classes[0x80]).then_some(class)
    }

    /// Marks the first byte of each character in which the walk meets a late state, from `from` on.
    pub fn mark_late_boundaries(&mut self, folded: &Folded<'_>, lane: usize, from: usize) {
        if !self.may_be_late[lane] {
            return;
        }
        let is_late = folded.lateness();
        for first in (from..self.length).step_by(MARGIN) {
            let states: &[u16] = &self.states[lane][MARGIN + first..][..MARGIN];
            if states.iter().fold(false, |any, &state| any | is_late(state)) {
                let mut found: u32 =
                    states.iter().rev().fold(0, |mask, &state| mask << 1 | u32::from(is_late(state)));
                while found != 0 {
                    self.mark_character(folded, lane, first + found.trailing_zeros() as usize);
                    found &= found - 1;
                }
            }
        }
        // The last character may run on into the lanes that follow.
        let mut state: u16 = self.ends[lane];
        let ahead = (lane + 1..LANES).flat_map(|lane| (0..self.length).map(move |at| (lane, at)));
        let runs_on: bool =
            ahead.map_while(|(lane, at)| self.continuation(folded, lane, at)).take(3).any(|class| {
                // SAFETY: `rows` checks the state, and a class is a byte.
                state = unsafe { folded.rows(state).next(usize::from(state), usize::from(class)) } as u16;
                is_late(state)
            });
        if runs_on {
            self.mark_character(folded, lane, self.length - 1);
        }
    }

    /// The state of a character's first byte is never a token's last, so any marked one will do.
    fn mark_character(&mut self, folded: &Folded<'_>, lane: usize, inside: usize) {
        if let Some(first) = (0..=inside).rfind(|&at| self.continuation(folded, lane, at).is_none()) {
            self.states[lane][MARGIN + first] = folded.marked_void;
        }
    }

    #[inline]
    pub fn state(&self, lane: usize, at: usize) -> u16 {
        self.states[lane][MARGIN + at]
    }

    /// The state before byte `from` of a lane, and those after it in whole vectors. What lies
    /// past the end of the lane is unmarked.
    pub fn states_from(&self, lane: usize, from: usize) -> &[u16] {
        &self.states[lane][MARGIN + from - 1..][..=(self.length - from).next_multiple_of(MARGIN)]
    }
}

#[inline(always)]
fn prefetch(address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    super::x86::prefetch(address);
    let _: *const u8 = address;
}

/// Carries the true state into a lane until it equals the stored one, and returns how far that was.
///
/// # Safety
/// As for [`Lanes::walk_all`].
#[inline(always)]
unsafe fn carry(
    rows: Rows<'_>,
    state: u16,
    columns: &[u8],
    stored: &mut [u16],
    class: impl Fn(u8) -> usize,
) -> usize {
    // SAFETY: the state is the caller's, or was read from the rows.
    let step = |state: usize, column: u8| unsafe { rows.next(state, class(column)) };
    let (mut state, mut at) = (usize::from(state), 0_usize);
    // Eight bytes at a time, so that the only branch on the data is between them.
    while let (Some(columns), Some(stored)) =
        (columns[at..].first_chunk::<8>(), stored[at..].first_chunk_mut::<8>())
    {
        let last: u16 = stored[7];
        // In a comment or a string the state stays put, and then the loads need not wait for each other.
        if columns.iter().fold(0, |moved, &column| moved | (step(state, column) ^ state)) == 0 {
            stored.fill(state as u16);
        } else {
            for (slot, &column) in stored.iter_mut().zip(columns) {
                state = step(state, column);
                *slot = state as u16;
            }
        }
        at += 8;
        if state == usize::from(last) {
            return at;
        }
    }
    for (slot, &column) in stored[at..].iter_mut().zip(&columns[at..]) {
        state = step(state, column);
        *slot = state as u16;
    }
    stored.len()
}
