//! The source of the generators' random choices.

use arbitrary::Unstructured;
use std::ops::RangeInclusive;

/// Returns pseudo-random bytes that depend only on `seed`.
pub fn random_bytes(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// A random number generator that reads its choices from bytes, so that a fuzzer can mutate them.
/// Once the bytes run out it returns the first choice, so generators put the simplest first.
pub(super) struct ByteRng<'a>(Unstructured<'a>);

impl<'a> ByteRng<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        ByteRng(Unstructured::new(bytes))
    }

    pub fn is_exhausted(&self) -> bool {
        self.0.is_empty()
    }

    pub fn range(&mut self, range: RangeInclusive<usize>) -> usize {
        let min = *range.start();
        self.0.int_in_range(range).unwrap_or(min)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.range(1..=odds) == odds
    }

    pub fn choose<'t, T>(&mut self, choices: &'t [T]) -> &'t T {
        &choices[self.range(0..=choices.len() - 1)]
    }

    /// Calls `generate` one time in `odds`.
    pub fn sometimes<T>(
        &mut self,
        odds: usize,
        generate: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.one_in(odds).then(|| generate(self))
    }
}
