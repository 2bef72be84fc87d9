//! The vector forms of `extract`'s two passes.
//!
//! The passes store whole vectors and then advance by the number of entries that count. A lane has
//! at most `LONGEST_LANE` boundaries, and each array of a list has two vectors' room beyond that.

#![allow(clippy::wildcard_imports)]

use core::arch::x86_64::*;

use super::Width;
use super::extract::{List, Marks, SET_BITS};
use super::walk::MARGIN;

#[cfg(feature = "std")]
macro_rules! has {
    ($($feature:tt),*) => { $(std::is_x86_feature_detected!($feature))&&* };
}

#[cfg(not(feature = "std"))]
macro_rules! has {
    ($($feature:tt),*) => { cfg!(all($(target_feature = $feature),*)) };
}

pub(super) fn available() -> Width {
    if !has!("avx2", "popcnt") {
        Width::Sse2
    } else if has!("avx512f", "avx512bw", "avx512vbmi", "avx512vbmi2") {
        Width::Avx512
    } else {
        Width::Avx2
    }
}

/// Both passes. Returns the number of boundaries.
///
/// # Safety
/// The processor must have `width`. `states` must be one state and then whole vectors of
/// [`MARGIN`], no more than a lane has.
pub(super) unsafe fn fill(
    list: &mut List,
    width: Width,
    marks: Marks,
    states: &[u16],
    offset: usize,
) -> usize {
    // SAFETY: the caller promises all that these need.
    unsafe {
        match width {
            Width::Avx512 => fill_avx512(list, marks, states, offset),
            Width::Avx2 => fill_avx2(list, marks, states, offset),
            _ => {
                let eights = states[1..].as_chunks().0.iter().map(|eight| sse2_mask(eight, marks.marked));
                list.fill_by_masks(marks, states, offset, eights)
            }
        }
    }
}

/// A bit for each of eight states that is at least `least`.
#[inline(always)]
fn at_least(states: __m128i, least: u16) -> u8 {
    // SAFETY: this module is only built where SSE2 is.
    unsafe {
        let least: __m128i = _mm_set1_epi16(least.cast_signed());
        let flags: __m128i = _mm_cmpeq_epi16(_mm_subs_epu16(least, states), _mm_setzero_si128());
        _mm_movemask_epi8(_mm_packs_epi16(flags, flags)).cast_unsigned() as u8
    }
}

#[inline(always)]
fn sse2_mask(states: &[u16; 8], marked: u16) -> u8 {
    // SAFETY: the array is one vector.
    at_least(unsafe { _mm_loadu_si128(states.as_ptr().cast()) }, marked)
}

/// For each mask of eight bits, the shuffle that moves the chosen 16-bit elements to the front.
static GATHER: [[u8; 16]; 256] = {
    let mut shuffles: [[u8; 16]; 256] = [[0; 16]; 256];
    let mut index: usize = 0;
    while index < 256 * 16 {
        let (mask, byte) = (index / 16, index % 16);
        shuffles[mask][byte] = 2 * SET_BITS[mask][byte / 2] as u8 + byte as u8 % 2;
        index += 1;
    }
    shuffles
};

