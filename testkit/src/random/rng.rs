//! The source of the generators' random choices.

use arbitrary::Unstructured;
use std::ops::RangeInclusive;

/// Bytes that depend only on `seed`.
pub fn random_bytes(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// Choices read from bytes. When those run out, each is the first and simplest.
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

    pub fn sometimes<T>(
        &mut self,
        odds: usize,
        generate: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.one_in(odds).then(|| generate(self))
    }
}
