//! The true scan. It takes over the tokens of each right guess, and scans all else itself.
//!
//! Invariant: the buffers that it has given out hold exactly the tokens of a plain scan up to its
//! cursor. A guess is taken only if it starts at that offset in the same modes, and a scan depends
//! on nothing else.

use super::buffer::Buffer;
use super::cursor::Cursor;
use super::guide::{Guess, Guide};
use super::job::Job;
use crate::scan::ModeStack;
use crate::scan_error::ScanError;

/// Each wrong guess in a row, up to this many, doubles the pieces that are scanned without one.
const MAX_DOUBLINGS: u32 = 5;

pub(super) struct Validator<'j> {
    job: &'j Job<'j>,
    cursor: Cursor<'j>,
    /// The modes in which the input begins.
    initial: ModeStack,
    /// Wrong guesses in a row.
    misses: u32,
    /// The piece in which the cursor stands.
    pub index: usize,
}

/// What came of one piece.
pub(super) struct Validated {
    /// True tokens, in order. No buffer is empty.
    pub buffers: Vec<Buffer>,
    /// After a wrong guess: a new guide, and the first piece at which to guess again.
    pub retry: Option<(Guide, usize)>,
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

    /// A guide that has learnt from the tokens that come next.
    pub fn guide(&self) -> Guide {
        Guide::learn(self.job, &self.initial, &self.cursor.checkpoint())
    }

    /// Goes through the piece `index`, with the guess at it if one was made.
    pub fn advance(&mut self, guess: Option<Guess>) -> Validated {
        let (job, mut buffers, mut retry) = (self.job, Vec::new(), None);
        match guess {
            None => {}
            Some(Guess::Made { start, end, tokens }) if start == self.cursor.checkpoint() => {
                self.cursor.jump(&end);
                self.misses = 0;
                buffers.push(tokens);
            }
            Some(wrong) => {
                wrong.discard(job);
                self.misses = MAX_DOUBLINGS.min(self.misses + 1);
                retry = Some((self.guide(), self.index + (1 << self.misses)));
            }
        }
        let rest = self.cursor.scan_until(job.border(self.index + 1));
        if rest.is_empty() {
            job.recycle(rest)
        } else {
            buffers.push(rest)
        }
        self.index = (self.index + 1).max(self.cursor.offset() / job.piece_size);
        Validated { buffers, retry }
    }
}
