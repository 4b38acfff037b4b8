//! The scanner: modes, errors, context and linear time, written once for every engine.
//!
//! It runs a fast engine for as long as that gets on, and takes over for one token wherever the
//! engine halts. Slices, streams and threads all drive it through [`Scanner::refill`].
//!
//! Time stays linear because reading that may be thrown away is paid for by progress. After a scan
//! fails far ahead, or the caller changes course, an engine may look only as far ahead as the
//! scanner has come since. The one token that must be found is matched with the [`Memo`].

mod matching;
mod memo;
mod modes;
mod pool;
mod steering;

use crate::engine::{Attempt, Lanes, Program, Sight};
use crate::scan_error::ScanError;
use lexlift_automata::SplitScratch;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::tags::Tag;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
pub(crate) use memo::Memo;
pub(crate) use modes::ModeStack;
use modes::Modes;
pub(crate) use pool::Pooled;

/// With less than this in sight, starting an engine costs more than it saves.
const LEAST_ENGINE_REACH: usize = 64;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ScanOptions {
    pub mode: Mode,
    pub keep_skipped: bool,
    pub ignore_changes: bool,
    pub ignore_more: bool,
    /// Give matches of no length as tokens, each the last of its batch, for actions to run on.
    pub report_empty: bool,
}

pub(crate) struct Scanner {
    pub batch: Batch,
    progress: Progress,
    modes: Modes,
    memo: Memo,
    lanes: Lanes,
    split_scratch: SplitScratch,
    /// The next free scanner of this thread.
    next_free: Option<Box<Scanner>>,
}

/// All that a new scan resets. Positions are offsets in the text that `refill` is given.
#[derive(Default)]
struct Progress {
    options: ScanOptions,
    /// The offset of the text in the whole input.
    origin: u64,
    /// Where the next match starts.
    pos: usize,
    /// The end of the last token before this batch.
    batch_start: usize,
    /// A match that ran out of text.
    attempt: Option<Attempt>,
    /// Unmatched text that has not been given out. It runs up to `more_from`, else `pos`.
    error_from: Option<usize>,
    /// Text that waits to join the next match.
    more_from: Option<usize>,
    /// In the whole input: where the caller last changed course, and where reading was last wasted.
    last_turn: Option<u64>,
    last_waste: Option<u64>,
    reread: u64,
    failure: Option<ScanError>,
}

impl Scanner {
    /// Replaces the batch with the next tokens of `text` that are certain, and counts them. None
    /// means the end if `text` is `complete`, a failure, or else that more text is needed.
    pub fn refill(&mut self, program: &Program, text: &[u8], complete: bool) -> usize {
        self.begin_batch();
        let first = self.progress.pos;
        let mut horizon = text.len();
        while self.progress.pos < text.len() && self.progress.failure.is_none() {
            if self.batch.is_empty() {
                horizon = self.reach(self.progress.last_turn).min(text.len());
            } else if self.progress.pos >= horizon || self.should_end_batch() {
                break;
            }
            let reach = self.reach(self.progress.last_waste).min(horizon);
            let halt = match self.may_run_engine(reach, text) {
                true => self.run_engine(
                    program,
                    &text[..horizon],
                    reach,
                    complete && reach == text.len(),
                ),
                false => Halt::GaveUp { read_to: self.progress.pos },
            };
            let goes_on = match halt {
                Halt::Paused => true,
                Halt::Special { tag, end } => self.take_match(program, text, complete, tag, end),
                Halt::GaveUp { read_to } => {
                    self.progress.reread += (read_to - self.progress.pos) as u64;
                    let visible = if self.batch.is_empty() { text.len() } else { horizon };
                    self.match_carefully(program, text, complete, visible)
                }
            };
            if !goes_on {
                break;
            }
        }
        if complete && self.progress.pos == text.len() {
            self.give_up_until(text.len());
        }
        program.native.count_input(program, text, first..self.progress.pos, self.modes.current());
        self.batch.len()
    }

    /// As `refill`, for a slice. After a failure, the rest of it is unmatched.
    #[inline(never)]
    pub fn refill_whole(&mut self, program: &Program, text: &[u8]) -> usize {
        if self.first_undelivered() == text.len() {
            self.begin_batch();
        } else if self.refill(program, text, true) == 0 && self.progress.failure.is_some() {
            self.give_up_until(text.len());
        }
        self.batch.len()
    }

    pub fn options(&self) -> ScanOptions {
        self.progress.options
    }

    pub fn failure(&self) -> Option<&ScanError> {
        self.progress.failure.as_ref()
    }

    pub fn steps(&self) -> u64 {
        self.absolute_pos() + self.progress.reread
    }

    #[inline]
    fn absolute_pos(&self) -> u64 {
        self.progress.origin + self.progress.pos as u64
    }

    #[inline]
    fn begin_batch(&mut self) {
        self.progress.batch_start = self.offset_after(self.batch.len());
        self.modes.forget_before(self.progress.batch_start);
        self.batch.clear();
    }

    #[inline]
    fn should_end_batch(&self) -> bool {
        self.batch.is_full() || self.modes.journal_is_long()
    }

    /// How far reading may go that could be thrown away, given the last time that some was.
    #[inline]
    fn reach(&self, since: Option<u64>) -> usize {
        let Some(since) = since else { return usize::MAX };
        let earned =
            usize::try_from(self.absolute_pos().saturating_sub(since)).unwrap_or(usize::MAX);
        self.progress.pos.saturating_add(earned)
    }

    #[inline]
    fn may_run_engine(&self, reach: usize, text: &[u8]) -> bool {
        let Progress { pos, attempt, error_from, more_from, .. } = &self.progress;
        let between_tokens = attempt.is_none() && error_from.is_none() && more_from.is_none();
        between_tokens && (reach == text.len() || reach - pos >= LEAST_ENGINE_REACH)
    }

    /// Lanes read no text twice, so they may see all of `text`, and the exact engine up to `reach`.
    #[inline]
    fn run_engine(&mut self, program: &Program, text: &[u8], reach: usize, complete: bool) -> Halt {
        let mut request = ScanRequest {
            text: &text[..reach],
            complete,
            pos: self.progress.pos,
            stop: reach,
            mode: self.modes.current().index(),
            keep_skipped: self.progress.options.keep_skipped,
        };
        let halt = self.lanes.scan(
            program,
            Sight { text, origin: self.progress.origin },
            &mut request,
            &mut self.batch,
        );
        self.progress.pos = request.pos;
        halt
    }

    /// Makes one error token of all that is pending and all text before `end`.
    #[inline]
    fn give_up_until(&mut self, end: usize) {
        let start = self.first_undelivered();
        if start < end {
            self.batch.push(start, end, Tag::ERROR);
        }
        let progress = &mut self.progress;
        (progress.pos, progress.error_from, progress.more_from) = (end, None, None);
    }

    #[inline]
    fn first_undelivered(&self) -> usize {
        self.progress.error_from.or(self.progress.more_from).unwrap_or(self.progress.pos)
    }
}
