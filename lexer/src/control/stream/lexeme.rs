//! A value that an action returned on a stream.

use crate::input::Text;
use crate::position::Position;
use crate::stream::Stream;
use std::{fmt, ops::Range};

/// A value from an [`ActionStream`](crate::ActionStream) or an [`ActionReader`](crate::ActionReader),
/// with the text that it stands for. It borrows the stream, so it lasts until the next is asked for.
pub struct StreamLexeme<'s, V, T: ?Sized = str> {
    pub(super) value: V,
    pub(super) span: Range<u64>,
    pub(super) stream: &'s Stream,
    /// The stream's buffer.
    pub(super) input: &'s T,
}

impl<'s, V, T: Text + ?Sized> StreamLexeme<'s, V, T> {
    /// Returns the value.
    #[inline]
    pub fn value(&self) -> &V {
        &self.value
    }

    /// Takes the value.
    #[inline]
    pub fn into_value(self) -> V {
        self.value
    }

    /// Returns the byte offsets from the start of the stream.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// Returns the text, as [`Token::text`](crate::Token::text) gives it.
    #[inline]
    pub fn text(&self) -> &'s T {
        let in_buffer = |offset: u64| (offset - self.stream.origin()) as usize;
        self.input.slice(in_buffer(self.span.start)..in_buffer(self.span.end))
    }

    /// Returns the line and column of the start. `None` without
    /// [`with_positions`](crate::ActionStream::with_positions).
    pub fn position(&self) -> Option<Position> {
        self.stream.position(self.span.start)
    }

    /// Returns the line and column just after the text, as [`position`](Self::position) does for its
    /// start.
    pub fn end_position(&self) -> Option<Position> {
        self.stream.position(self.span.end)
    }
}

impl<V: fmt::Debug, T: ?Sized> fmt::Debug for StreamLexeme<'_, V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamLexeme")
            .field("value", &self.value)
            .field("span", &self.span)
            .finish()
    }
}
