//! The vector code of lanes: listing marks, and selecting tokens from that list. Each set of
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
use crate::tuning::Vectors;
pub(super) use lists::{Boundaries, STAGING, Selection, Staging};

/// Proof that the processor has these instructions.
#[derive(Clone, Copy)]
pub(crate) struct Simd(Vectors);

/// Calls the function of this name in the module for the instructions.
macro_rules! dispatch {
    ($simd:expr, $name:ident($($argument:expr),*)) => {
        match $simd.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `Simd::detect` found these instructions.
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
    /// Returns the `wanted` instructions if the processor has them, and else the portable code. With none
    /// wanted, it returns the best that the processor has.
    pub fn detect(wanted: Option<Vectors>) -> Simd {
        let best_first = [Vectors::Avx512, Vectors::Avx2, Vectors::Ssse3, Vectors::Neon];
        let mut candidates =
            best_first.into_iter().filter(|&vectors| wanted.is_none_or(|only| only == vectors));
        Simd(candidates.find(|&vectors| is_available(vectors)).unwrap_or(Vectors::Portable))
    }

    pub fn vectors(self) -> Vectors {
        self.0
    }

    /// Lists the marks that are not zero, in the order of the text, and counts them.
    pub(super) fn list(self, marks: &[[u8; ROUND]], list: &mut Boundaries) -> usize {
        dispatch!(self, list(marks, list))
    }

    /// Copies the selected tokens to `out`. Returns the boundary that it came to, and their number.
    #[inline]
    pub(super) fn select(
        self,
        list: &Boundaries,
        selection: Selection,
        out: &mut Staging,
    ) -> (usize, usize) {
        dispatch!(self, select(list, selection, out))
    }

    /// Runs plain loops, which the compiler may then vectorise with these instructions.
    #[inline]
    pub fn enable(self, work: impl FnOnce()) {
        dispatch!(self, enable(work))
    }
}

fn is_available(vectors: Vectors) -> bool {
    match vectors {
        #[cfg(target_arch = "x86_64")]
        Vectors::Avx512 => avx512::is_available(),
        #[cfg(target_arch = "x86_64")]
        Vectors::Avx2 => is_x86_feature_detected!("avx2"),
        #[cfg(target_arch = "x86_64")]
        Vectors::Ssse3 => is_x86_feature_detected!("ssse3"),
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Vectors::Neon => std::arch::is_aarch64_feature_detected!("neon"),
        _ => false,
    }
}

#[cfg(test)]
mod tests;
