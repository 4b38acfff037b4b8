//! Detects the processor's vector instructions, for any code that has a version for each set.
#![allow(unsafe_code)]

use crate::tuning::Vectors;

/// Proof that the processor has a set of instructions. `is_available` lists what each set includes.
#[derive(Clone, Copy)]
pub(crate) struct Simd(Vectors);

impl Simd {
    /// Returns the `wanted` instructions if the processor has them, and else the portable code. With none
    /// wanted, it returns the best that the processor has.
    pub fn detect(wanted: Option<Vectors>) -> Simd {
        let best_first = [Vectors::Avx512, Vectors::Avx2, Vectors::Ssse3, Vectors::Neon];
        let mut candidates =
            best_first.into_iter().filter(|&vectors| wanted.is_none_or(|only| only == vectors));
        Simd(candidates.find(|&vectors| is_available(vectors)).unwrap_or(Vectors::Portable))
    }

    #[inline]
    pub fn vectors(self) -> Vectors {
        self.0
    }

    /// Runs plain loops, which the compiler may then vectorise with these instructions.
    #[inline]
    pub fn enable(self, work: impl FnOnce()) {
        #[allow(unused_macros, reason = "some targets have no vector code")]
        macro_rules! with_feature {
            ($feature:literal) => {{
                #[target_feature(enable = $feature)]
                fn run(work: impl FnOnce()) {
                    work();
                }
                // SAFETY: `detect` found this feature.
                unsafe { run(work) }
            }};
        }
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Vectors::Avx512 => with_feature!("avx512bw"),
            #[cfg(target_arch = "x86_64")]
            Vectors::Avx2 => with_feature!("avx2"),
            #[cfg(target_arch = "x86_64")]
            Vectors::Ssse3 => with_feature!("ssse3"),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Vectors::Neon => with_feature!("neon"),
            _ => work(),
        }
    }
}

fn is_available(vectors: Vectors) -> bool {
    match vectors {
        #[cfg(target_arch = "x86_64")]
        Vectors::Avx512 => {
            is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512vbmi2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("popcnt")
        }
        #[cfg(target_arch = "x86_64")]
        Vectors::Avx2 => is_x86_feature_detected!("avx2"),
        #[cfg(target_arch = "x86_64")]
        Vectors::Ssse3 => is_x86_feature_detected!("ssse3"),
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Vectors::Neon => std::arch::is_aarch64_feature_detected!("neon"),
        _ => false,
    }
}
