//! A scanner that stops after the first token to reach a given offset.

use super::job::Job;
use crate::engine::Program;
use crate::scan::{Pooled, Scanner};
use crate::{Checkpoint, ScanError, Text};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// It borrows nothing but the input, so that a `Piece` needs no further lifetime.
pub(super) struct Cursor<'i> {
    program: Arc<Program>,
    text: &'i [u8],
    /// A guess ends at the last token that is certain before this. The true scan has none, and alone
    /// may give up on the rest of the input.
    horizon: Option<usize>,
    scanner: Pooled,
    /// Tokens of the scanner's batch that have been given out, and all that it holds.
    taken: usize,
    filled: usize,
    until: usize,
    /// The scanner's count of steps at the last jump.
    counted: u64,
    steps: Arc<AtomicU64>,
}

impl<'i> Cursor<'i> {
    /// The true scan, at the start of the input.
    pub fn new<T: Text + ?Sized>(job: &Job<'_, 'i, T>) -> Self {
        let (program, steps) = (job.program.clone(), job.steps.clone());
        let (text, scanner) = (job.input.bytes(), Scanner::take(job.options));
        let (taken, filled, until, counted) = (0, 0, 0, 0);
        Cursor { program, text, horizon: None, scanner, taken, filled, until, counted, steps }
    }

    /// Makes this a guess, which reads nothing from `horizon` on.
    pub fn limit_sight(&mut self, horizon: usize) {
        self.horizon = Some(horizon.min(self.text.len()));
    }

    /// Reads ahead at full speed right after a jump.
    pub fn hold_course(&mut self) {
        self.scanner.hold_course();
    }

    pub fn stop_at(&mut self, until: usize) {
        self.until = until;
    }

    /// The end of the last token given out.
    pub fn offset(&self) -> usize {
        self.scanner.offset_after(self.taken)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { offset: self.offset(), modes: self.scanner.modes_after(self.taken) }
    }

    pub fn jump(&mut self, to: &Checkpoint) {
        self.count_steps();
        self.scanner.seek(to.offset);
        self.scanner.set_modes(&to.modes);
        (self.taken, self.filled, self.counted) = (0, 0, self.scanner.steps());
    }

    /// The next tokens, as indices in the scanner's batch. Empty at the stop.
    #[inline(never)]
    pub fn advance(&mut self) -> Range<usize> {
        if self.offset() >= self.until {
            return 0..0;
        }
        if self.taken == self.filled {
            self.taken = 0;
            let (program, text) = (&self.program, self.text);
            self.filled = match self.horizon {
                None => self.scanner.refill_whole(program, text),
                Some(end) => self.scanner.refill(program, &text[..end], end == text.len()),
            };
        }
        let first = self.taken;
        let reaches_stop = |&taken: &usize| self.scanner.offset_after(taken) >= self.until;
        self.taken = match reaches_stop(&self.filled) {
            true => (first..self.filled).find(reaches_stop).unwrap_or(self.filled),
            false => self.filled,
        };
        first..self.taken
    }

    /// The start, end and tag of a token of the batch.
    #[inline]
    pub fn token(&self, index: usize) -> (usize, usize, usize) {
        self.scanner.batch.get(index)
    }

    /// Passes over the tokens before the stop.
    pub fn run_out(&mut self) {
        while !self.advance().is_empty() {}
    }

    pub fn failure(&self) -> Option<&ScanError> {
        self.scanner.failure()
    }

    fn count_steps(&self) {
        self.steps.fetch_add(self.scanner.steps() - self.counted, Ordering::Relaxed);
    }
}

impl Drop for Cursor<'_> {
    fn drop(&mut self) {
        self.count_steps();
    }
}
