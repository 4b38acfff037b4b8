//! Detects actions that loop without advancing the scan.

/// Counts consecutive stalls: actions that raise neither `committed` nor `furthest`.
///
/// Both offsets only rise, and the length of the input bounds them. So a bound on consecutive
/// stalls makes every run end.
#[derive(Clone, Default)]
pub(super) struct StallCounter {
    /// No text before this offset can be scanned again.
    committed: usize,
    /// The greatest offset at which scanning has resumed.
    furthest: usize,
    count: usize,
}

impl StallCounter {
    /// Records one action, and returns the number of consecutive stalls.
    #[inline]
    pub fn count(&mut self, committed: usize, resumes_at: usize) -> usize {
        let has_advanced = committed > self.committed || resumes_at > self.furthest;
        (self.committed, self.furthest) = (committed, resumes_at.max(self.furthest));
        self.count = if has_advanced { 0 } else { self.count + 1 };
        self.count
    }

    /// Forgets how far the scan had come, after a recovery has taken it back. A run still ends, since each
    /// recovery starts later than the last.
    pub fn restart(&mut self) {
        *self = StallCounter::default();
    }

    /// Lowers the offsets after the first `dropped` bytes of the text were removed. One that lay in
    /// those is still below all later ones, since a stream keeps some text before its next token.
    pub fn drop_text(&mut self, dropped: usize) {
        self.committed = self.committed.saturating_sub(dropped);
        self.furthest = self.furthest.saturating_sub(dropped);
    }
}
