//! Walks the tokens of consecutive blocks.

use super::block::Block;
use lexlift_plan::BatchEntry;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Entries<'d> {
    blocks: &'d [Block],
    /// The indices in the document of the tokens that are left.
    pub indices: Range<usize>,
    /// The block of the last token given, which most likely has the next one too.
    current: &'d Block,
}

impl<'d> Entries<'d> {
    /// Returns all tokens of `blocks`, of which there must be one or more.
    pub fn new(blocks: &'d [Block]) -> Self {
        let indices = blocks[0].first..blocks[blocks.len() - 1].indices().end;
        Entries { blocks, indices, current: &blocks[0] }
    }

    #[inline]
    fn get(&mut self, index: usize) -> Option<BatchEntry> {
        self.current.get(index).or_else(|| {
            self.current = block_of(self.blocks, index);
            self.current.get(index)
        })
    }
}

/// Of blocks with the same `first`, all but the last are empty.
#[inline(never)]
fn block_of(blocks: &[Block], index: usize) -> &Block {
    &blocks[blocks.partition_point(|block| block.first <= index) - 1]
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
