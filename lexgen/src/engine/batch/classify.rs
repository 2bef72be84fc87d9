//! Looking up the classes of a lane's bytes with vectors, which saves the walk a load for each.

#![allow(clippy::wildcard_imports)]

use core::arch::x86_64::*;

use super::pairs::Shape;

/// Writes the class of each of `bytes` to `columns`, which must have room for whole vectors.
/// Returns whether they are all ASCII.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
pub(super) fn with_avx512(classes: &[u8; 256], bytes: &[u8], columns: &mut [u8]) -> bool {
    let mut seen: __m512i = _mm512_setzero_si512();
    // SAFETY: the table holds four vectors.
    let table: [__m512i; 4] =
        core::array::from_fn(|part| unsafe { _mm512_loadu_si512(classes.as_ptr().add(64 * part).cast()) });
    let mut look_up = |input: __m512i, output: &mut [u8; 64]| {
        seen = _mm512_or_si512(seen, input);
        let low: __m512i = _mm512_permutex2var_epi8(table[0], input, table[1]);
        let high: __m512i = _mm512_permutex2var_epi8(table[2], input, table[3]);
        // SAFETY: `output` is one vector.
        unsafe {
            _mm512_storeu_si512(
                output.as_mut_ptr().cast(),
                _mm512_mask_blend_epi8(_mm512_movepi8_mask(input), low, high),
            );
        }
    };
    let ((whole, rest), outputs) = (bytes.as_chunks::<64>(), columns.as_chunks_mut::<64>().0);
    for (input, output) in whole.iter().zip(outputs.iter_mut()) {
        // SAFETY: `input` is one vector.
        look_up(unsafe { _mm512_loadu_si512(input.as_ptr().cast()) }, output);
    }
    if !rest.is_empty() {
        // SAFETY: the mask confines the load to `rest`.
        look_up(
            unsafe { _mm512_maskz_loadu_epi8((1 << rest.len()) - 1, rest.as_ptr().cast()) },
            &mut outputs[whole.len()],
        );
    }
    _mm512_movepi8_mask(seen) == 0
}

/// The same.
#[target_feature(enable = "avx2")]
pub(super) fn with_avx2(classes: &[u8; 256], bytes: &[u8], columns: &mut [u8]) -> bool {
    let is_ascii: bool = half_with_avx2::<false>(classes, bytes, columns);
    if !is_ascii {
        half_with_avx2::<true>(classes, bytes, columns);
    }
    is_ascii
}

/// Writes the classes of the ASCII bytes and zero for the others, or adds those of the others.
///
/// A shuffle looks up sixteen classes by a byte's low bits, and gives zero for a negative byte. So
/// with sixteen taken off each time, a byte gathers the differences between all rows up to its own.
#[target_feature(enable = "avx2")]
fn half_with_avx2<const HIGH: bool>(classes: &[u8; 256], bytes: &[u8], columns: &mut [u8]) -> bool {
    let rows: &[[u8; 16]] = &classes.as_chunks().0[8 * usize::from(HIGH)..][..8];
    let (mut differences, mut before) = ([_mm256_setzero_si256(); 8], _mm256_setzero_si256());
    for (difference, row) in differences.iter_mut().zip(rows) {
        // SAFETY: a row is half a vector.
        let row: __m256i = _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(row.as_ptr().cast()) });
        (*difference, before) = (_mm256_xor_si256(row, before), row);
    }
    // SAFETY: the array is one vector.
    let load = |from: &[u8; 32]| unsafe { _mm256_loadu_si256(from.as_ptr().cast()) };
    let mut seen: __m256i = _mm256_setzero_si256();
    let mut look_up = |input: &[u8; 32], output: &mut [u8; 32]| {
        let (mut index, mut found) = (load(input), _mm256_setzero_si256());
        seen = _mm256_or_si256(seen, index);
        if HIGH {
            (index, found) = (_mm256_xor_si256(index, _mm256_set1_epi8(i8::MIN)), load(output));
        }
        for difference in differences {
            found = _mm256_xor_si256(found, _mm256_shuffle_epi8(difference, index));
            index = _mm256_subs_epi8(index, _mm256_set1_epi8(16));
        }
        // SAFETY: `output` is one vector.
        unsafe { _mm256_storeu_si256(output.as_mut_ptr().cast(), found) };
    };
    let ((whole, rest), outputs) = (bytes.as_chunks::<32>(), columns.as_chunks_mut::<32>().0);
    for (input, output) in whole.iter().zip(outputs.iter_mut()) {
        look_up(input, output);
    }
    if !rest.is_empty() {
        let mut last: [u8; 32] = [0; 32];
        last[..rest.len()].copy_from_slice(rest);
        look_up(&last, &mut outputs[whole.len()]);
    }
    _mm256_movemask_epi8(seen) == 0
}

/// Writes [`Shape::place`] of each two classes.
#[target_feature(enable = "avx2")]
pub(super) fn place_pairs(shape: Shape, classes: &[[u8; 32]], places: &mut [[u16; 16]]) {
    let all = |value: u16| _mm256_set1_epi16(value.cast_signed());
    for (pairs, output) in classes.iter().zip(places) {
        // SAFETY: both arrays are one vector.
        unsafe {
            let index: __m256i =
                _mm256_maddubs_epi16(_mm256_loadu_si256(pairs.as_ptr().cast()), all(shape.classes | 1 << 8));
            let gaps: __m256i =
                _mm256_mullo_epi16(_mm256_mulhi_epu16(index, all(shape.inverse)), all(shape.gap));
            _mm256_storeu_si256(output.as_mut_ptr().cast(), _mm256_add_epi16(gaps, index));
        }
    }
}
