//! Compaction with vectors: of marks into a list, and of that list into tokens. Each set of
//! instructions has a module, and [`Simd`] calls the one that the processor supports.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx512;
mod lists;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
mod simd128;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::geometry::ROUND;
use crate::engine::simd::Simd;
#[allow(unused_imports, reason = "some targets have no vector code")]
use crate::tuning::Vectors;
pub(super) use lists::{MarkList, STAGING, Selection, Staging};

/// Calls the function of this name in the module for the instructions.
macro_rules! dispatch {
    ($simd:expr, $name:ident($($argument:expr),*)) => {
        match $simd.vectors() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: a `Simd` proves these instructions.
            Vectors::Avx512 => unsafe { avx512::$name($($argument),*) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Vectors::Avx2 => unsafe { x86::avx2::$name($($argument),*) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Vectors::Ssse3 => unsafe { x86::ssse3::$name($($argument),*) },
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            // SAFETY: as above.
            Vectors::Neon => unsafe { neon::$name($($argument),*) },
            _ => portable::$name($($argument),*),
        }
    };
}

impl Simd {
    /// Lists the marks that are not zero, in the order of the text, and counts them.
    pub(super) fn list(self, marks: &[[u8; ROUND]], list: &mut MarkList) -> usize {
        dispatch!(self, list(marks, list))
    }

    /// Copies the selected tokens to `out`. Returns the entry that it came to, and their number.
    #[inline]
    pub(super) fn select(
        self,
        list: &MarkList,
        selection: Selection,
        out: &mut Staging,
    ) -> (usize, usize) {
        dispatch!(self, select(list, selection, out))
    }
}

#[cfg(test)]
mod tests;
