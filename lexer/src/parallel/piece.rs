//! The tokens of one piece, as the caller's closure sees them.

use super::cursor::Cursor;
use super::job::Job;
use crate::grammar::Label;
use crate::{Text, Token};
use std::{fmt, iter::FusedIterator, ops::Range};

/// An iterator over one or more neighbouring tokens of a [`Parallel`](super::Parallel) scan.
///
/// Spans are offsets in the whole input. Where one piece ends and the next begins may differ from
/// run to run. Tokens that are not taken are passed over.
#[must_use]
pub struct Piece<'p, 'i, T: ?Sized = str> {
    // Only the cursor is ever lent out, so a loop keeps these fields in registers.
    cursor: &'p mut Cursor<'i>,
    labels: &'p [Label],
    input: &'i T,
    start: usize,
    ready: Range<usize>,
}

impl<'p, 'i, T: Text + ?Sized> Piece<'p, 'i, T> {
    /// The tokens before the cursor's stop, if there are any.
    pub(super) fn new(cursor: &'p mut Cursor<'i>, job: &'p Job<'_, 'i, T>) -> Option<Self> {
        let (start, ready) = (cursor.offset(), cursor.advance());
        let labels = &job.program.grammar.tags.labels;
        (!ready.is_empty()).then_some(Piece { cursor, labels, input: job.input, start, ready })
    }

    /// The offset at which the last token of the previous piece ends, or 0.
    pub fn start(&self) -> usize {
        self.start
    }
}

impl<'i, T: Text + ?Sized> Iterator for Piece<'_, 'i, T> {
    type Item = Token<'i, T>;

    #[inline]
    fn next(&mut self) -> Option<Token<'i, T>> {
        if self.ready.is_empty() {
            self.ready = self.cursor.advance();
        }
        let (start, end, tag) = self.cursor.token(self.ready.next()?);
        Some(Token { input: self.input, start, end, label: self.labels[tag] })
    }
}

impl<T: Text + ?Sized> FusedIterator for Piece<'_, '_, T> {}

impl<T: ?Sized> fmt::Debug for Piece<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece").field("start", &self.start).finish_non_exhaustive()
    }
}
