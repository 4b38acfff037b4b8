//! The sequential scan. It commits the tokens of each right speculation, and scans all else itself.
//!
//! **Invariant:** the buffers that it has given out hold exactly the tokens of a plain scan up to its
//! cursor.

use super::buffer::Buffer;
use super::cursor::Cursor;
use super::job::Job;
use super::predictor::BoundaryPredictor;
use super::speculate::Speculation;
use crate::scan_error::ScanError;
use lexlift_plan::modes::ModeStack;

/// Each wrong speculation in a row, up to this many, doubles the pieces that are then scanned without any.
const MAX_DOUBLINGS: u32 = 5;

pub(super) struct Validator<'j> {
    job: &'j Job<'j>,
    cursor: Cursor<'j>,
    /// The modes in which the input begins.
    initial: ModeStack,
    /// Wrong speculations in a row.
    misses: u32,
    /// The piece in which the cursor stands.
    pub index: usize,
}

/// The outcome of one piece.
pub(super) struct Validated {
    /// True tokens, in order. No buffer is empty.
    pub buffers: Vec<Buffer>,
    /// After a wrong speculation: a new predictor, and the first piece on which to speculate again.
    pub retry: Option<(BoundaryPredictor, usize)>,
}

impl<'j> Validator<'j> {
    pub fn new(job: &'j Job<'j>) -> Self {
        let cursor = Cursor::new(job);
        Validator { job, initial: cursor.checkpoint().modes, cursor, misses: 0, index: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.index >= self.job.piece_count()
    }

    pub fn failure(&self) -> Option<&ScanError> {
        self.cursor.failure()
    }

    /// Returns a predictor that has sampled the tokens which come next.
    pub fn train_predictor(&self) -> BoundaryPredictor {
        BoundaryPredictor::new(self.job, &self.initial, &self.cursor.checkpoint())
    }

    /// Goes through the piece `index`, with the speculation on it if one was made.
    pub fn advance(&mut self, speculation: Option<Speculation>) -> Validated {
        let (job, mut buffers, mut retry) = (self.job, Vec::new(), None);
        match speculation {
            None => {}
            Some(Speculation::Scanned { start, end, tokens })
                if start == self.cursor.checkpoint() =>
            {
                self.cursor.jump(&end);
                self.misses = 0;
                buffers.push(tokens);
            }
            Some(wrong) => {
                wrong.discard(job);
                self.misses = MAX_DOUBLINGS.min(self.misses + 1);
                retry = Some((self.train_predictor(), self.index + (1 << self.misses)));
            }
        }
        let rest = self.cursor.scan_until(job.piece_offset(self.index + 1));
        if rest.is_empty() {
            job.recycle(rest)
        } else {
            buffers.push(rest)
        }
        let reached = (self.cursor.offset() / job.piece_size).min(job.piece_count() - 1);
        self.index = reached.max(self.index + 1);
        Validated { buffers, retry }
    }
}
