//! Tells actions that loop from actions that get on.

/// Counts the actions in a row that moved neither bound. Both only rise, so every run ends.
#[derive(Default)]
pub(super) struct Stalls {
    /// No text before this can be scanned again.
    settled: usize,
    furthest: usize,
    count: usize,
}

impl Stalls {
    #[inline]
    pub fn count(&mut self, settled: usize, resumes_at: usize) -> usize {
        let moved_on = settled > self.settled || resumes_at > self.furthest;
        (self.settled, self.furthest) = (settled, resumes_at.max(self.furthest));
        self.count = if moved_on { 0 } else { self.count + 1 };
        self.count
    }
}
