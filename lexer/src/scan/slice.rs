//! Scans of input that is all in memory.
//!
//! For a line of text, the scanner's loop would take longer than the tokens do. So a new scan first asks
//! native code for the whole input at once. If that falls short, the scan starts again in the usual way.

use super::{Scanner, Stage};
use crate::engine::Program;
use crate::input::mark_length;
use std::ops::Range;

impl Scanner {
    /// As `refill`, for a slice. After a failure, the rest of it is unmatched. Returns the indices of the new
    /// tokens in the batch, which start at 0 unless the caller has [resumed](Scanner::resume).
    ///
    /// This is the one call in a user's loop, which keeps that small enough to be inlined.
    #[inline(never)]
    pub fn refill_whole(&mut self, program: &Program, text: &[u8]) -> Range<usize> {
        let is_short =
            self.stage == Stage::New && !program.has_edge_rules && self.scan_short(program, text);
        let kept = if is_short { 0 } else { self.refill_by_loop(program, text) };
        kept..self.batch.len()
    }

    /// Ends the scan without another call, if the batch is known to be its last, and returns whether it has.
    /// All tokens of the batch must have been taken.
    #[inline]
    pub fn end_if_done(&mut self) -> bool {
        let has_ended = matches!(self.stage, Stage::ShortScanDone | Stage::LoopDone);
        if has_ended {
            self.progress.batch_start = self.progress.pos;
            self.batch.clear_without_matches();
        }
        has_ended
    }

    #[inline(always)]
    fn scan_short(&mut self, program: &Program, text: &[u8]) -> bool {
        let Scanner { selector, modes, batch, progress, stage, .. } = self;
        (*stage, progress.pos) = (Stage::ShortScanDone, text.len());
        selector.scan_short(program, text, progress.options.keep_skipped, modes, batch)
            || self.start_again()
    }

    /// Undoes a short scan, and returns false.
    #[cold]
    fn start_again(&mut self) -> bool {
        (self.stage, self.progress.pos) = (Stage::InLoop, 0);
        self.modes.restart(self.progress.options.mode.index() as u16);
        self.batch.clear();
        false
    }

    #[inline(never)]
    fn refill_by_loop(&mut self, program: &Program, text: &[u8]) -> usize {
        // No engine knows of a byte-order mark, or of the token for the end.
        if self.stage == Stage::New
            && program.has_edge_rules
            && mark_length(text) == 0
            && self.scan_short(program, text)
        {
            self.stage = Stage::InLoop;
            self.end_input(program);
        } else if self.progress.keeps_taken {
            return self.refill_keeping(program, text);
        } else {
            self.begin_batch();
            self.extend_whole(program, text);
            if self.stage == Stage::InLoop
                && self.is_exhausted(program, text)
                && !self.batch.has_matches()
            {
                self.stage = Stage::LoopDone;
            }
        }
        0
    }

    /// As `extend_batch`, for a slice. Returns whether it has added any token.
    #[inline(always)]
    pub(super) fn extend_whole(&mut self, program: &Program, text: &[u8]) -> bool {
        let held = self.batch.len();
        if !self.is_exhausted(program, text)
            && self.extend_batch(program, text, true) == 0
            && self.progress.failure.is_some()
        {
            self.end_after_failure(program, text.len());
        }
        self.batch.len() > held
    }

    /// Returns true if certainly no token is left to scan.
    #[inline]
    pub(super) fn is_exhausted(&self, program: &Program, text: &[u8]) -> bool {
        self.undecided_from() == text.len() && !program.has_edge_rules
    }
}
