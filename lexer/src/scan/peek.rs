//! Keeps tokens of a slice from one batch to the next, for a parser that looks ahead or goes back.
//!
//! The tokens that were taken leave the batch, and the scan appends to the others. So a parser that looks
//! a few tokens ahead copies only those few for each batch. Where it looks further than a batch holds,
//! the later tokens wait in `overflow`.
//!
//! A parser that goes back would lose a batch at each batch's end, and never again fill one: after a seek
//! batches are short, so the next attempt crosses an end too. Once that has happened, the last tokens taken
//! therefore stay in the batch as its *history*.
//!
//! **Invariant:** the batch, followed by `overflow`, is all tokens from `batch_start` up to the scan's
//! position. The journal of modes covers them all, so a rewind discards both alike.

use super::progress::EndToken;
use super::{Scanner, Stage};
use crate::engine::Program;
use lexlift_plan::{Batch, BatchEntry};

/// The most tokens that stay in the batch while the scan appends to it.
const MAX_HELD: usize = Batch::FULL / 2;
const HISTORY: usize = 128;

const _: () = assert!(HISTORY < MAX_HELD);

impl Scanner {
    /// Returns how many tokens of the batch count as taken now, and the token `n` after those.
    #[inline(never)]
    pub fn peek_nth(
        &mut self,
        program: &Program,
        text: &[u8],
        mut taken: usize,
        n: usize,
    ) -> (usize, Option<BatchEntry>) {
        if self.stage == Stage::New {
            self.refill_whole(program, text);
        }
        while self.batch.len() - taken + self.overflow.len() <= n {
            if self.stage == Stage::ShortScanDone || self.is_exhausted(program, text) {
                return (taken, None);
            }
            taken = self.drop_taken(taken);
            if !self.scan_ahead(program, text) {
                return (taken, None);
            }
        }
        let entry = match (taken + n).checked_sub(self.batch.len()) {
            None => self.batch.entry(taken + n),
            Some(index) => self.overflow[index],
        };
        (taken, Some(entry))
    }

    /// As `refill_whole`, where tokens may have to stay or to come from `overflow`. Returns how many stay.
    #[inline(never)]
    pub(super) fn refill_keeping(&mut self, program: &Program, text: &[u8]) -> usize {
        let kept = self.drop_taken(self.batch.len());
        let count = self.overflow.len().min(Batch::FULL - kept);
        self.overflow.drain(..count).for_each(|entry| self.batch.push_entry(entry));
        if count == 0 && !self.is_exhausted(program, text) {
            self.extend_whole(program, text);
        }
        if self.batch.len() > kept {
            return kept;
        }
        self.begin_batch();
        0
    }

    /// Removes the tokens taken, but for the history, and returns the length of that.
    fn drop_taken(&mut self, taken: usize) -> usize {
        let kept = if self.progress.keeps_history { taken.min(HISTORY) } else { 0 };
        if self.has_ended_after(taken - kept) {
            self.progress.end_token = EndToken::Taken;
        }
        self.progress.batch_start = self.offset_after(taken - kept);
        self.modes.forget_before(self.progress.batch_start);
        self.batch.drop_front(taken - kept, 0);
        kept
    }

    /// Scans at least one more token. Returns false if there is none.
    fn scan_ahead(&mut self, program: &Program, text: &[u8]) -> bool {
        let Scanner { batch, overflow, .. } = self;
        (MAX_HELD..batch.len()).rev().for_each(|index| overflow.push_front(batch.entry(index)));
        batch.truncate(MAX_HELD);
        let held = batch.len();
        self.extend_whole(program, text);
        let Scanner { batch, overflow, .. } = self;
        let has_more = batch.len() > held;
        if !overflow.is_empty() {
            overflow.extend((held..batch.len()).map(|index| batch.entry(index)));
            batch.truncate(held);
        }
        has_more
    }
}
