//! Row displacement (comb-vector packing): overlaps sparse rows in one array, first fit.

/// How far before `last_base` the search for a row's base begins. This bounds the time per row.
const MAX_SEARCH_BACK: usize = 1024;

/// Tracks the occupied slots of the array. Rows must be placed in order of decreasing size.
#[derive(Default)]
pub(super) struct Comb {
    /// One bit for each slot.
    occupied: Vec<u64>,
    /// The highest base since the search last restarted from 0.
    last_base: usize,
    /// The size of the row at which the search last restarted from 0.
    last_size: usize,
}

impl Comb {
    /// Finds the first base at which the slots for `columns` are all free, occupies them, and
    /// returns that base.
    pub fn place(&mut self, columns: &[usize]) -> usize {
        // Restart from 0 for a much smaller row: it may fit gaps that the larger rows left.
        if 4 * columns.len() <= 3 * self.last_size || self.last_size == 0 {
            (self.last_base, self.last_size) = (0, columns.len());
        }
        let mut first = self.last_base.saturating_sub(MAX_SEARCH_BACK);
        let base = loop {
            match self.free_bases(first, columns) {
                0 => first += 64,
                free => break first + free.trailing_zeros() as usize,
            }
        };
        for slot in columns.iter().map(|column| base + column) {
            self.occupied.resize(self.occupied.len().max(slot / 64 + 1), 0);
            self.occupied[slot / 64] |= 1 << (slot % 64);
        }
        self.last_base = self.last_base.max(base);
        base
    }

    /// Returns a bit for each of the 64 bases from `first` on, set if `columns` fit there.
    fn free_bases(&self, first: usize, columns: &[usize]) -> u64 {
        let word = |index: usize| u128::from(self.occupied.get(index).copied().unwrap_or(0));
        let mut free = !0;
        for slot in columns.iter().map(|column| first + column) {
            free &= !(((word(slot / 64 + 1) << 64 | word(slot / 64)) >> (slot % 64)) as u64);
            if free == 0 {
                break;
            }
        }
        free
    }
}
