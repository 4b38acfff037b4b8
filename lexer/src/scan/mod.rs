//! The scanner: all that an engine may leave undone, and linear time, written once for all engines.
//!
//! [`Scanner::refill`] calls an engine, which finds tokens until it halts. The scanner then applies a
//! special match, or finds one token by a search, and calls an engine again. Slices, streams and
//! threads all go through that one loop, except for a [short scan](mod@slice).
//!
//! # Why scanning is linear
//!
//! **Invariant:** the bytes that are read in vain are at most a constant times the bytes consumed. The
//! constant depends on the rules alone. Reading in vain has seven causes:
//!
//! 1. **A short backtrack**, of at most 32 bytes, costs a constant for each token.
//! 2. **A long backtrack** happens only in [`Scanner::match_one`], since engines give up instead. It is
//!    recorded in the [`Memos`], which keep later searches from repeating it. Long trailing context counts
//!    as a long backtrack too.
//! 3. **An engine gives up**, and `match_one` reads the same text. Up to the token's end, that just
//!    reads the token twice. But engines do not consult the memo, so one could run into the same distant
//!    failure at every token. Hence the *lookahead limit*: after a long backtrack, an engine may read
//!    only as many bytes ahead as the scanner has consumed since. Another long backtrack starts that
//!    count anew, so each consumed byte pays for at most one byte that an engine reads in vain.
//! 4. **The caller seeks** or changes the mode, and the rest of the batch is discarded. The same limit,
//!    counted from the last seek, bounds how far a batch runs ahead of its first token.
//! 5. **Lanes** mark a window ahead of the scan, and repairs read parts of it again. A window has a fixed
//!    size, and is kept until the scan leaves it. So a scan that only goes forward marks each byte once.
//! 6. **Look-ahead** is evaluated only by searches, and has memos of its own. So has the split of a match
//!    into its token and its trailing context.
//! 7. **The search for a closer** never goes back, and all that it passes becomes part of the token.
//!
//! Whatever runs out of text is kept as [`Waiting`](progress::Waiting), and goes on from where it
//! stopped. The one exception to the invariant is that the first token after a seek is always scanned,
//! so a caller that keeps going back before a long token pays for it each time. A stream that goes on after
//! a token which is too long has [a bound of its own](recovery).
//!
//! # Example
//!
//! The rules are `a` and `a*b`, and the input is 100 `a`s. The engine reads all 100, and gives up.
//! `match_one` reads them again, finds `a` and fills the memo. That resets the lookahead limit, so no
//! engine runs next. Each further search ends at the next stored position, and resets the limit again.
//! The notes of [`Memos`]' module go on from there.
//!
//! `testkit/tests/suite/linear.rs` checks [`Scanner::steps`] on such inputs, with every engine.

mod actions;
pub(crate) mod closer;
mod edges;
mod effects;
mod empty_matches;
mod engine_call;
mod far_peek;
mod matching;
mod occurrences;
mod peek;
mod pool;
mod progress;
mod reach;
mod reads;
mod recovery;
mod seek;
mod slice;
#[cfg(test)]
mod tests;

use crate::engine::{Caches, EngineSelector, Program};
use crate::scan_error::ScanError;
pub(crate) use actions::RunState;
use empty_matches::EmptyMatches;
use lexlift_automata::Tag;
use lexlift_automata::runtime::{Haystack, Memos};
use lexlift_plan::contract::{Halt, Pending};
use lexlift_plan::modes::Modes;
use lexlift_plan::{Batch, BatchEntry};
pub(crate) use pool::PooledScanner;
pub(crate) use progress::ScanOptions;
use progress::{EndToken, Progress};
pub(crate) use reach::{MAX_ASSERTION_LENGTH, reach_of};
use reads::Reads;
pub(crate) use recovery::{RecentFailures, Recovery};
use std::collections::VecDeque;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// Nothing has been scanned, and the options allow a [short scan](mod@slice).
    #[default]
    New,
    /// A short scan has put all tokens of the input in the batch.
    ShortScanDone,
    /// As `InLoop`, where the batch has the last tokens of a slice, and none with a recorded match.
    LoopDone,
    /// The scan may have changed more than [`Scanner::take`] sets.
    InLoop,
}

#[derive(Default)]
pub(crate) struct Scanner {
    pub batch: Batch,
    progress: Progress,
    stage: Stage,
    modes: Modes,
    empty_matches: EmptyMatches,
    memos: Memos,
    selector: EngineSelector,
    caches: Caches,
    /// They mean nothing until `record_reach` clears them, so that other scans need not.
    reads: Reads,
    /// What [peeks beyond the batch](far_peek), and the tokens that it has found.
    far_scanner: Option<Box<Scanner>>,
    far_tokens: VecDeque<BatchEntry>,
    /// The next free scanner of this thread.
    next_free: Option<Box<Scanner>>,
}