/// # Safety
/// As for [`fill`].
#[target_feature(enable = "avx2,popcnt")]
unsafe fn fill_avx2(list: &mut List, marks: Marks, states: &[u16], offset: usize) -> usize {
    // SAFETY: the loads stay within `states`, or within a vector of the last boundary; so do the stores.
    unsafe {
        let load = |from: *const u16| _mm_loadu_si128(from.cast());
        let gather = |to: *mut u16, values: __m128i, mask: u8| {
            let shuffle: __m128i = _mm_loadu_si128(GATHER[usize::from(mask)].as_ptr().cast());
            _mm_storeu_si128(to.cast(), _mm_shuffle_epi8(values, shuffle));
        };
        let (boundaries, last_states) = (list.boundaries.as_mut_ptr(), list.last_states.as_mut_ptr());
        let mut offsets: __m128i = _mm_add_epi16(
            _mm_set1_epi16((offset as u16).cast_signed()),
            _mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7),
        );
        let mut found: usize = 0;
        let marked: __m256i = _mm256_set1_epi16(marks.marked.cast_signed());
        for vector in 0..states.len() / MARGIN {
            let before: *const u16 = states.as_ptr().add(MARGIN * vector);
            let test = |from: usize| {
                _mm256_cmpeq_epi16(
                    _mm256_min_epu16(_mm256_loadu_si256(before.add(from).cast()), marked),
                    marked,
                )
            };
            let flags: __m256i =
                _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(test(1), test(17)));
            let mask: u32 = _mm256_movemask_epi8(flags).cast_unsigned();
            // Long strings and comments make up for the times that this is mispredicted.
            if mask == 0 {
                offsets = _mm_add_epi16(offsets, _mm_set1_epi16(32));
                continue;
            }
            for (quarter, mask) in (0..).zip(mask.to_le_bytes()) {
                gather(boundaries.add(found + 1), offsets, mask);
                gather(last_states.add(found), load(before.add(8 * quarter)), mask);
                found += mask.count_ones() as usize;
                offsets = _mm_add_epi16(offsets, _mm_set1_epi16(8));
            }
        }
        // What follows the last token must be dropped: by the end of the list, if nothing is skipped.
        _mm_storeu_si128(last_states.add(found).cast(), _mm_set1_epi16(marks.first_skipped.cast_signed()));
        let mut count: usize = 0;
        for first in (0..found.div_ceil(8)).map(|vector| 8 * vector) {
            let states: __m128i = load(last_states.add(first));
            let beyond: __m128i = _mm_sub_epi16(states, _mm_set1_epi16(marks.first_skipped.cast_signed()));
            let mask: u8 = at_least(beyond, marks.skipped);
            gather(list.starts.as_mut_ptr().add(count), load(boundaries.add(first)), mask);
            gather(list.ends.as_mut_ptr().add(count), load(boundaries.add(first + 1)), mask);
            gather(list.states.as_mut_ptr().add(count), states, mask);
            count += mask.count_ones() as usize;
        }
        list.count = count.min(found);
        found
    }
}

/// # Safety
/// As for [`fill`].
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
unsafe fn fill_avx512(list: &mut List, marks: Marks, states: &[u16], offset: usize) -> usize {
    let counting: [u16; MARGIN] = core::array::from_fn(|at| (offset + at) as u16);
    // SAFETY: the loads stay within `states`, or within a vector of the last boundary; so do the stores.
    unsafe {
        let load = |from: *const u16| _mm512_loadu_si512(from.cast());
        let all = |value: u16| _mm512_set1_epi16(value.cast_signed());
        let gather = |to: *mut u16, values: __m512i, mask: u32| {
            _mm512_storeu_si512(to.cast(), _mm512_mask_compress_epi16(values, mask, values));
        };
        let (boundaries, last_states) = (list.boundaries.as_mut_ptr(), list.last_states.as_mut_ptr());
        let (mut offsets, mut found) = (load(counting.as_ptr()), 0_usize);
        for vector in 0..states.len() / MARGIN {
            let before: *const u16 = states.as_ptr().add(MARGIN * vector);
            let mask: u32 = _mm512_cmpge_epu16_mask(load(before.add(1)), all(marks.marked));
            gather(boundaries.add(found + 1), offsets, mask);
            gather(last_states.add(found), load(before), mask);
            found += mask.count_ones() as usize;
            offsets = _mm512_add_epi16(offsets, all(MARGIN as u16));
        }
        let mut count: usize = 0;
        for first in (0..found.div_ceil(MARGIN)).map(|vector| MARGIN * vector) {
            let states: __m512i = load(last_states.add(first));
            let present: u32 = u32::MAX >> (MARGIN - (found - first).min(MARGIN));
            let beyond: __m512i = _mm512_sub_epi16(states, all(marks.first_skipped));
            let mask: u32 = _mm512_mask_cmpge_epu16_mask(present, beyond, all(marks.skipped));
            gather(list.starts.as_mut_ptr().add(count), load(boundaries.add(first)), mask);
            gather(list.ends.as_mut_ptr().add(count), load(boundaries.add(first + 1)), mask);
            gather(list.states.as_mut_ptr().add(count), states, mask);
            count += mask.count_ones() as usize;
        }
        list.count = count;
        found
    }
}

/// Asks for the memory at `address` to be cached. Any address will do: this never faults.
#[inline(always)]
pub(super) fn prefetch(address: *const u8) {
    // SAFETY: this module is only built where SSE is.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
}
