//! What all threads of one scan share, and how the input is cut.

use super::cursor::Cursor;
use super::guide::Guide;
use super::piece::Piece;
use crate::engine::Program;
use crate::scan::ScanOptions;
use crate::{Checkpoint, Scan, Text};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, atomic::AtomicU64};

/// A smaller piece is scanned in about the time that waking a thread takes.
const SMALLEST_PIECE: usize = 128 << 10;
/// This bounds the results that wait for their turn, and what a wrong guess costs.
const LARGEST_PIECE: usize = 1 << 20;
const PIECES_PER_THREAD: usize = 4;

/// The caller's closure.
pub(super) type Map<'m, 'i, T, R> = dyn Fn(Piece<'_, 'i, T>) -> R + Sync + 'm;

pub(super) struct Job<'l, 'i, T: ?Sized> {
    pub program: &'l Arc<Program>,
    pub options: ScanOptions,
    pub input: &'i T,
    /// Counting the calling one.
    pub threads: usize,
    pub piece_size: usize,
    pub steps: Arc<AtomicU64>,
}

/// The result for the tokens between two places. It is right if the true scan comes to the first.
pub(super) struct Guess<R> {
    pub start: Checkpoint,
    pub end: Checkpoint,
    pub result: R,
}

impl<'l, 'i, T: Text + ?Sized> Job<'l, 'i, T> {
    pub fn new(scan: &Scan<'l>, threads: usize, input: &'i T) -> Self {
        let (program, length) = (&scan.lexer.program, input.bytes().len());
        let forced_size = program.options.tuning.piece_size.map(|size| size.max(1));
        // Asking for the size of the pool starts its threads.
        let threads = match threads {
            _ if length <= forced_size.unwrap_or(SMALLEST_PIECE) => 1,
            0 => rayon::current_num_threads(),
            1 => 1,
            _ => threads.min(rayon::current_num_threads() + 1),
        };
        let even_size = length / (threads * PIECES_PER_THREAD);
        let piece_size = forced_size.unwrap_or(even_size.clamp(SMALLEST_PIECE, LARGEST_PIECE));
        Job { program, options: scan.options, input, threads, piece_size, steps: Arc::default() }
    }

    /// Tests guess at every piece, so that what they reach does not depend on timing.
    pub fn always_guesses(&self) -> bool {
        self.program.options.tuning.piece_size.is_some()
    }

    pub fn piece_count(&self) -> usize {
        self.input.bytes().len().div_ceil(self.piece_size)
    }

    /// A piece begins after the first token that ends here or later.
    pub fn border(&self, index: usize) -> usize {
        index.saturating_mul(self.piece_size)
    }

    /// A fraction of a piece, but enough for a few tokens however small pieces are made.
    pub fn fraction(&self, denominator: usize) -> usize {
        (self.piece_size / denominator).max(12)
    }

    /// Sets a scan from `start` that sees a little past `until`, and no further.
    pub fn aim(&self, cursor: &mut Cursor<'i>, start: &Checkpoint, until: usize) {
        cursor.limit_sight(until.saturating_add(self.fraction(4)));
        cursor.jump(start);
        cursor.stop_at(until);
    }

    /// A thread keeps one `cursor` for all its guesses, and with it what lanes have learnt.
    pub fn guess<R>(
        &self,
        cursor: &mut Cursor<'i>,
        index: usize,
        guide: &Guide,
        map: &Map<'_, 'i, T, R>,
    ) -> Option<Guess<R>> {
        let start = guide.guess_start(self, self.border(index))?;
        self.aim(cursor, &start, self.border(index + 1));
        cursor.hold_course();
        let piece = Piece::new(cursor, self)?;
        // The tokens may be wrong. If the panic is real, the true scan meets it again.
        let result = catch_unwind(AssertUnwindSafe(|| map(piece))).ok()?;
        cursor.run_out();
        Some(Guess { start, end: cursor.checkpoint(), result })
    }
}
