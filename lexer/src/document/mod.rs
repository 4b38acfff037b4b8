//! A text with its tokens, which an edit scans again only in part.
//!
//! The tokens lie in [segments](segment) of about 2 KiB of text. Each segment begins between two tokens, and knows
//! what it does to the modes and its [reach](crate::scan::reach_of): how far ahead its scan has read.
//!
//! **Invariant:** a scan from the start of a segment, in the modes there, gives that segment's tokens and modes.
//! It does so in any text that is the same from the grammar's look-behind before the segment up to its reach.
//!
//! So an edit leaves alone every segment whose reach ends before it, and scanning begins at the first other
//! one. It stops where it arrives at the start of an old segment, in the same modes, and further past the
//! edit than any rule looks behind. The new tokens are then compared with the old from both ends.
//!
//! # Example
//!
//! The text is `/* a` and then 100 KB without a `*/`. The scan for the comment reads all of it and fails, so
//! `/` is a token and the first segment reaches the end. Typing `*/` at the end therefore scans from the start.
//! Without that `/*`, it would scan the last segment alone. `testkit/tests/documents/cost.rs` has both.

mod change;
mod entries;
mod mode_delta;
mod rescan;
mod segment;
mod suffix;
mod text;
mod tokens;

use crate::engine::Program;
use crate::input::BYTE_ORDER_MARK;
use crate::position::{LineIndex, Position};
use crate::scan::{MAX_ASSERTION_LENGTH, ScanOptions};
use crate::scan_error::ScanError;
use crate::token::Token;
pub use change::Change;
use change::Edit;
use entries::Entries;
use lexlift_plan::BatchEntry;
use lexlift_plan::modes::ModeStack;
use mode_delta::ModeDelta;
use rescan::{Rescan, Start, Stop};
use segment::Segment;
use std::ops::{Bound, Range, RangeBounds};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{fmt, sync::Arc};
use suffix::Suffix;
use text::EditedText;
pub use tokens::DocumentTokens;

/// A text that can be edited, with its tokens. Made by [`Lexer::document`](crate::Lexer::document).
///
/// The tokens are always those of a full scan, for any rules. An edit scans only the few kilobytes around
/// it, and whatever else it can have changed: a token that read as far as the edit, and all text that is now
/// in other modes. A token takes eight bytes.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("NAME", r"\w+").literal("PLUS", "+").skip("SPACE", " ").build()?;
/// let mut document = lexer.document("a + b");
/// let change = document.edit(4..5, "bc + d");
/// assert_eq!(document.text(), "a + bc + d");
/// assert_eq!((change.removed(), change.inserted()), (2..3, 2..5));
/// let new = document.tokens().skip(change.inserted().start).take(change.inserted().len());
/// assert_eq!(new.map(|token| token.text()).collect::<Vec<_>>(), ["bc", "+", "d"]);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    program: Arc<Program>,
    options: ScanOptions,
    text: EditedText,
    lines: LineIndex,
    /// There is always one, and the first starts at 0.
    segments: Vec<Segment>,
    failure: Option<ScanError>,
    steps: u64,
}

impl Document {
    pub(crate) fn new(program: Arc<Program>, options: ScanOptions, text: String) -> Self {
        let start = Start { offset: 0, index: 0, modes: first_modes(options) };
        let scanned = Rescan::new(&program, options, text.as_bytes(), start, Suffix::empty()).run();
        let failure = match scanned.stop {
            Stop::AtEnd(failure) => failure,
            Stop::AtSegment(_) => None,
        };
        let (lines, text) = (LineIndex::new(&text), EditedText::new(text));
        let (segments, steps) = (scanned.segments, scanned.steps);
        Document { program, options, text, lines, segments, failure, steps }
    }

    /// Returns the text.
    #[inline]
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// Replaces a range of bytes with `text`, and returns which tokens that has changed.
    ///
    /// # Panics
    ///
    /// As [`String::replace_range`]: if the range is not within the text, on character boundaries. The
    /// document is then unchanged.
    #[track_caller]
    pub fn edit(&mut self, range: impl RangeBounds<usize>, text: &str) -> Change {
        let range = self.resolve(range);
        self.text.replace(range.clone(), text);
        let edit =
            Edit { start: range.start, old_end: range.end, new_end: range.start + text.len() };
        self.lines.edit(self.text.as_str(), range, edit.new_end);
        self.rescan(edit)
    }

