//! One large input on several cores.
//!
//! The input is cut into *pieces*. Where a piece's first token starts, and in which modes, is not known
//! until all before it has been scanned. So threads speculate. Each piece goes through three tasks,
//! which [`queue`] hands to the [`workers`]:
//!
//! 1. **Speculate** ([`speculate`]). Predict a start ([`predictor`]), and scan from there into a
//!    [`buffer`].
//! 2. **Validate** ([`validator`]). One sequential scan goes through the pieces in order. It commits a
//!    speculation by jumping to its end, or discards it and scans the piece itself.
//! 3. **Map.** The caller's closure runs on the buffer, which is now known to hold true tokens.
//!
//! A fourth task is for the calling thread alone: it *consumes* the closure's results, in order.
//!
//! **Invariant:** a speculation is committed only if its start equals the sequential scan's offset and
//! whole mode stack. Between two tokens, a scan depends on nothing else but the text. A speculation
//! sees only a part of that text, but scans it as incomplete, and so yields only tokens that are certain.
//! The sequential scan does whatever is left of the piece.
//!
//! - **No deadlock.** The threads belong to the scan, so a full thread pool cannot hold it up. No task is
//!   reserved for another thread, so the calling thread finishes alone if no other starts.
//! - **Panics.** A panic of the closure is caught, and resumed on the calling thread when its piece is
//!   next to be consumed. Any early return or panic stops the queue, which wakes all waiting threads.
//! - **Wasted work.** A speculation reads little more than its own piece, so all of them together read
//!   the input about once. After wrong ones, ever more pieces go without. The sequential scan keeps one
//!   scanner, with its memo, from start to end, so it stays linear too.
//!
//! # Example
//!
//! Each token is five characters, so no prediction can tell where one starts. The input has 45 bytes, in
//! pieces of 16. This is the test of this module.
//!
//! | Piece | Speculation starts at | Sequential scan is at | Outcome |
//! |--:|--:|--:|---|
//! | 0 | None is made | 0 | It scans to 20 |
//! | 1 | 19 | 20 | Discarded. It scans to 35 |
//! | 2 | 35 | 35 | Committed. It jumps to 45 |

mod buffer;
mod cursor;
mod job;
mod piece;
mod predictor;
mod queue;
mod speculate;
#[cfg(test)]
mod tests;
mod validator;
mod workers;

use crate::input::{Input, bytes_of};
use crate::lexer::{Lexer, Scan};
use crate::scan_error::ScanError;
use crate::token::Token;
use job::Job;
pub use piece::Piece;
use std::sync::atomic::Ordering;

/// A scan on several threads, from [`Lexer::threads`]. Needs the cargo feature `threads`.
///
/// The tokens are exactly those of one thread. Collecting them all takes longer than finding them, so for
/// speed do the work on each [`Piece`] where it is scanned, with [`map`](Self::map):
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
/// let text = "to be or not ".repeat(50_000);
/// let counts = lexer.threads(2).map(&text, |piece| piece.filter(|t| t.text() == "be").count())?;
/// assert_eq!(counts.iter().sum::<usize>(), 50_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The closure sees only true tokens, and each of them once. It runs on any of the threads and on
/// several pieces at a time, in no fixed order. If it panics, so does the calling thread.
#[derive(Clone, Debug)]
#[must_use]
pub struct Parallel<'l> {
    scan: Scan<'l>,
    threads: usize,
}

impl Lexer {
    /// Begins a scan on several threads. See [`Scan::threads`].
    pub fn threads(&self, threads: usize) -> Parallel<'_> {
        self.scan().threads(threads)
    }
}

impl<'l> Scan<'l> {
    /// Scans on at most this many threads: the calling one, and others that last for the scan. Where
    /// none can be started, the calling thread does all the work.
    ///
    /// With 0, there is one for each core, or `RAYON_NUM_THREADS` if that is set. Inside a `rayon`
    /// pool, there are as many as that pool has.
    pub fn threads(self, threads: usize) -> Parallel<'l> {
        Parallel { scan: self, threads }
    }
}

impl Parallel<'_> {
    /// Returns all the tokens. Fails if modes nest past [`Limit::ModeDepth`](crate::Limit).
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
    /// let text = "to be or not ".repeat(50_000);
    /// assert!(lexer.threads(0).tokens(&text)?.into_iter().eq(lexer.tokens(&text)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tokens<'i, I: Input + ?Sized>(
        &self,
        input: &'i I,
    ) -> Result<Vec<Token<'i, I::Text>>, ScanError> {
        let mut tokens = Vec::new();
        let append = |piece: Vec<_>| {
            tokens.extend(piece);
            Ok::<(), ScanError>(())
        };
        self.try_for_each(input, |piece| piece.collect(), append)?;
        Ok(tokens)
    }

    /// Returns what `map` makes of each piece, in the order of the input. Fails if modes nest past
    /// [`Limit::ModeDepth`](crate::Limit).
    pub fn map<'i, I: Input + ?Sized, R: Send>(
        &self,
        input: &'i I,
        map: impl Fn(Piece<'_, 'i, I::Text>) -> R + Sync,
    ) -> Result<Vec<R>, ScanError> {
        let mut results = Vec::new();
        self.try_for_each(input, map, |result| {
            results.push(result);
            Ok::<(), ScanError>(())
        })?;
        Ok(results)
    }

    /// As [`map`](Self::map), but gives each result to `consume`: in order, on the calling thread,
    /// while the scan goes on. Only a few results for each thread are held at a time.
    ///
    /// An error from `consume` ends the scan. If modes nest past
    /// [`Limit::ModeDepth`](crate::Limit), the rest of the input is one `error` token, and the
    /// [`ScanError`] is returned after its piece.
    ///
    /// ```
    /// use std::{error::Error, io::Write};
    ///
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
    /// let mut out = Vec::new();
    /// lexer.threads(2).try_for_each(
    ///     "to be",
    ///     |piece| piece.map(|token| format!("{:?}\n", token.span())).collect::<String>(),
    ///     |lines| out.write_all(lines.as_bytes()).map_err(Box::<dyn Error>::from),
    /// )?;
    /// assert_eq!(out, b"0..2\n3..5\n");
    /// # Ok::<(), Box<dyn Error>>(())
    /// ```
    pub fn try_for_each<'i, I: Input + ?Sized, R: Send, E: From<ScanError>>(
        &self,
        input: &'i I,
        map: impl Fn(Piece<'_, 'i, I::Text>) -> R + Sync,
        mut consume: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let input = input.as_text();
        workers::run(
            &Job::new(&self.scan, self.threads, bytes_of(input)),
            input,
            &map,
            &mut consume,
        )
    }

    /// Returns the bytes that engines read on all threads, counting those read again.
    #[doc(hidden)]
    pub fn steps<I: Input + ?Sized>(&self, input: &I) -> Result<u64, ScanError> {
        let job = Job::new(&self.scan, self.threads, bytes_of(input.as_text()));
        workers::run(&job, job.text, &|_| (), &mut |()| Ok::<(), ScanError>(()))?;
        Ok(job.steps.load(Ordering::Relaxed) as u64)
    }
}
