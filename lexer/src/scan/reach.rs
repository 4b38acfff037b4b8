//! How far ahead a scan has read, for a document that must know which tokens an edit can change.
//!
//! Engines need not tell: by their contract they read at most [`MAX_BACKTRACK`] bytes past a match. All
//! that reads further does so in the scanner, which records it after each of its own steps.
//!
//! **Invariant:** given their start and their modes, some tokens depend on no byte from their [`reach_of`] on.
//! Look-ahead has memos at every depth, so each step counts the furthest look-ahead of the whole scan as its own.

use super::reads::Reads;
use super::{Scanner, Stage};
use lexlift_plan::contract::{Halt, MAX_BACKTRACK};
use std::ops::Range;

/// The most bytes to either side that an assertion reads without a search of its own: one character.
pub(crate) const MAX_ASSERTION_LENGTH: usize = 4;

/// Returns an offset after all bytes that decide the tokens up to `end`, the last of which is not unmatched
/// text. `read_to` is from [`Scanner::read_to`]. The end of the input counts as a byte.
pub(crate) fn reach_of(end: usize, read_to: usize) -> usize {
    read_to.max(end + MAX_BACKTRACK) + 1 + MAX_ASSERTION_LENGTH
}

impl Scanner {
    /// Makes a new scan of a slice record how far it reads.
    pub fn record_reach(&mut self) {
        // A short scan would leave this set for the next user of the scanner.
        (self.stage, self.progress.records_reach) = (Stage::InLoop, true);
        self.reads = Reads::default();
    }

    /// Forgets what was recorded for the tokens of the batch. It must come before each refill.
    pub fn forget_reads(&mut self) {
        self.reads.drop_batch(self.batch.len());
    }

    /// Returns the furthest position that the scanner itself has read for these tokens of the batch.
    pub fn read_to(&self, indices: Range<usize>) -> usize {
        self.reads.of_tokens(indices)
    }

    /// Records the reads of the step that followed `halt`, before which the batch had `index` tokens.
    #[inline(never)]
    pub(super) fn record_reads(&mut self, index: usize, halt: Halt) {
        // The match of a special rule includes its trailing context.
        let by_engine = if let Halt::Special { end, .. } = halt { end + MAX_BACKTRACK } else { 0 };
        self.reads.record(index, by_engine.max(self.caches.read_to() as usize));
    }
}
