//! Slides sparse rows into each other's gaps.

/// How far before the last row's place the search for the next begins. It bounds the time per row.
const MAX_SEARCH_BACK: usize = 1024;

/// The slots that are taken. Rows must come in order of falling size.
#[derive(Default)]
pub(super) struct Comb {
    occupied: Vec<u64>,
    last_base: usize,
    last_size: usize,
}

impl Comb {
    /// Takes the slots for `columns` at the first base where all are free, and gives that base.
    pub fn place(&mut self, columns: &[usize]) -> usize {
        // A much smaller row may fit gaps that those before it had to leave.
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

    /// A bit for each of the 64 bases from `first` on: whether `columns` fit there.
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
