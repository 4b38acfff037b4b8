//! Finds the line of an offset in a spec.

/// The offsets of a text's line feeds.
pub struct Lines(Vec<usize>);

impl Lines {
    /// Finds the line feeds of `text`.
    pub fn new(text: &str) -> Self {
        Lines(memchr::memchr_iter(b'\n', text.as_bytes()).collect())
    }

    /// Returns the line that holds `offset`, counted from 1.
    pub fn of(&self, offset: usize) -> usize {
        1 + self.0.partition_point(|&newline| newline < offset)
    }
}
