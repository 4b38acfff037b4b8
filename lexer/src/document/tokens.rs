//! The tokens of a document.

use super::entries::Entries;
use crate::token::Token;
use lexlift_grammar::tags::Label;
use lexlift_plan::BatchEntry;
use std::{fmt, iter::FusedIterator, ops::Range};

/// An iterator over tokens that a [`Document`](crate::Document) holds. It scans nothing, and `nth` and
/// `skip` jump.
#[derive(Clone)]
#[must_use]
pub struct DocumentTokens<'d> {
    pub(super) text: &'d str,
    pub(super) labels: &'d [Label],
    pub(super) entries: Entries<'d>,
}

impl<'d> DocumentTokens<'d> {
    /// Returns the indices of the tokens that are left, among all of the document.
    pub fn indices(&self) -> Range<usize> {
        self.entries.indices.clone()
    }

    #[inline]
    fn token(&self, BatchEntry { start, end, tag, matched }: BatchEntry) -> Token<'d> {
        Token { input: self.text, start, end, label: self.labels[tag], matched }
    }
}

impl<'d> Iterator for DocumentTokens<'d> {
    type Item = Token<'d>;

    #[inline]
    fn next(&mut self) -> Option<Token<'d>> {
        self.entries.next().map(|entry| self.token(entry))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.indices.size_hint()
    }

    fn nth(&mut self, n: usize) -> Option<Token<'d>> {
        self.entries.indices.start += n.min(self.len());
        self.next()
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<Token<'d>> {
        self.next_back()
    }
}

impl<'d> DoubleEndedIterator for DocumentTokens<'d> {
    #[inline]
    fn next_back(&mut self) -> Option<Token<'d>> {
        self.entries.next_back().map(|entry| self.token(entry))
    }

    fn nth_back(&mut self, n: usize) -> Option<Token<'d>> {
        self.entries.indices.end -= n.min(self.len());
        self.next_back()
    }
}

impl ExactSizeIterator for DocumentTokens<'_> {}

impl FusedIterator for DocumentTokens<'_> {}

impl fmt::Debug for DocumentTokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DocumentTokens").field("indices", &self.indices()).finish()
    }
}
