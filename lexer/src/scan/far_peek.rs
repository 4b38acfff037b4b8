//! Peeks at tokens far beyond the batch, with a second scanner.
//!
//! The first scanner finds those tokens again when it gets there. If it ran ahead itself, its journal of
//! modes would grow with the distance, and each checkpoint would have to undo all of that.
//!
//! **Invariant:** while `is_peeking_far` holds, `far_tokens` are consecutive tokens of this scan, and the second
//! scanner's batch ends with the last of them. A seek ends that, but keeps the second scanner and its memos.

use super::Scanner;
use crate::engine::Program;
use lexlift_plan::BatchEntry;

impl Scanner {
    /// Returns the token `n` after those of the batch.
    #[cold]
    pub(super) fn peek_after_batch(
        &mut self,
        program: &Program,
        text: &[u8],
        n: usize,
    ) -> Option<BatchEntry> {
        let count = self.batch.len();
        if self.has_ended_after(count) {
            return None;
        }
        let offset = self.offset_after(count);
        let mut far =
            self.far_scanner.take().unwrap_or_else(|| Scanner::take_boxed(self.options()));
        if !self.progress.is_peeking_far || far.offset_after(far.batch.len()) < offset {
            far.seek(offset);
            far.set_modes(&self.modes_after(count));
            self.far_tokens.clear();
            self.progress.is_peeking_far = true;
        }
        let tokens = &mut self.far_tokens;
        while tokens.pop_front_if(|token| token.start < offset).is_some() {}
        while tokens.len() <= n
            && let new = far.refill_whole(program, text)
            && !new.is_empty()
        {
            tokens.extend(new.map(|index| far.batch.entry(index)));
        }
        self.far_scanner = Some(far);
        tokens.get(n).copied()
    }
}
