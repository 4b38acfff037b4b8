//! How far the scanner's own steps have read, by token of its batch.

use std::ops::Range;

#[derive(Default)]
pub(super) struct Reads {
    /// The furthest position of any search for a token.
    furthest: usize,
    /// How far the searches depend on the text, since the last `record`.
    searched_to: usize,
    /// The index in the batch of a token, or of the next one, with how far its steps have read. The indices
    /// rise.
    by_token: Vec<(usize, usize)>,
}

impl Reads {
    /// Notes a search that stands `at` this position. One that a memo has ended depends on all that the search
    /// which stored it has read, and that is at most the furthest of any.
    #[inline]
    pub fn note_search(&mut self, at: usize, is_remembered: bool) {
        self.furthest = self.furthest.max(at);
        self.searched_to = if is_remembered { self.furthest } else { at };
    }

    /// Notes that the token with this `index` depends on the last search, and on the text up to `read_to`.
    pub fn record(&mut self, index: usize, read_to: usize) {
        let earlier = self.by_token.pop_if(|last| last.0 == index).map_or(0, |last| last.1);
        self.by_token
            .push((index, read_to.max(earlier).max(std::mem::take(&mut self.searched_to))));
    }

    /// Forgets the `count` tokens of the batch. The steps for the next one stay.
    pub fn drop_batch(&mut self, count: usize) {
        if let Some((index, read_to)) = self.by_token.pop() {
            self.by_token.clear();
            self.by_token.extend((index == count).then_some((0, read_to)));
        }
    }

    pub fn of_tokens(&self, indices: Range<usize>) -> usize {
        let from = &self.by_token[self.by_token.partition_point(|it| it.0 < indices.start)..];
        from.iter().take_while(|it| it.0 < indices.end).map(|it| it.1).max().unwrap_or(0)
    }
}
