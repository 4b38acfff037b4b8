//! The vector code with SSSE3 and AVX2.

use super::lists::{MarkList, Selection, Staging};
use super::simd128::{self, Simd128};
use crate::engine::lanes::geometry::ROUND;
use std::{arch::x86_64::*, mem::transmute};

/// Made only in functions that have SSSE3, and AVX2 if it says so.
#[derive(Clone, Copy)]
struct X86<const AVX2: bool>;

impl<const AVX2: bool> Simd128 for X86<AVX2> {
    type Vector = __m128i;

    #[inline(always)]
    fn load(self, entries: [u16; 8]) -> __m128i {
        // SAFETY: any bits are a vector.
        unsafe { transmute(entries) }
    }

    #[inline(always)]
    fn load_bytes(self, bytes: [u8; 8]) -> __m128i {
        // SAFETY: `self` proves the instruction.
        unsafe { _mm_cvtsi64_si128(i64::from_le_bytes(bytes)) }
    }

    #[inline(always)]
    fn store(self, vector: __m128i) -> [u16; 8] {
        // SAFETY: any bits are an array of integers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn add(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves the instruction.
        unsafe { _mm_add_epi16(a, b) }
    }

    #[inline(always)]
    fn shuffle(self, vector: __m128i, indexes: __m128i) -> __m128i {
        // SAFETY: `self` proves the instruction.
        unsafe { _mm_shuffle_epi8(vector, indexes) }
    }

    #[inline(always)]
    fn at_least(self, vector: __m128i, min: u16) -> u8 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let passes = _mm_cmpgt_epi16(vector, _mm_set1_epi16(min as i16 - 1));
            _mm_movemask_epi8(_mm_packs_epi16(passes, passes)) as u8
        }
    }

    #[inline(always)]
    fn nonzero(self, bytes: &[u8; ROUND]) -> u64 {
        let mut zeros = 0;
        for at in (0..ROUND).step_by(if AVX2 { 32 } else { 16 }) {
            let bytes = bytes[at..].as_ptr();
            // SAFETY: `self` proves the instructions, and the round is a whole number of vectors.
            let bits = unsafe {
                match AVX2 {
                    true => _mm256_movemask_epi8(_mm256_cmpeq_epi8(
                        _mm256_loadu_si256(bytes.cast()),
                        _mm256_setzero_si256(),
                    )),
                    false => _mm_movemask_epi8(_mm_cmpeq_epi8(
                        _mm_loadu_si128(bytes.cast()),
                        _mm_setzero_si128(),
                    )),
                }
            };
            zeros |= u64::from(bits as u32) << at;
        }
        !zeros
    }
}

macro_rules! instructions {
    ($module:ident, $feature:literal, $avx2:literal) => {
        pub(super) mod $module {
            use super::*;

            #[target_feature(enable = $feature)]
            pub fn list(marks: &[[u8; ROUND]], list: &mut MarkList) -> usize {
                simd128::list(X86::<$avx2>, marks, list)
            }

            #[target_feature(enable = $feature)]
            pub fn select(
                list: &MarkList,
                selection: Selection,
                out: &mut Staging,
            ) -> (usize, usize) {
                simd128::select(X86::<$avx2>, list, selection, out)
            }
        }
    };
}

instructions!(ssse3, "ssse3", false);
instructions!(avx2, "avx2", true);
