//! Tokens as columns.

use lexlift_grammar::ids::Kind;

/// A batch of tokens as three columns of equal length, filled by [`Tokens::next_batch`](crate::Tokens::next_batch).
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(super) kinds: Vec<Kind>,
    pub(super) starts: Vec<usize>,
    pub(super) ends: Vec<usize>,
}

impl Columns {
    /// Returns an empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns the kind of each token.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Returns the offset at which each token starts.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// Returns the offset at which each token ends.
    pub fn ends(&self) -> &[usize] {
        &self.ends
    }
}
