//! The vector code with AVX-512, which can compress 64 bytes at once.

use super::lists::{MarkList, Selection, Staging, chunk, chunk_mut};
use crate::engine::lanes::geometry::{LANES, ROUND, TURN};
use std::{arch::x86_64::*, mem::transmute};

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
pub(super) fn list(marks: &[[u8; ROUND]], list: &mut MarkList) -> usize {
    let (whole, rest) = marks.as_chunks::<{ ROUND / TURN }>();
    let mut count = 0;
    for lane in 0..LANES {
        let gather = |rounds: &[[u8; ROUND]]| {
            let turns: [[u8; TURN]; ROUND / TURN] = std::array::from_fn(|round| {
                rounds.get(round).map_or([0; TURN], |round| round.as_chunks().0[lane])
            });
            of_bytes(std::array::from_fn(|at| turns.as_flattened()[at]))
        };
        let mut first = lane * marks.len() * TURN;
        for rounds in whole {
            count = append(gather(rounds), first, list, count);
            first += ROUND;
        }
        count = append(gather(rest), first, list, count);
    }
    count
}

/// Lists the marks of neighbouring bytes after `count` others, and returns the new count.
#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
fn append(marks: __m512i, first: usize, list: &mut MarkList, count: usize) -> usize {
    let set = _mm512_test_epi8_mask(marks, marks);
    let offsets =
        _mm512_mask_compress_epi8(marks, set, of_bytes(std::array::from_fn(|offset| offset as u8)));
    let (tags, first) =
        (_mm512_mask_compress_epi8(marks, set, marks), _mm512_set1_epi16(first as i16));
    let mut store = |at: usize, offsets: __m256i, tags: __m256i| {
        *chunk_mut(&mut list.ends, at) =
            to_words(_mm512_add_epi16(_mm512_cvtepu8_epi16(offsets), first));
        *chunk_mut(&mut list.tags, at) = to_words(_mm512_cvtepu8_epi16(tags));
    };
    store(count, _mm512_castsi512_si256(offsets), _mm512_castsi512_si256(tags));
    if set.count_ones() > 32 {
        store(
            count + 32,
            _mm512_extracti64x4_epi64::<1>(offsets),
            _mm512_extracti64x4_epi64::<1>(tags),
        );
    }
    count + set.count_ones() as usize
}

#[target_feature(enable = "avx512bw,avx512vbmi2,bmi1,popcnt")]
pub(super) fn select(list: &MarkList, selection: Selection, out: &mut Staging) -> (usize, usize) {
    let (mut at, mut kept) = (selection.from, 0);
    loop {
        let columns = [chunk(&list.ends, at), chunk(&list.ends, at + 1), chunk(&list.tags, at + 1)];
        let at_least = |min: u16| {
            _mm512_cmpge_epu16_mask(of_words(*columns[2]), _mm512_set1_epi16(min as i16))
        };
        let ordinary = at_least(selection.first_skipped);
        let set = at_least(selection.first_kept) & ordinary & !ordinary.wrapping_add(1);
        for (out, &entries) in out.iter_mut().zip(columns) {
            *chunk_mut(out, kept) =
                to_words(_mm512_mask_compress_epi16(of_words(entries), set, of_words(entries)));
        }
        kept += set.count_ones() as usize;
        if ordinary != u32::MAX || kept >= selection.room {
            return (at + ordinary.trailing_ones() as usize, kept);
        }
        at += 32;
    }
}

#[inline(always)]
fn of_bytes(bytes: [u8; 64]) -> __m512i {
    // SAFETY: any bits are a vector.
    unsafe { transmute(bytes) }
}

#[inline(always)]
fn of_words(words: [u16; 32]) -> __m512i {
    // SAFETY: any bits are a vector.
    unsafe { transmute(words) }
}

#[inline(always)]
fn to_words(vector: __m512i) -> [u16; 32] {
    // SAFETY: any bits are an array of integers.
    unsafe { transmute(vector) }
}
