//! A token whose text is in the buffer of a stream.

use super::Driver;
use crate::grammar::Label;
use crate::{Kind, Mode, Position};
use std::{fmt, ops::Range};

/// A token of a [`Stream`](crate::Stream) or a [`Reader`](crate::Reader). It lasts until the next
/// is asked for.
#[derive(Clone, Copy)]
pub struct StreamToken<'s> {
    pub(super) driver: &'s Driver,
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
        let origin = self.driver.buffer.origin();
        origin + self.start as u64..origin + self.end as u64
    }

    /// The text.
    #[inline]
    pub fn text(&self) -> &'s [u8] {
        &self.driver.buffer.text()[self.start..self.end]
    }

    /// The mode at the start of the token.
    pub fn mode(&self) -> Mode {
        self.driver.scanner.mode_at(self.start)
    }

    /// The line and column of the start. `None` without
    /// [`with_positions`](crate::Stream::with_positions).
    #[inline]
    pub fn position(&self) -> Option<Position> {
        self.driver.buffer.position(self.start)
    }

    /// As [`position`](Self::position), for the place just after the token.
    #[inline]
    pub fn end_position(&self) -> Option<Position> {
        self.driver.buffer.position(self.end)
    }

    /// The input just before the token, for a diagnostic: at least 256 bytes, or all there was.
    pub fn text_before(&self) -> &'s [u8] {
        &self.driver.buffer.text()[..self.start]
    }

    /// The input after the token that has arrived so far.
    pub fn text_after(&self) -> &'s [u8] {
        &self.driver.buffer.text()[self.end..]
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
