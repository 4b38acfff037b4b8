//! An edit of the text, and the tokens that it has changed.

use super::entries::Entries;
use lexlift_plan::BatchEntry;
use std::ops::Range;

/// The bytes `start..old_end` have become `start..new_end`.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Edit {
    /// Returns where an offset from `old_end` on has moved to.
    #[inline]
    pub fn shift(self, offset: usize) -> usize {
        offset - self.old_end + self.new_end
    }
}

/// The tokens that [`Document::edit`](crate::Document::edit) has replaced, by index.
///
/// Both ranges have the same start. The tokens before it are as they were, and those after the ranges have
/// only moved: each has its rule and its text as before. The ranges leave out all such tokens that the edit
/// did not touch, so one within skipped text leaves both empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    start: usize,
    removed: usize,
    inserted: usize,
}

impl Change {
    /// Compares the tokens that were scanned again with those which they replace.
    pub(super) fn between(mut old: Entries<'_>, mut new: Entries<'_>, edit: Edit) -> Change {
        let is_unchanged =
            |(old, new): &(BatchEntry, BatchEntry)| old.end <= edit.start && old == new;
        let unchanged = old.clone().zip(new.clone()).take_while(is_unchanged).count();
        old.indices.start += unchanged;
        new.indices.start += unchanged;
        let has_moved = |&(old, new): &(BatchEntry, BatchEntry)| {
            old.start >= edit.old_end
                && new
                    == BatchEntry { start: edit.shift(old.start), end: edit.shift(old.end), ..old }
        };
        let moved = old.clone().rev().zip(new.clone().rev()).take_while(has_moved).count();
        Change {
            start: old.indices.start,
            removed: old.indices.len() - moved,
            inserted: new.indices.len() - moved,
        }
    }

    /// Returns the indices that the tokens which are gone had before the edit.
    pub fn removed(&self) -> Range<usize> {
        self.start..self.start + self.removed
    }

    /// Returns the indices of the tokens that have taken their place.
    pub fn inserted(&self) -> Range<usize> {
        self.start..self.start + self.inserted
    }
}
