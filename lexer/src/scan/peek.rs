//! Keeps tokens of a slice from one batch to the next, for a parser that looks ahead or goes back.
//!
//! The tokens that were taken leave the batch, and the scan appends to the others. So a parser that looks
//! a few tokens ahead copies only those few for each batch. To look further than a batch holds, a
//! [second scanner](super::far_peek) runs ahead.
//!
//! A parser that goes back would lose a batch at each batch's end, and never again fill one: after a seek
//! batches are short, so the next attempt crosses an end too. Once that has happened, the last tokens taken
//! therefore stay in the batch as well.

use super::progress::EndToken;
use super::{Scanner, Stage};
use crate::engine::Program;
use lexlift_plan::{Batch, BatchEntry};

/// The most tokens that stay in the batch while the scan appends to it: those taken, and those not yet.
const MAX_TAKEN: usize = 128;
const MAX_UNTAKEN: usize = 128;

const _: () = assert!(MAX_TAKEN + MAX_UNTAKEN < Batch::FULL);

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
        while let Some(beyond) = n.checked_sub(self.batch.len() - taken) {
            if self.stage == Stage::ShortScanDone || self.is_exhausted(program, text) {
                return (taken, None);
            } else if self.batch.len() - taken > MAX_UNTAKEN {
                return (taken, self.peek_after_batch(program, text, beyond));
            }
            taken = self.drop_taken(taken);
            if !self.extend_whole(program, text) {
                return (taken, None);
            }
        }
        (taken, Some(self.batch.entry(taken + n)))
    }

    /// As `refill_whole`, where the last tokens taken stay. Returns their number.
    #[inline(never)]
    pub(super) fn refill_keeping(&mut self, program: &Program, text: &[u8]) -> usize {
        let kept = self.drop_taken(self.batch.len());
        if self.extend_whole(program, text) {
            return kept;
        }
        self.begin_batch();
        0
    }

    /// Removes the tokens taken, but for those that are to stay, and returns the number of these.
    fn drop_taken(&mut self, taken: usize) -> usize {
        let kept = if self.progress.keeps_taken { taken.min(MAX_TAKEN) } else { 0 };
        if self.has_ended_after(taken - kept) {
            self.progress.end_token = EndToken::Taken;
        }
        self.progress.batch_start = self.offset_after(taken - kept);
        self.modes.forget_before(self.progress.batch_start);
        self.batch.drop_front(taken - kept, 0);
        kept
    }
}
