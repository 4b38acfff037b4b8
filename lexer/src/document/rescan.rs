//! Scans a document's text from the start of a segment, and cuts the tokens into new segments.
//!
//! The scan keeps skipped tokens, so that a long run of them can be cut too. A segment never ends with
//! unmatched text, since only the token after that decides where it ends.

use super::mode_delta::ModeTracker;
use super::segment::{OpenSegment, Segment};
use super::suffix::Suffix;
use crate::engine::Program;
use crate::scan::{PooledScanner, ScanOptions, Scanner, reach_of};
use crate::scan_error::ScanError;
use lexlift_automata::Tag;
use lexlift_plan::modes::ModeStack;
use std::ops::ControlFlow;

/// The fewest bytes of a segment, but for one at the end, before a long token or where a scan stops. Most have twice as many.
/// An edit scans one or two segments, and shifts the offsets of all later ones. On source code of a few
/// megabytes, both then take a few microseconds.
const MIN_SEGMENT: usize = 1024;

/// Where a scan begins.
pub(super) struct Start {
    pub offset: usize,
    /// The number of tokens before it.
    pub index: usize,
    pub modes: ModeStack,
}

/// Why a scan has stopped.
pub(super) enum Stop {
    /// The segment of the suffix with this index goes on from there.
    AtSegment(usize),
    AtEnd(Option<ScanError>),
}

pub(super) struct Scanned {
    /// There is at least one.
    pub segments: Vec<Segment>,
    pub stop: Stop,
    /// See [`Scanner::steps`].
    pub steps: u64,
}

pub(super) struct Rescan<'a> {
    program: &'a Program,
    text: &'a [u8],
    scanner: PooledScanner,
    suffix: Suffix<'a>,
    segments: Vec<Segment>,
    open: OpenSegment<'a>,
    min_segment: usize,
    /// The open segment ends with the first token that reaches this offset and may end one.
    target: usize,
    is_after_error: bool,
    /// How far the scanner itself has read for the open segment.
    read_to: usize,
    modes: ModeTracker,
    /// The offset up to which `modes` has followed the scanner's journal.
    followed_to: usize,
}

impl<'a> Rescan<'a> {
    pub fn new(
        program: &'a Program,
        options: ScanOptions,
        text: &'a [u8],
        start: Start,
        suffix: Suffix<'a>,
    ) -> Self {
        let min_segment = program.options.tuning.min_segment.unwrap_or(MIN_SEGMENT);
        let mut scanner = Scanner::take(ScanOptions { keep_skipped: true, ..options });
        scanner.record_reach();
        // Unless there is nothing to stop for, the scanner should not run far ahead.
        if start.offset > 0 || suffix.candidates().next().is_some() {
            scanner.seek(start.offset);
            scanner.set_modes(&start.modes);
            scanner.raise_seek_limit(2 * min_segment);
        }
        let is_dropped =
            if options.keep_skipped { &[] } else { &program.grammar.tags.is_skipped[..] };
        Rescan {
            program,
            text,
            scanner,
            suffix,
            segments: Vec::new(),
            open: OpenSegment::new(start.offset, start.index, is_dropped),
            min_segment,
            target: 0,
            is_after_error: false,
            read_to: 0,
            modes: ModeTracker::new(start.modes),
            followed_to: start.offset,
        }
    }

    pub fn run(mut self) -> Scanned {
        let start = self.open.start;
        self.target = self.next_target();
        let stop = loop {
            if self.scanner.refill_whole(self.program, self.text).is_empty() {
                self.close(self.text.len());
                break Stop::AtEnd(self.scanner.failure().cloned());
            } else if let ControlFlow::Break(index) = self.add_batch() {
                break Stop::AtSegment(index);
            }
        };
        Scanned { segments: self.segments, stop, steps: self.scanner.steps() - start as u64 }
    }

    fn add_batch(&mut self) -> ControlFlow<usize> {
        let (mut index, count) = (0, self.scanner.batch.len());
        while index < count {
            let [_, ends, _] = self.scanner.batch.columns();
            let short = ends[index..].partition_point(|&end| end < self.target);
            if short > 0 {
                index = self.add(index, short);
                continue;
            }
            let (start, end, _) = self.scanner.batch.get(index);
            // A long token gets a segment of its own, so that an edit before it does not scan it.
            if self.is_long(end - start) && start > self.open.start && !self.is_after_error {
                self.cut(start)?;
            }
            index = self.add(index, 1);
            if !self.is_after_error && end < self.text.len() {
                self.cut(end)?;
            }
        }
        // The next batch takes the place of this one in the journal.
        self.follow_modes(self.scanner.offset_after(count));
        self.scanner.forget_reads();
        ControlFlow::Continue(())
    }

    /// Adds `count` tokens of the batch from `index` on, and returns the index after them.
    fn add(&mut self, index: usize, count: usize) -> usize {
        let end = index + count;
        self.open.extend(&self.scanner.batch, index..end);
        self.read_to = self.read_to.max(self.scanner.read_to(index..end));
        self.is_after_error = self.scanner.batch.get(end - 1).2 == Tag::ERROR.index();
        end
    }

    /// Ends the open segment at `offset`. Breaks if the suffix goes on there.
    fn cut(&mut self, offset: usize) -> ControlFlow<usize> {
        let kept = self.close(offset);
        if let Some(index) = self.suffix.find(offset, &self.modes.stack, kept) {
            return ControlFlow::Break(index);
        }
        self.target = self.next_target();
        ControlFlow::Continue(())
    }

    /// Stores the open segment, and returns how many saved modes it has kept.
    fn close(&mut self, offset: usize) -> usize {
        self.follow_modes(offset);
        let modes = self.modes.cut(self.scanner.mode_at(offset).index() as u16);
        let (kept, reach) = (modes.kept, reach_of(offset, std::mem::take(&mut self.read_to)));
        self.segments.push(self.open.close(offset, reach, modes));
        kept
    }

    fn follow_modes(&mut self, to: usize) {
        self.modes.follow(self.scanner.mode_changes(self.followed_to..to));
        self.followed_to = to;
    }

    /// Aims at the start of an old segment where that makes a segment of a good size, so that the scan can stop
    /// there and edits leave no tiny segments behind.
    fn next_target(&self) -> usize {
        let (start, min) = (self.open.start, self.min_segment);
        let mut near = (self.suffix.candidates())
            .skip_while(|&(at, _)| at <= start)
            .take_while(|&(at, _)| at <= start + 3 * min)
            .peekable();
        // A short segment is better than passing every old one, which tokens of one length can bring about.
        let nearest = near.peek().copied();
        let found = near.find(|&(at, length)| at >= start + min || self.is_long(length));
        found.or(nearest).map_or(start + 2 * min, |(at, _)| at)
    }

    fn is_long(&self, length: usize) -> bool {
        length > 4 * self.min_segment
    }
}
