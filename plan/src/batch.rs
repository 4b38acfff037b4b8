//! The batch: the tokens that engines hand over at once.

use lexlift_automata::Tag;
use std::{num::NonZeroU32, ops::Range};

/// Up to a few hundred tokens in three columns: starts, ends and tags.
#[repr(C, align(64))]
pub struct Batch {
    columns: [[usize; Batch::COLUMN]; 3],
    len: usize,
    /// Whether any of `matches` may differ from the default.
    has_matches: bool,
    /// Only the scanner sets these. **Invariant:** from `len` on they have the default, so the tokens that
    /// an engine appends do.
    matches: [MatchSpan; Batch::COLUMN],
}

/// One token of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BatchEntry {
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
    /// The index of its tag.
    pub tag: usize,
    /// What [`Batch::set_match`] has recorded.
    pub matched: MatchSpan,
}

/// The part of a token that its rule's own pattern matched. `more` puts text before it, and `until` after.
/// The default is the whole token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MatchSpan {
    offset: u32,
    /// One more than the length, or `None` for the rest of the token.
    length: Option<NonZeroU32>,
}

impl MatchSpan {
    /// Returns the span of `matched` in the token that starts at `start`.
    pub fn new(start: usize, matched: Range<usize>) -> Self {
        let narrow = |value: usize| u32::try_from(value).unwrap_or(u32::MAX);
        let length = NonZeroU32::new(narrow(matched.len() + 1));
        MatchSpan { offset: narrow(matched.start - start), length }
    }

    /// Returns the offsets of the match in `token`, unless its place or length is 4 GiB or more.
    pub fn within(self, token: Range<usize>) -> Option<Range<usize>> {
        let start = token.start.checked_add(self.offset as usize)?;
        let end = match self.length {
            None => token.end,
            Some(NonZeroU32::MAX) => return None,
            Some(length) => start.checked_add(length.get() as usize - 1)?,
        };
        (self.offset < u32::MAX && end <= token.end).then_some(start..end)
    }
}

impl Default for Batch {
    #[inline]
    fn default() -> Self {
        Batch {
            columns: [[0; Batch::COLUMN]; 3],
            len: 0,
            has_matches: false,
            matches: [MatchSpan::default(); Batch::COLUMN],
        }
    }
}

impl Batch {
    /// Engines pause at this many tokens, which is few enough to stay in the first-level cache.
    pub const FULL: usize = 448;
    /// The length of a column. It exceeds `FULL`, since vector stores and the scanner's error tokens
    /// may go past that.
    pub const COLUMN: usize = 520;

    /// Returns the number of tokens.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Returns whether there are no tokens.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns whether engines must pause.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.len >= Batch::FULL
    }

    /// Removes all tokens.
    #[inline]
    pub fn clear(&mut self) {
        if self.has_matches {
            self.matches[..self.len].fill(MatchSpan::default());
        }
        (self.len, self.has_matches) = (0, false);
    }

    /// Removes all tokens, none of which has a recorded match. Unlike `clear` it makes no call, which
    /// matters on a line of text.
    #[inline]
    pub fn clear_without_matches(&mut self) {
        debug_assert!(!self.has_matches);
        self.len = 0;
    }

    /// Appends a token.
    #[inline]
    pub fn push(&mut self, start: usize, end: usize, tag: Tag) {
        let [starts, ends, tags] = &mut self.columns;
        (starts[self.len], ends[self.len], tags[self.len]) = (start, end, tag.index());
        self.len += 1;
    }

    /// Records the match of the last token.
    pub fn set_match(&mut self, span: MatchSpan) {
        (self.matches[self.len - 1], self.has_matches) = (span, true);
    }

    /// Returns false if the match of each token is the whole of it.
    #[inline]
    pub fn has_matches(&self) -> bool {
        self.has_matches
    }

    /// Returns what [`set_match`](Self::set_match) has recorded, by token.
    #[inline]
    pub fn matches(&self) -> &[MatchSpan; Batch::COLUMN] {
        &self.matches
    }

    /// Returns the start, end and tag of a token.
    #[inline]
    pub fn get(&self, index: usize) -> (usize, usize, usize) {
        debug_assert!(index < self.len);
        let [starts, ends, tags] = &self.columns;
        (starts[index], ends[index], tags[index])
    }

    /// Returns all that is known of a token.
    #[inline]
    pub fn entry(&self, index: usize) -> BatchEntry {
        let (start, end, tag) = self.get(index);
        BatchEntry { start, end, tag, matched: self.matches[index] }
    }

    /// Returns the starts, ends and tags of all tokens.
    #[inline]
    pub fn columns(&self) -> [&[usize]; 3] {
        self.columns.each_ref().map(|column| &column[..self.len])
    }

    /// Returns the whole columns and the number of tokens, for an engine that writes them directly.
    #[inline]
    pub fn parts_mut(&mut self) -> (&mut [[usize; Batch::COLUMN]; 3], &mut usize) {
        (&mut self.columns, &mut self.len)
    }

    /// Removes the first `tokens`, and lowers the offsets of the others by `bytes`.
    pub fn drop_front(&mut self, tokens: usize, bytes: usize) {
        self.columns.iter_mut().for_each(|column| column.copy_within(tokens..self.len, 0));
        if self.has_matches {
            self.matches.copy_within(tokens..self.len, 0);
            self.matches[self.len - tokens..self.len].fill(MatchSpan::default());
        }
        self.len -= tokens;
        for offsets in &mut self.columns[..2] {
            offsets[..self.len].iter_mut().for_each(|offset| *offset -= bytes);
        }
    }
}