impl Scanner {
    /// Replaces the batch with the next tokens of `text` that are certain, and returns their number. Zero
    /// means a failure, or the end if `text` is `complete`, or else that more text is needed.
    pub fn refill(&mut self, program: &Program, text: &[u8], complete: bool) -> usize {
        self.begin_batch();
        self.extend_batch(program, text, complete)
    }

    /// As `refill`, but appends to a batch that is not full, and returns the number of tokens added.
    fn extend_batch(&mut self, program: &Program, text: &[u8], complete: bool) -> usize {
        self.stage = Stage::InLoop;
        if program.grammar.spec.skip_bom && !self.skip_mark(text, complete) {
            return 0;
        }
        let (first, held) = (self.progress.pos, self.batch.len());
        let (mut batch_limit, mut halts) = (text.len(), 0);
        while self.progress.pos < text.len() && self.progress.failure.is_none() {
            if self.batch.len() == held {
                batch_limit = self.lookahead_limit(self.progress.last_seek).min(text.len());
            } else if self.progress.pos >= batch_limit || self.should_end_batch() {
                break;
            }
            let engine_limit = self.lookahead_limit(self.progress.last_backtrack).min(batch_limit);
            let halt = match self.may_run_engine(engine_limit, text) {
                true => self.run_engine(
                    program,
                    &text[..batch_limit],
                    engine_limit,
                    complete && engine_limit == text.len(),
                ),
                false => Halt::GaveUp { read_to: self.progress.pos },
            };
            halts += usize::from(halt != Halt::Paused);
            // One token must be found, however far that reads.
            let visible = if self.batch.len() == held { text.len() } else { batch_limit };
            let decided = self.batch.len();
            let goes_on = match halt {
                Halt::Paused => true,
                Halt::Special { tag, end } => {
                    let haystack = self.haystack(text, complete, visible.max(end));
                    self.apply_match(program, &haystack, tag, end)
                }
                Halt::GaveUp { read_to } => {
                    self.progress.reread += (read_to - self.progress.pos) as u64;
                    let haystack = self.haystack(
                        text,
                        complete,
                        visible.max(self.progress.pos + 1).min(text.len()),
                    );
                    self.match_one(program, &haystack)
                }
            };
            if self.progress.records_reach && halt != Halt::Paused {
                self.record_reads(decided, halt);
            }
            if !goes_on {
                break;
            }
        }
        if complete && self.progress.pos == text.len() {
            self.end_input(program);
        }
        program.record_input(text, first..self.progress.pos, halts, self.modes.current());
        self.batch.len() - held
    }

    pub fn options(&self) -> ScanOptions {
        self.progress.options
    }

    pub fn failure(&self) -> Option<&ScanError> {
        self.progress.failure.as_ref()
    }

    /// Returns the bytes that have been read, counting those read again. An engine's short backtracks
    /// and the marking of windows are not counted.
    pub fn steps(&self) -> u64 {
        let far = self.far_scanner.as_deref().map_or(0, Scanner::steps);
        self.absolute_pos() + self.progress.reread + self.caches.steps() + far
    }

    /// Returns `text[..visible]` as a search sees it.
    #[inline]
    fn haystack<'t>(&self, text: &'t [u8], complete: bool, visible: usize) -> Haystack<'t> {
        let Progress { origin, floor, batch_start: needed_from, .. } = self.progress;
        let complete = complete && visible == text.len();
        Haystack { text: &text[..visible], complete, origin, floor, needed_from }
    }

    #[inline]
    pub fn absolute_pos(&self) -> u64 {
        self.progress.origin + self.progress.pos as u64
    }

    #[inline]
    fn begin_batch(&mut self) {
        self.progress.batch_start = self.offset_after(self.batch.len());
        self.modes.forget_before(self.progress.batch_start);
        self.batch.clear();
        if self.progress.end_token == EndToken::LastInBatch {
            self.progress.end_token = EndToken::Taken;
        }
    }

    #[inline]
    fn should_end_batch(&self) -> bool {
        self.batch.is_full() || self.modes.journal_is_long()
    }

    /// Makes one error token of all that is pending and all text before `end`.
    #[inline]
    fn emit_error_until(&mut self, end: usize) {
        let start = self.undecided_from();
        if start < end {
            self.batch.push(start, end, Tag::ERROR);
        }
        (self.progress.pos, self.progress.pending) = (end, Pending::default());
    }

    /// Returns the start of the text that is in no token yet, and has not been skipped.
    #[inline]
    pub fn undecided_from(&self) -> usize {
        self.progress.pending.start().unwrap_or(self.progress.pos)
    }
}
