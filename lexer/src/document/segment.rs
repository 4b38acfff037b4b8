//! The tokens of a stretch of text, stored so that an edit before them changes two numbers.

use super::mode_delta::ModeDelta;
use lexlift_plan::{Batch, BatchEntry, MatchSpan};
use std::ops::Range;

/// A [`Slot`] whose tag has this bit stands for an entry of `wide`, and the other bits are its index.
const WIDE: u32 = 1 << 31;

/// A segment begins where the scan can begin again, and runs up to the next one.
#[derive(Clone)]
pub(super) struct Segment {
    /// The offset in the text.
    pub start: usize,
    /// The number of tokens in earlier segments.
    pub first: usize,
    /// The segment's tokens and modes depend on no byte that lies this far after `start`, or further.
    pub reach: usize,
    pub modes: ModeDelta,
    slots: Box<[Slot]>,
    /// The tokens that fit no slot: long ones, and those with a recorded match.
    wide: Box<[BatchEntry]>,
}

/// A token, with offsets from the start of its segment. It is one word, so that a scan writes it with one store.
#[derive(Clone, Copy, Default)]
struct Slot(u64);

impl Slot {
    #[inline]
    fn new(start: u16, end: u16, tag: u32) -> Self {
        Slot(u64::from(start) | u64::from(end) << 16 | u64::from(tag) << 32)
    }

    #[inline]
    fn unpack(self) -> (u16, u16, u32) {
        (self.0 as u16, (self.0 >> 16) as u16, (self.0 >> 32) as u32)
    }
}

impl Segment {
    #[inline]
    pub fn indices(&self) -> Range<usize> {
        self.first..self.first + self.slots.len()
    }

    /// Returns the token with this index in the document, if it is in this segment.
    #[inline]
    pub fn get(&self, index: usize) -> Option<BatchEntry> {
        self.slots.get(index.wrapping_sub(self.first)).map(|slot| self.entry(slot))
    }

    /// Returns the index in the document of the segment's first token that `is_before` is false for.
    pub fn partition_point(&self, is_before: impl Fn(BatchEntry) -> bool) -> usize {
        self.first + self.slots.partition_point(|slot| is_before(self.entry(slot)))
    }

    #[inline]
    fn entry(&self, slot: &Slot) -> BatchEntry {
        let (start, end, tag) = slot.unpack();
        let entry = if tag & WIDE == 0 {
            let matched = MatchSpan::default();
            BatchEntry { start: start.into(), end: end.into(), tag: tag as usize, matched }
        } else {
            self.wide[(tag & !WIDE) as usize]
        };
        BatchEntry { start: self.start + entry.start, end: self.start + entry.end, ..entry }
    }
}

/// The segment to which a scan is adding tokens.
pub(super) struct OpenSegment<'a> {
    pub start: usize,
    first: usize,
    /// By tag: whether its tokens are left out. It is empty if none are.
    is_dropped: &'a [bool],
    slots: Vec<Slot>,
    wide: Vec<BatchEntry>,
}

impl<'a> OpenSegment<'a> {
    pub fn new(start: usize, first: usize, is_dropped: &'a [bool]) -> Self {
        OpenSegment { start, first, is_dropped, slots: Vec::new(), wide: Vec::new() }
    }

    /// Adds the tokens of `batch` with these indices.
    pub fn extend(&mut self, batch: &Batch, indices: Range<usize>) {
        let [starts, ends, tags] = batch.columns().map(|column| &column[indices.clone()]);
        let (base, is_dropped) = (self.start, self.is_dropped);
        let is_kept = |tag: usize| is_dropped.get(tag) != Some(&true);
        if batch.has_matches() || ends.last().is_some_and(|end| end - base > u16::MAX.into()) {
            let entries = indices.map(|index| batch.entry(index));
            return entries.filter(|entry| is_kept(entry.tag)).for_each(|entry| self.push(entry));
        }
        // No branch can predict which tokens are skipped. So each is written, and only a kept one counted.
        let (held, mut kept) = (self.slots.len(), 0);
        self.slots.resize(held + indices.len(), Slot::default());
        let slots = &mut self.slots[held..];
        for ((&start, &end), &tag) in starts.iter().zip(ends).zip(tags) {
            let (start, end) = ((start - base) as u16, (end - base) as u16);
            slots[kept] = Slot::new(start, end, tag as u32);
            kept += usize::from(is_kept(tag));
        }
        self.slots.truncate(held + kept);
    }

    fn push(&mut self, entry: BatchEntry) {
        let (start, end) = (entry.start - self.start, entry.end - self.start);
        self.slots.push(match u16::try_from(end) {
            Ok(end) if entry.matched == MatchSpan::default() => {
                Slot::new(start as u16, end, entry.tag as u32)
            }
            _ => {
                self.wide.push(BatchEntry { start, end, ..entry });
                Slot::new(0, 0, WIDE | (self.wide.len() - 1) as u32)
            }
        });
    }

    /// Returns the segment, whose scan read no byte from `read_to` on, and opens the next at `end`.
    pub fn close(&mut self, end: usize, read_to: usize, modes: ModeDelta) -> Segment {
        let OpenSegment { start, first, .. } = *self;
        let (slots, wide) = (self.slots[..].into(), self.wide[..].into());
        (self.start, self.first) = (end, first + self.slots.len());
        self.slots.clear();
        self.wide.clear();
        Segment { start, first, reach: read_to - start, modes, slots, wide }
    }
}
