//! The tokens of one piece, as the caller's closure sees them.

use super::buffer::{Buffer, Iter};
use crate::input::Text;
use crate::token::Token;
use lexlift_grammar::tags::Label;
use std::{fmt, iter::FusedIterator};

/// An iterator over one or more neighbouring tokens of a [`Parallel`](crate::Parallel) scan.
///
/// Spans are offsets in the whole input. Where one piece ends and the next begins may differ from
/// run to run. Tokens that are not taken are passed over.
#[must_use]
pub struct Piece<'p, 'i, T: ?Sized = str> {
    tokens: Iter<'p>,
    labels: &'p [Label],
    input: &'i T,
    start: usize,
}

impl<'p, 'i, T: Text + ?Sized> Piece<'p, 'i, T> {
    pub(super) fn new(buffer: &'p Buffer, labels: &'p [Label], input: &'i T) -> Self {
        Piece { tokens: buffer.iter(), labels, input, start: buffer.start }
    }

    /// Returns the offset at which the last token of the previous piece ends, or 0.
    pub fn start(&self) -> usize {
        self.start
    }
}

impl<'i, T: Text + ?Sized> Iterator for Piece<'_, 'i, T> {
    type Item = Token<'i, T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'i, T>> {
        let ((start, end, tag), matched) = self.tokens.next()?;
        Some(Token { input: self.input, start, end, label: self.labels[tag], matched })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.tokens.size_hint()
    }
}

impl<T: Text + ?Sized> FusedIterator for Piece<'_, '_, T> {}

impl<T: ?Sized> fmt::Debug for Piece<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece").field("start", &self.start).finish_non_exhaustive()
    }
}
