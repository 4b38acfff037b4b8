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
    /// All that it may read.
    text: &'i [u8],
    sight: Sight,
    scanner: Pooled,
    /// Tokens of the scanner's batch that have been given out, and all that it holds.
    taken: usize,
    filled: usize,
    until: usize,
    /// The scanner's count of steps at the last jump.
    counted: u64,
    steps: Arc<AtomicU64>,
}

#[derive(Clone, Copy)]
enum Sight {
    /// The true scan, which alone may give up on the rest of the input.
    True,
    /// A guess, which ends at the last token that is certain.
    Guess { sees_end: bool },
}

impl<'i> Cursor<'i> {
    /// A cursor at the start of the input. A guess has a `horizon`; the true scan has none.
    pub fn new<T: Text + ?Sized>(job: &Job<'_, 'i, T>, horizon: Option<usize>) -> Self {
        let all = job.input.bytes();
        let text = &all[..horizon.unwrap_or(usize::MAX).min(all.len())];
        let sight = horizon.map_or(Sight::True, |at| Sight::Guess { sees_end: at >= all.len() });
        let (program, steps) = (job.program.clone(), job.steps.clone());
        let scanner = Scanner::take(job.options);
        Cursor { program, text, sight, scanner, taken: 0, filled: 0, until: 0, counted: 0, steps }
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
            self.filled = match self.sight {
                Sight::True => self.scanner.refill_whole(&self.program, self.text),
                Sight::Guess { sees_end } => {
                    self.scanner.refill(&self.program, self.text, sees_end)
                }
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
