//! The vector work of the lanes pass, for whichever instructions the processor has.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx512;
mod narrow;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::kernel::{LANES, TURN};
use crate::tuning::Vectors;

/// The marks of one round of the lanes. Lists have this much room after their last entry.
pub(super) const BLOCK: usize = LANES * TURN;

/// Proof that the processor has these instructions.
#[derive(Clone, Copy)]
pub(crate) struct Simd(Vectors);

/// Boundaries between tokens: where each lies, and the tag of the token that ends there.
pub(super) struct Boundaries {
    pub ends: Box<[u16]>,
    pub tags: Box<[u16]>,
}

/// Tokens on their way to a batch, as three columns.
pub(super) type Staging = [[u16; STAGING]; 3];
pub(super) const STAGING: usize = 512;

/// Which tokens to take from a list of boundaries.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    /// The boundary at which the first starts.
    pub from: usize,
    /// It stops ahead of a lower tag, which the list must end with.
    pub first_skipped: u16,
    pub first_kept: u16,
    /// It stops once it has this many, or a few more.
    pub room: usize,
}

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
    /// The `wanted` instructions if the processor has them, else none. By default, the best.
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
    pub(super) fn list(self, marks: &[[u8; BLOCK]], list: &mut Boundaries) -> usize {
        dispatch!(self, list(marks, list))
    }

    /// Stages tokens. Gives the boundary that it came to, and the number that it kept.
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

/// The `N` entries from `at`.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
#[inline(always)]
fn chunk<const N: usize>(list: &[u16], at: usize) -> &[u16; N] {
    list[at..].first_chunk().expect("lists have a block of room")
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
#[inline(always)]
fn chunk_mut<const N: usize>(list: &mut [u16], at: usize) -> &mut [u16; N] {
    list[at..].first_chunk_mut().expect("lists have a block of room")
}

#[cfg(test)]
mod tests;
