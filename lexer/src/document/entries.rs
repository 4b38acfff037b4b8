//! Walks the tokens of consecutive segments.

use super::segment::Segment;
use lexlift_plan::BatchEntry;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Entries<'d> {
    segments: &'d [Segment],
    /// The indices in the document of the tokens that are left.
    pub indices: Range<usize>,
    /// The segment of the last token given, which most likely has the next one too.
    current: &'d Segment,
}

impl<'d> Entries<'d> {
    /// Returns all tokens of `segments`, of which there must be one or more.
    pub fn new(segments: &'d [Segment]) -> Self {
        let indices = segments[0].first..segments[segments.len() - 1].indices().end;
        Entries { segments, indices, current: &segments[0] }
    }

    #[inline(always)]
    fn get(&mut self, index: usize) -> Option<BatchEntry> {
        self.current.get(index).or_else(|| {
            self.current = segment_of(self.segments, index);
            self.current.get(index)
        })
    }
}

/// Of segments with the same `first`, all but the last are empty.
#[inline(never)]
fn segment_of(segments: &[Segment], index: usize) -> &Segment {
    &segments[segments.partition_point(|segment| segment.first <= index) - 1]
}

impl Iterator for Entries<'_> {
    type Item = BatchEntry;

    #[inline]
    fn next(&mut self) -> Option<BatchEntry> {
        self.indices.next().and_then(|index| self.get(index))
    }
}

impl DoubleEndedIterator for Entries<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<BatchEntry> {
        self.indices.next_back().and_then(|index| self.get(index))
    }
}
