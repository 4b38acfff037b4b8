//! What all threads of one scan share, and how the input is cut.

use super::buffer::Buffer;
use super::piece::Piece;
use crate::engine::{Program, Simd};
use crate::input::Text;
use crate::lexer::Scan;
use crate::scan::ScanOptions;
use std::num::NonZero;
use std::sync::atomic::AtomicUsize;
use std::sync::{Mutex, OnceLock, PoisonError};

/// A smaller piece is scanned in about the time that starting a thread takes.
const MIN_PIECE: usize = 128 << 10;
/// This bounds the tokens and results that wait to be consumed, and what a wrong speculation costs.
const MAX_PIECE: usize = 1 << 20;
const PIECES_PER_THREAD: usize = 4;

pub(super) struct Job<'a> {
    pub program: &'a Program,
    pub options: ScanOptions,
    pub text: &'a [u8],
    /// The number of threads, the calling one included.
    pub threads: usize,
    pub piece_size: usize,
    pub simd: Simd,
    /// The bytes that engines have read, which only tests ask for.
    pub steps: AtomicUsize,
    /// Fresh buffers would cost a page fault for every thousand tokens.
    spare: Mutex<Vec<Buffer>>,
}

impl<'a> Job<'a> {
    pub fn new(scan: &Scan<'a>, threads: usize, text: &'a [u8]) -> Self {
        let program = &scan.lexer.program;
        let forced_size = program.options.tuning.piece_size.map(|size| size.max(1));
        let threads = match threads {
            _ if text.len() <= forced_size.unwrap_or(MIN_PIECE) => 1,
            0 => default_threads(),
            1 | 2 => threads,
            _ => threads.min(default_threads() + 1),
        };
        let even_size = text.len() / (threads * PIECES_PER_THREAD);
        let piece_size = forced_size.unwrap_or(even_size.clamp(MIN_PIECE, MAX_PIECE));
        let simd = Simd::detect(program.options.tuning.vectors);
        let (steps, spare) = Default::default();
        Job { program, options: scan.options, text, threads, piece_size, simd, steps, spare }
    }

    /// Returns whether to speculate on every piece. Tests do, so that their paths do not depend on timing.
    pub fn always_speculates(&self) -> bool {
        self.program.options.tuning.piece_size.is_some()
    }

    /// Even an empty input has a piece, for the token of a rule with `at_end`.
    pub fn piece_count(&self) -> usize {
        self.text.len().div_ceil(self.piece_size).max(1)
    }

    /// Returns the nominal offset of a piece. It really begins after the first token that ends there or
    /// later. The last piece has no end, since a token of no width may follow one that ends the input.
    pub fn piece_offset(&self, index: usize) -> usize {
        if index < self.piece_count() { index * self.piece_size } else { usize::MAX }
    }

    /// Returns a fraction of a piece's size, but enough for a few tokens however small pieces are made.
    pub fn fraction(&self, denominator: usize) -> usize {
        (self.piece_size / denominator).max(12)
    }

    /// Returns the tokens of `buffer`. `input` is the job's text.
    pub fn piece<'p, 'i, T: Text + ?Sized>(
        &'p self,
        buffer: &'p Buffer,
        input: &'i T,
    ) -> Piece<'p, 'i, T> {
        Piece::new(buffer, &self.program.grammar.tags.labels, input)
    }

    pub fn take_buffer(&self) -> Buffer {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default()
    }

    pub fn recycle(&self, buffer: Buffer) {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner).push(buffer);
    }
}

/// Returns the size of the rayon pool that this thread is in, or else rayon's default. The global pool
/// is not asked, since that starts its threads, and panics if they cannot start.
fn default_threads() -> usize {
    static OUTSIDE_A_POOL: OnceLock<usize> = OnceLock::new();
    if rayon_core::current_thread_index().is_some() {
        return rayon_core::current_num_threads();
    }
    *OUTSIDE_A_POOL.get_or_init(|| {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|value| value.parse().ok());
        let threads = asked.or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZero::get).min(rayon_core::max_num_threads())
    })
}
