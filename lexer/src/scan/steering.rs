//! Lets the caller ask about, and go back to, the place after the tokens that it has `taken`.

use super::{ModeStack, Scanner};
use crate::engine::Program;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;

impl Scanner {
    #[inline]
    pub fn offset_after(&self, taken: usize) -> usize {
        taken.checked_sub(1).map_or(self.progress.batch_start, |last| self.batch.get(last).1)
    }

    pub fn mode_after(&self, taken: usize) -> Mode {
        self.mode_at(self.offset_after(taken))
    }

    /// `offset` lies in the batch, or after it.
    pub fn mode_at(&self, offset: usize) -> Mode {
        self.modes.mode_at(offset)
    }

    pub fn modes_after(&self, taken: usize) -> ModeStack {
        self.modes.stack_at(self.offset_after(taken))
    }

    pub fn depth_after(&self, taken: usize) -> usize {
        self.modes.depth_at(self.offset_after(taken))
    }

    /// Throws away all that was scanned beyond the tokens taken.
    pub fn rewind(&mut self, taken: usize) {
        let offset = self.offset_after(taken);
        self.progress.reread += (self.progress.pos - offset) as u64;
        self.modes.rewind(offset);
        // An empty match that the caller has taken is not offered again; one further on is.
        let last_taken = taken.checked_sub(1).map(|last| self.batch.get(last));
        if !self.progress.options.report_empty || last_taken.is_some_and(|last| last.0 < last.1) {
            self.modes.forget_empty_matches();
        }
        self.seek(offset);
    }

    /// Goes on from `offset` with an empty batch, in the current modes.
    pub fn seek(&mut self, offset: usize) {
        self.batch.clear();
        let progress = &mut self.progress;
        (progress.pos, progress.batch_start) = (offset, offset);
        (progress.attempt, progress.error_from, progress.more_from) = (None, None, None);
        if !self.modes.lost_a_push {
            progress.failure.take_if(|failure| failure.offset() >= progress.origin + offset as u64);
        }
        progress.last_turn = Some(progress.origin + offset as u64);
        progress.last_waste = progress.last_waste.min(progress.last_turn);
    }

    /// After a `seek`, lets engines read `bytes` ahead at once, for a caller that seldom seeks.
    #[cfg(feature = "threads")]
    pub fn allow_reading_ahead(&mut self, bytes: usize) {
        self.progress.last_turn = Some(self.absolute_pos().saturating_sub(bytes as u64));
    }

    pub fn set_modes(&mut self, modes: &ModeStack) {
        self.progress.failure = None;
        self.modes.set(modes);
    }

    pub fn change_mode_after(&mut self, taken: usize, change: ModeChange<Mode>, program: &Program) {
        self.rewind(taken);
        if self.progress.failure.is_none() {
            self.modes.lost_a_push = !self.change_mode(change, program);
        }
        self.modes.forget_before(usize::MAX);
    }

    /// Where the text begins that is in no token yet, and has not been skipped.
    pub fn undecided_from(&self) -> usize {
        self.first_undelivered()
    }

    /// With an empty batch, gives up going back over the text that has been skipped.
    pub fn commit(&mut self) {
        self.progress.batch_start = self.first_undelivered();
    }

    /// Follows the text when its first `dropped` bytes go, and drops the tokens taken.
    pub fn drop_text(&mut self, taken: usize, dropped: usize) {
        let batch_start = self.offset_after(taken) - dropped;
        self.batch.drop_front(taken, dropped);
        self.modes.drop_text(dropped);
        self.memo.drop_text(dropped);
        let progress = &mut self.progress;
        progress.origin += dropped as u64;
        (progress.pos, progress.batch_start) = (progress.pos - dropped, batch_start);
        for from in [&mut progress.error_from, &mut progress.more_from].into_iter().flatten() {
            *from -= dropped;
        }
        if let Some(attempt) = &mut progress.attempt {
            attempt.drop_text(dropped);
        }
    }
}
