//! Queries and seeks. The scanner runs a batch ahead of its caller, so each of these starts from the
//! number of tokens of the batch that the caller has `taken`.

use super::{Scanner, Stage};
use crate::engine::Program;
use lexlift_grammar::ids::{self, Mode};
use lexlift_grammar::spec::ModeChange;
use lexlift_plan::contract::Pending;
use lexlift_plan::modes::{JournalEntry, ModeStack};
use std::ops::Range;

/// A checkpoint is first looked for among this many of the last tokens taken, where it usually is.
const RECENT_TOKENS: usize = 8;

impl Scanner {
    #[inline]
    pub fn offset_after(&self, taken: usize) -> usize {
        taken.checked_sub(1).map_or(self.progress.batch_start, |last| self.batch.get(last).1)
    }

    pub fn mode_after(&self, taken: usize) -> Mode {
        self.mode_at(self.offset_after(taken))
    }

    /// Returns the mode at `offset`, which lies in the batch or after it.
    pub fn mode_at(&self, offset: usize) -> Mode {
        ids::mode(self.modes.mode_at(offset))
    }

    #[inline]
    pub fn modes_after(&self, taken: usize) -> ModeStack {
        self.modes.stack_at(self.offset_after(taken))
    }

    /// Returns the changes of mode by the matches that start in `span`, which lies in the batch or after it.
    pub fn mode_changes(&self, span: Range<usize>) -> &[JournalEntry] {
        self.modes.entries_in(span)
    }

    pub fn depth_after(&self, taken: usize) -> usize {
        self.modes.depth_at(self.offset_after(taken))
    }

    /// Discards all that was scanned beyond the tokens taken, and undoes its mode changes.
    pub fn rewind(&mut self, taken: usize) {
        let offset = self.offset_after(taken);
        self.progress.reread += (self.progress.pos - offset) as u64;
        self.modes.rewind(offset);
        // An empty match that the caller has taken is not offered again; one further on is.
        let last_taken = taken.checked_sub(1).map(|last| self.batch.get(last));
        if !self.progress.options.report_empty || last_taken.is_some_and(|last| last.0 < last.1) {
            self.empty_matches.clear();
        }
        let has_ended = self.has_ended_after(taken);
        self.seek(offset);
        self.set_ended(has_ended);
    }

    /// Goes on from `offset` with an empty batch, in the current modes.
    pub fn seek(&mut self, offset: usize) {
        self.stage = Stage::InLoop;
        self.batch.clear();
        self.progress.is_peeking_far = false;
        self.set_ended(false);
        let progress = &mut self.progress;
        (progress.pos, progress.batch_start) = (offset, offset);
        (progress.waiting, progress.pending) = (None, Pending::default());
        if !progress.caller_push_failed {
            progress.failure.take_if(|failure| failure.offset() >= progress.origin + offset as u64);
        }
        progress.last_seek = Some(progress.origin + offset as u64);
        progress.last_backtrack = progress.last_backtrack.min(progress.last_seek);
    }

    /// Raises the lookahead limit of the last `seek` by `bytes`. To keep time linear, that must be a
    /// constant, or the caller must consume about as much for each seek.
    pub fn raise_seek_limit(&mut self, bytes: usize) {
        self.progress.last_seek = Some(self.absolute_pos().saturating_sub(bytes as u64));
    }

    /// Goes on from `offset` of a slice, in `modes`. Returns the tokens of the batch that now count as taken.
    #[inline]
    pub fn resume(
        &mut self,
        taken: usize,
        offset: usize,
        modes: &ModeStack,
        has_ended: bool,
    ) -> usize {
        self.find_in_batch(taken, offset, modes, has_ended).unwrap_or_else(|| {
            self.rescan_from(taken, offset, modes, has_ended);
            0
        })
    }

    /// Returns how many tokens of the batch lie before `offset`, if the scan passed it in this state. A new
    /// scan from there would only give the other tokens again.
    #[inline]
    fn find_in_batch(
        &mut self,
        taken: usize,
        offset: usize,
        modes: &ModeStack,
        has_ended: bool,
    ) -> Option<usize> {
        let [_, ends, _] = self.batch.columns();
        let mut recent = ends[..taken].iter().enumerate().rev().take(RECENT_TOKENS);
        let taken = match recent.find(|&(_, &end)| end == offset) {
            Some((index, _)) => index + 1,
            None if offset == self.progress.batch_start => 0,
            None => ends.len().min(ends.partition_point(|&end| end < offset) + 1),
        };
        // Resuming clears a failure, and offers an empty match again.
        let has_no_other_state = self.failure().is_none() && !self.progress.options.report_empty;
        (has_no_other_state
            && self.offset_after(taken) == offset
            && self.has_ended_after(taken) == has_ended
            && self.modes.has_stack_at(offset, modes))
        .then_some(taken)
    }

    #[inline(never)]
    fn rescan_from(&mut self, taken: usize, offset: usize, modes: &ModeStack, has_ended: bool) {
        self.progress.keeps_taken |= offset < self.progress.batch_start;
        self.rewind(taken);
        self.seek(offset);
        self.set_modes(modes);
        self.set_ended(has_ended);
    }

    /// Replaces all modes, after a `seek`.
    pub fn set_modes(&mut self, modes: &ModeStack) {
        (self.progress.failure, self.progress.caller_push_failed) = (None, false);
        self.empty_matches.clear();
        self.modes.set(modes);
    }

    pub fn change_mode_after(&mut self, taken: usize, change: ModeChange<Mode>, program: &Program) {
        self.rewind(taken);
        if self.progress.failure.is_none() {
            self.progress.caller_push_failed = !self.change_mode(change, program);
        }
        self.modes.forget_before(usize::MAX);
    }

    /// With an empty batch, makes the skipped text count as taken, so that no rewind goes back over it.
    #[inline]
    pub fn commit(&mut self) {
        self.progress.batch_start = self.undecided_from();
    }

    /// Removes the tokens taken, and lowers all offsets after the first `dropped` bytes of the text
    /// were removed.
    pub fn drop_text(&mut self, taken: usize, dropped: usize) {
        let batch_start = self.offset_after(taken) - dropped;
        self.batch.drop_front(taken, dropped);
        self.modes.drop_text(dropped);
        self.memos.forget_before(self.progress.origin + dropped as u64);
        let progress = &mut self.progress;
        progress.origin += dropped as u64;
        (progress.pos, progress.batch_start) = (progress.pos - dropped, batch_start);
        for from in [&mut progress.pending.error_from, &mut progress.pending.more_from]
            .into_iter()
            .flatten()
        {
            *from -= dropped;
        }
    }
}