    /// Returns all tokens, as a scan of [`text`](Self::text) would give them.
    #[inline]
    pub fn tokens(&self) -> DocumentTokens<'_> {
        let labels = &self.program.grammar.tags.labels;
        DocumentTokens { text: self.text(), labels, entries: Entries::new(&self.segments) }
    }

    /// Returns the tokens that end after the start of a range of bytes, and start before its end. A range
    /// that reaches the end of the text also has the token of a rule with `at_end`.
    pub fn tokens_in(&self, range: impl RangeBounds<usize>) -> DocumentTokens<'_> {
        let (Range { start, end }, mut tokens) = (self.resolve(range), self.tokens());
        let first = self.count_before(start, |token| token.end <= start && token.start < start);
        let reaches_end = end >= self.text().len();
        let last = self.count_before(end, |token| token.start < end || reaches_end);
        tokens.entries.indices = first..if start <= end { last.max(first) } else { first };
        tokens
    }

    /// Returns the token that holds the byte at `offset`, unless that is skipped or past the end.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_>> {
        self.tokens_in(offset..=offset).next().filter(|token| token.span().contains(&offset))
    }

    /// Returns the line and column of the byte at `offset`, or of the end if that comes first.
    pub fn position(&self, offset: usize) -> Position {
        self.lines.position(self.text(), offset)
    }

    /// Returns the offset of a line and a [UTF-16 column](Position::utf16_column), both from 1.
    ///
    /// A column past the end of its line stands for that end, before the `\n` or `\r\n`. One within a
    /// character stands for its start, and a line after the last for the end of the text.
    ///
    /// ```
    /// let document = lexlift::Lexer::builder().regex("ANY", "(?s).").build()?.document("a\r\n🦀b");
    /// assert_eq!((document.offset(1, 99), document.offset(2, 3)), (1, 7));
    /// assert_eq!(document.position(7).utf16_column(), 3);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn offset(&self, line: u64, utf16_column: u64) -> usize {
        self.lines.offset(self.text(), line, utf16_column)
    }

    /// Returns why the scan failed, if it did, as [`Tokens::error`](crate::Tokens::error).
    pub fn error(&self) -> Option<&ScanError> {
        self.failure.as_ref()
    }

    /// Returns a count of the bytes that the last edit has read, or else the first scan, for tests of cost.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    fn rescan(&mut self, edit: Edit) -> Change {
        let Document { program, options, text, segments, failure, .. } = self;
        // The last segment reaches past the end, so there is one.
        let first = segments
            .iter()
            .take_while(|segment| segment.start + segment.reach <= edit.start)
            .count();
        let (before, old) = segments.split_at(first);
        let modes = ModeDelta::stack_after(before.iter().rev().map(|segment| &segment.modes));
        let modes = modes.unwrap_or_else(|| first_modes(*options));
        // An edit can also move the end of a byte-order mark, before which nothing is seen.
        let margin = MAX_ASSERTION_LENGTH + BYTE_ORDER_MARK.len();
        let look_behind = program.grammar.look_behind_length.saturating_add(margin);
        let suffix = Suffix::new(old, modes.clone(), edit, look_behind);
        let start = Start { offset: old[0].start, index: old[0].first, modes };
        let scanned = Rescan::new(program, *options, text.as_str().as_bytes(), start, suffix).run();
        let replaced = match scanned.stop {
            Stop::AtSegment(index) => {
                *failure = failure.take().map(|it| it.moved_to(edit.shift(it.offset() as usize)));
                index
            }
            Stop::AtEnd(new_failure) => {
                *failure = new_failure;
                old.len()
            }
        };
        let change =
            Change::between(Entries::new(&old[..replaced]), Entries::new(&scanned.segments), edit);
        for segment in &mut segments[first + replaced..] {
            segment.start = edit.shift(segment.start);
            segment.first = segment.first - change.removed().len() + change.inserted().len();
        }
        segments.splice(first..first + replaced, scanned.segments);
        self.steps = scanned.steps;
        change
    }

    /// Counts the tokens for which `is_before` holds. It must hold for all that end before `offset`, and for
    /// none that starts after it.
    fn count_before(&self, offset: usize, is_before: impl Fn(BatchEntry) -> bool) -> usize {
        let segments_before = self.segments.partition_point(|segment| segment.start <= offset);
        self.segments[segments_before - 1].partition_point(is_before)
    }

    fn resolve(&self, range: impl RangeBounds<usize>) -> Range<usize> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&start) => start.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&end) => end.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.text().len(),
        };
        start..end
    }
}

fn first_modes(options: ScanOptions) -> ModeStack {
    ModeStack { current: options.mode.index() as u16, saved: Vec::new() }
}

// Only the `io::Error` that a `ScanError` can hold is not unwind safe, and a document does no I/O.
impl UnwindSafe for Document {}
impl RefUnwindSafe for Document {}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("length", &self.text().len())
            .field("tokens", &self.tokens().len())
            .finish()
    }
}
