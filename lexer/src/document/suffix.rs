//! The old segments after an edit, and the place where a new scan can leave the rest to them.

use super::change::Edit;
use super::segment::Segment;
use lexlift_plan::modes::ModeStack;

pub(super) struct Suffix<'d> {
    /// The old segments, from the one at which the new scan began.
    segments: &'d [Segment],
    edit: Edit,
    /// The first segment that lies so far after the edit that it cannot see it by looking behind.
    first_unaffected: usize,
    /// The first segment that the new scan has not passed.
    next: usize,
    /// The old modes at the start of that segment.
    modes: ModeStack,
    /// At least this many saved modes are the same there as in the new scan. Without it, deep stacks would
    /// be compared in full at each segment.
    common: usize,
}

impl<'d> Suffix<'d> {
    /// Returns the suffix of a text that had no segments.
    pub fn empty() -> Self {
        Suffix::new(&[], ModeStack::default(), Edit { start: 0, old_end: 0, new_end: 0 }, 0)
    }

    /// `modes` hold at the start of `segments`, and no token looks more than `look_behind` bytes behind.
    pub fn new(segments: &'d [Segment], modes: ModeStack, edit: Edit, look_behind: usize) -> Self {
        let unaffected_from = edit.old_end.saturating_add(look_behind);
        let first_unaffected = segments.partition_point(|segment| segment.start < unaffected_from);
        Suffix { segments, edit, first_unaffected, next: 0, common: modes.saved.len(), modes }
    }

    /// Returns the new start and the length of each segment ahead that may still hold. The last segment counts
    /// as long as its reach.
    pub fn candidates(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.next.max(self.first_unaffected)..self.segments.len()).map(|index| {
            let Segment { start, reach, .. } = self.segments[index];
            let length = self.segments.get(index + 1).map_or(reach, |next| next.start - start);
            (self.edit.shift(start), length)
        })
    }

    /// The new scan has ended a segment at `offset` in `modes`, and that segment has `kept` so many saved modes.
    /// Returns the index of the old segment that goes on from there, if one does.
    pub fn find(&mut self, offset: usize, modes: &ModeStack, kept: usize) -> Option<usize> {
        self.common = self.common.min(kept);
        let start = loop {
            let segment = self.segments.get(self.next)?;
            if self.next >= self.first_unaffected && self.edit.shift(segment.start) >= offset {
                break self.edit.shift(segment.start);
            }
            segment.modes.apply(&mut self.modes);
            (self.next, self.common) = (self.next + 1, self.common.min(segment.modes.kept));
        };
        let (old, new) = (&self.modes.saved[self.common..], &modes.saved[self.common..]);
        self.common += old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let depths = (self.modes.saved.len(), modes.saved.len());
        let has_same_modes =
            self.modes.current == modes.current && depths == (self.common, self.common);
        (start == offset && has_same_modes).then_some(self.next)
    }
}
