//! A partition of states that supports splitting in time proportional to the states split off.

/// Invariant: the members of a block are contiguous in `members`, with the selected ones first.
/// States are selected only during [`Partition::split`].
pub(super) struct Partition {
    members: Vec<u32>,
    /// Indexed by state: its index in `members`.
    index_of: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    /// The blocks that have a selected member.
    touched: Vec<u32>,
}

/// A range of [`Partition::members`], of which `start..selected_end` is selected.
#[derive(Clone, Copy, Default)]
struct Block {
    start: u32,
    selected_end: u32,
    end: u32,
}

impl Partition {
    /// Puts each state in the block that `block_of` gives. Blocks must be numbered without gaps.
    pub fn new(block_of: Vec<u32>) -> Self {
        let mut members: Vec<u32> = (0..block_of.len() as u32).collect();
        members.sort_by_key(|&state| block_of[state as usize]);
        let mut index_of = vec![0; members.len()];
        let mut blocks: Vec<Block> = Vec::with_capacity(members.len());
        for (index, &state) in (0..).zip(&members) {
            index_of[state as usize] = index;
            let block = block_of[state as usize] as usize;
            blocks.resize(block + 1, Block { start: index, selected_end: index, end: index });
            blocks[block].end += 1;
        }
        Partition { members, index_of, block_of, blocks, touched: Vec::new() }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn block_of(&self, state: usize) -> usize {
        self.block_of[state] as usize
    }

    pub fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block];
        &self.members[start as usize..end as usize]
    }

    /// Returns whether `state` is alone in its block, which then cannot be split.
    #[inline]
    pub fn is_singleton(&self, state: u32) -> bool {
        let block = &self.blocks[self.block_of[state as usize] as usize];
        block.end - block.start == 1
    }

    /// Separates `states`, which must be distinct, from the other members of their blocks. The
    /// smaller part of each split gets a new block ID.
    pub fn split(&mut self, states: &[u32]) {
        states.iter().for_each(|&state| self.select(state));
        while let Some(number) = self.touched.pop() {
            let Block { start, selected_end: cut, end } = self.blocks[number as usize];
            let (mut small, mut large) = ((start, cut), (cut, end));
            if cut - start > end - cut {
                (small, large) = (large, small);
            }
            let unselected = |(start, end): (u32, u32)| Block { start, selected_end: start, end };
            self.blocks[number as usize] = unselected(large);
            if small.0 < small.1 {
                for &state in &self.members[small.0 as usize..small.1 as usize] {
                    self.block_of[state as usize] = self.blocks.len() as u32;
                }
                self.blocks.push(unselected(small));
            }
        }
    }

    /// Moves `state` into the selected part of its block.
    #[inline]
    fn select(&mut self, state: u32) {
        let number = self.block_of[state as usize];
        let block = &mut self.blocks[number as usize];
        if block.selected_end == block.start {
            self.touched.push(number);
        }
        let (from, to) = (self.index_of[state as usize], block.selected_end);
        block.selected_end += 1;
        self.index_of[self.members[to as usize] as usize] = from;
        self.index_of[state as usize] = to;
        self.members.swap(from as usize, to as usize);
    }
}
