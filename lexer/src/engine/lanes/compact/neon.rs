//! The vector code with NEON.

use super::lists::{MarkList, Selection, Staging};
use super::simd128::{self, Simd128};
use crate::engine::lanes::geometry::ROUND;
use std::{arch::aarch64::*, mem::transmute};

/// Made only in functions that have NEON.
#[derive(Clone, Copy)]
struct Neon;

impl Simd128 for Neon {
    type Vector = uint16x8_t;

    #[inline(always)]
    fn load(self, entries: [u16; 8]) -> uint16x8_t {
        // SAFETY: any bits are a vector.
        unsafe { transmute(entries) }
    }

    #[inline(always)]
    fn load_bytes(self, bytes: [u8; 8]) -> uint16x8_t {
        // SAFETY: any bits are a vector.
        unsafe { transmute([bytes, [0; 8]]) }
    }

    #[inline(always)]
    fn store(self, vector: uint16x8_t) -> [u16; 8] {
        // SAFETY: any bits are an array of integers.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn add(self, a: uint16x8_t, b: uint16x8_t) -> uint16x8_t {
        // SAFETY: `self` proves the instruction.
        unsafe { vaddq_u16(a, b) }
    }

    #[inline(always)]
    fn shuffle(self, vector: uint16x8_t, indexes: uint16x8_t) -> uint16x8_t {
        // SAFETY: `self` proves the instruction.
        unsafe {
            vreinterpretq_u16_u8(vqtbl1q_u8(
                vreinterpretq_u8_u16(vector),
                vreinterpretq_u8_u16(indexes),
            ))
        }
    }

    #[inline(always)]
    fn at_least(self, vector: uint16x8_t, min: u16) -> u8 {
        let bits = self.load([1, 2, 4, 8, 16, 32, 64, 128]);
        // SAFETY: `self` proves the instructions.
        unsafe { vaddvq_u16(vandq_u16(vcgeq_u16(vector, vdupq_n_u16(min)), bits)) as u8 }
    }

    #[inline(always)]
    fn nonzero(self, bytes: &[u8; ROUND]) -> u64 {
        // SAFETY: `self` proves the instructions, and the load is of the whole round.
        unsafe {
            let uint8x16x4_t(a, b, c, d) = vld1q_u8_x4(bytes.as_ptr());
            let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [a, b, c, d] = [a, b, c, d].map(|bytes| vandq_u8(vtstq_u8(bytes, bytes), bits));
            let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
        }
    }
}

#[target_feature(enable = "neon")]
pub(super) fn list(marks: &[[u8; ROUND]], list: &mut MarkList) -> usize {
    simd128::list(Neon, marks, list)
}

#[target_feature(enable = "neon")]
pub(super) fn select(list: &MarkList, selection: Selection, out: &mut Staging) -> (usize, usize) {
    simd128::select(Neon, list, selection, out)
}
