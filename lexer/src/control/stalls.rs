//! Tells actions that loop from actions that get on.

/// Counts the actions in a row that moved neither bound. Both only rise, so every run ends.
#[derive(Default)]
pub(super) struct StallCounter {
    /// No text before this can be scanned again.
    committed: usize,
    furthest: usize,
    count: usize,
}

impl StallCounter {
    #[inline]
    pub fn count(&mut self, committed: usize, resumes_at: usize) -> usize {
        let has_advanced = committed > self.committed || resumes_at > self.furthest;
        (self.committed, self.furthest) = (committed, resumes_at.max(self.furthest));
        self.count = if has_advanced { 0 } else { self.count + 1 };
        self.count
    }
}
