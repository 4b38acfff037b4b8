//! A scanner that stops after the first token to reach a given offset.

use super::buffer::Buffer;
use super::job::Job;
use crate::scan::{PooledScanner, Scanner};
use crate::scan_error::ScanError;
use crate::tokens::Checkpoint;
use std::sync::atomic::Ordering;

/// How far a speculative scan may read past its piece to finish a token, as a divisor of a piece's size.
const OVERRUN_DIVISOR: usize = 128;

pub(super) struct Cursor<'j> {
    job: &'j Job<'j>,
    /// A speculative scan reads nothing from here on. Only the sequential scan has no limit, and only it
    /// turns the rest of the input into an error after a failure.
    read_limit: Option<usize>,
    scanner: PooledScanner,
    /// Tokens of the scanner's batch that have been given out, and all that it holds.
    taken: usize,
    filled: usize,
    /// The scanner's count of steps at the last jump.
    counted: u64,
}

impl<'j> Cursor<'j> {
    /// Returns a cursor for the sequential scan, at the start of the input.
    pub fn new(job: &'j Job<'j>) -> Self {
        let scanner = Scanner::take(job.options);
        Cursor { job, read_limit: None, scanner, taken: 0, filled: 0, counted: 0 }
    }

    /// Makes this a speculative scan from `start`, which reads only a little past `until`.
    pub fn start_speculating(&mut self, start: &Checkpoint, until: usize) {
        let beyond = self.job.fraction(OVERRUN_DIVISOR);
        self.read_limit = Some(until.saturating_add(beyond).min(self.job.text.len()));
        self.jump(start);
    }

    /// Returns the end of the last token given out.
    pub fn offset(&self) -> usize {
        self.scanner.offset_after(self.taken)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::after(&self.scanner, self.taken)
    }

    pub fn jump(&mut self, to: &Checkpoint) {
        self.count_steps();
        self.scanner.seek(to.offset);
        self.scanner.set_modes(&to.modes);
        self.scanner.set_ended(to.has_ended);
        // There are only a few jumps for each piece, so time stays linear if each wastes this much.
        self.scanner.raise_seek_limit(self.job.fraction(4));
        (self.taken, self.filled, self.counted) = (0, 0, self.scanner.steps());
    }

    /// Returns the tokens up to the first that reaches `until`.
    pub fn scan_until(&mut self, until: usize) -> Buffer {
        let mut buffer = self.job.take_buffer();
        let tags = &self.job.program.grammar.tags;
        buffer.reset(self.offset());
        while self.offset() < until && (self.taken < self.filled || self.refill()) {
            let columns = self.scanner.batch.columns().map(|column| &column[self.taken..]);
            let [_, ends, _] = columns;
            let count = ends.len().min(ends.partition_point(|&end| end < until) + 1);
            let columns = columns.map(|column| &column[..count]);
            if self.scanner.batch.has_matches() {
                buffer.extend_each(
                    columns,
                    self.scanner.batch.matches()[self.taken..].iter().copied(),
                );
            } else {
                buffer.extend(columns, tags.labels.len(), self.job.simd);
            }
            self.taken += count;
        }
        buffer
    }

    pub fn failure(&self) -> Option<&ScanError> {
        self.scanner.failure()
    }

    fn refill(&mut self) -> bool {
        let Job { program, text, .. } = *self.job;
        self.taken = 0;
        self.filled = match self.read_limit {
            None => self.scanner.refill_whole(program, text).len(),
            Some(end) => self.scanner.refill(program, &text[..end], end == text.len()),
        };
        self.filled > 0
    }

    fn count_steps(&self) {
        self.job.steps.fetch_add((self.scanner.steps() - self.counted) as usize, Ordering::Relaxed);
    }
}

impl Drop for Cursor<'_> {
    fn drop(&mut self) {
        self.count_steps();
    }
}
