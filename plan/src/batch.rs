//! The tokens that an engine hands over at once.

use lexlift_automata::Tag;

/// Three columns: starts, ends and tags.
#[repr(C, align(64))]
pub struct Batch {
    columns: [[usize; Batch::COLUMN]; 3],
    len: usize,
}

impl Batch {
    /// Engines stop at this many tokens, which stay in the first-level cache.
    pub const FULL: usize = 448;
    /// The length of a column: vector stores, and the scanner's own tokens, go past `FULL`.
    pub const COLUMN: usize = 520;

    pub fn new() -> Self {
        Batch { columns: [[0; Batch::COLUMN]; 3], len: 0 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.len >= Batch::FULL
    }

    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub fn push(&mut self, start: usize, end: usize, tag: Tag) {
        let [starts, ends, tags] = &mut self.columns;
        (starts[self.len], ends[self.len], tags[self.len]) = (start, end, tag.index());
        self.len += 1;
    }

    /// The start, end and tag of a token.
    #[inline]
    pub fn get(&self, index: usize) -> (usize, usize, usize) {
        debug_assert!(index < self.len);
        let [starts, ends, tags] = &self.columns;
        (starts[index], ends[index], tags[index])
    }

    pub fn columns(&self) -> [&[usize]; 3] {
        self.columns.each_ref().map(|column| &column[..self.len])
    }

    /// The columns and their length, for an engine that fills them by itself.
    #[inline]
    pub fn parts_mut(&mut self) -> (&mut [[usize; Batch::COLUMN]; 3], &mut usize) {
        (&mut self.columns, &mut self.len)
    }

    /// Drops the first `tokens`, and moves the others back by `bytes`.
    pub fn drop_front(&mut self, tokens: usize, bytes: usize) {
        self.columns.iter_mut().for_each(|column| column.copy_within(tokens..self.len, 0));
        self.len -= tokens;
        for offsets in &mut self.columns[..2] {
            offsets[..self.len].iter_mut().for_each(|offset| *offset -= bytes);
        }
    }
}
