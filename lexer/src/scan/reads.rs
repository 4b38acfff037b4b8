//! The furthest reads of a scan, by token of its batch.

#[derive(Default)]
pub(super) struct Reads {
    /// The furthest position of any search for a token.
    pub searched_to: usize,
    /// The furthest read before this batch.
    before_batch: usize,
    /// The index of a token of the batch, and the furthest read once it was decided. Both rise.
    rises: Vec<(usize, usize)>,
}

impl Reads {
    #[inline]
    pub fn begin_batch(&mut self) {
        if let Some(&(_, read_to)) = self.rises.last() {
            self.before_batch = read_to;
            self.rises.clear();
        }
    }

    /// Notes that the token with this `index` in the batch may depend on the text up to `read_to`.
    pub fn record(&mut self, index: usize, read_to: usize) {
        if read_to > self.after(usize::MAX) {
            self.rises.pop_if(|last| last.0 == index);
            self.rises.push((index, read_to));
        }
    }

    /// Returns the furthest read for the first `taken` tokens of the batch, and all before them.
    pub fn after(&self, taken: usize) -> usize {
        let rises = &self.rises[..self.rises.partition_point(|&(index, _)| index < taken)];
        rises.last().map_or(self.before_batch, |&(_, read_to)| read_to)
    }
}
