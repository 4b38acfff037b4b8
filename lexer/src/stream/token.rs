//! A token whose text is in the buffer of a stream.

use super::Stream;
use crate::Kind;
use crate::grammar::Label;
use std::{fmt, ops::Range};

/// A token of a [`Stream`] or a [`Reader`](crate::Reader). It lasts until the next is asked for.
#[derive(Clone, Copy)]
pub struct StreamToken<'s> {
    pub(super) stream: &'s Stream,
    /// Offsets in the buffer.
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) label: Label,
}

impl<'s> StreamToken<'s> {
    /// The kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.label.kind
    }

    /// The byte offsets from the start of the stream.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        let origin = self.stream.scanner.origin();
        origin + self.start as u64..origin + self.end as u64
    }

    /// The text.
    #[inline]
    pub fn text(&self) -> &'s [u8] {
        &self.stream.buffer[self.start..self.end]
    }

    /// The index in [`Lexer::rules`](crate::Lexer::rules) of the rule that matched.
    #[inline]
    pub fn rule(&self) -> Option<usize> {
        self.label.rule()
    }

    /// Whether this is text that no rule matches.
    #[inline]
    pub fn is_error(&self) -> bool {
        self.rule().is_none()
    }
}

impl fmt::Debug for StreamToken<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = String::from_utf8_lossy(self.text());
        f.debug_struct("StreamToken")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("text", &text)
            .finish()
    }
}
