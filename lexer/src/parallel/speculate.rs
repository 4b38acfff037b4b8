//! The speculative scan of a piece that the sequential scan has not reached.

use super::buffer::Buffer;
use super::cursor::Cursor;
use super::job::Job;
use super::predictor::BoundaryPredictor;
use crate::tokens::Checkpoint;

pub(super) enum Speculation {
    /// No start was found, or no token ends within the read limit.
    Failed,
    /// The tokens from `start` to `end`. They are true if the sequential scan comes to `start`.
    Scanned { start: Checkpoint, end: Checkpoint, tokens: Buffer },
}

impl Speculation {
    pub fn discard(self, job: &Job<'_>) {
        if let Speculation::Scanned { tokens, .. } = self {
            job.recycle(tokens);
        }
    }
}

/// Scans the piece `index` from its likeliest start.
pub(super) fn speculate(
    predictor: &BoundaryPredictor,
    job: &Job<'_>,
    cursor: &mut Cursor<'_>,
    index: usize,
) -> Speculation {
    let Some(start) = predictor.predict(job, job.piece_offset(index)) else {
        return Speculation::Failed;
    };
    cursor.start_speculating(&start, job.piece_offset(index + 1));
    let tokens = cursor.scan_until(job.piece_offset(index + 1));
    if tokens.is_empty() {
        job.recycle(tokens);
        return Speculation::Failed;
    }
    Speculation::Scanned { start, end: cursor.checkpoint(), tokens }
}
