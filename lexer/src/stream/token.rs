//! A token whose text is in the buffer of a stream.

use super::driver::Driver;
use crate::captures::Captures;
use crate::position::Position;
use crate::scan::Scanner;
use crate::token::Token;
use lexlift_grammar::ids::{Kind, Mode};
use lexlift_grammar::tags::Label;
use lexlift_plan::MatchSpan;
use std::{fmt, ops::Range};

/// A token of a [`Stream`](crate::Stream) or a [`Reader`](crate::Reader). It borrows the stream, so
/// it lasts until the next token is asked for.
#[derive(Clone, Copy)]
pub struct StreamToken<'s> {
    driver: &'s Driver,
    scanner: &'s Scanner,
    origin: u64,
    /// Offsets in the buffer.
    start: usize,
    end: usize,
    label: Label,
    matched: MatchSpan,
}

/// The parts of a stream that are needed to turn an index in the batch into a token.
#[derive(Clone, Copy)]
pub(super) struct BatchView<'s> {
    pub driver: &'s Driver,
    pub scanner: &'s Scanner,
    pub labels: &'s [Label],
    pub origin: u64,
}

impl<'s> BatchView<'s> {
    #[inline]
    pub fn token(self, index: usize) -> StreamToken<'s> {
        let BatchView { driver, scanner, labels, origin } = self;
        let (start, end, tag) = scanner.batch.get(index);
        let matched = scanner.batch.matches()[index];
        StreamToken { driver, scanner, origin, start, end, label: labels[tag], matched }
    }
}

impl<'s> StreamToken<'s> {
    /// Returns the kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.label.kind
    }

    /// Returns the byte offsets from the start of the stream.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.origin + self.start as u64..self.origin + self.end as u64
    }

    /// Returns the text.
    #[inline]
    pub fn text(&self) -> &'s [u8] {
        &self.driver.buffer.text()[self.start..self.end]
    }

    /// Returns the named groups, as [`Lexer::captures`](crate::Lexer::captures) does.
    pub fn captures(&self) -> Captures<'s, 's, [u8], u64> {
        let StreamToken { driver, origin, start, end, label, matched, .. } = *self;
        let token = Token { input: driver.buffer.text(), start, end, label, matched };
        Captures::new(&driver.program.grammar, &token, (origin, driver.finished), |at| {
            origin + at as u64
        })
    }

    /// Returns the mode at the start of the token.
    pub fn mode(&self) -> Mode {
        self.scanner.mode_at(self.start)
    }

    /// Returns the line and column of the start. `None` without
    /// [`with_positions`](crate::Stream::with_positions).
    #[inline]
    pub fn position(&self) -> Option<Position> {
        self.driver.buffer.position(self.start)
    }

    /// Returns the line and column just after the token, as [`position`](Self::position) does for
    /// its start.
    #[inline]
    pub fn end_position(&self) -> Option<Position> {
        self.driver.buffer.position(self.end)
    }

    /// Returns the input just before the token, for a diagnostic: at least 256 bytes, or all there
    /// was.
    pub fn text_before(&self) -> &'s [u8] {
        &self.driver.buffer.text()[..self.start]
    }

    /// Returns the input after the token that has arrived so far.
    pub fn text_after(&self) -> &'s [u8] {
        &self.driver.buffer.text()[self.end..]
    }

    /// Returns the index in [`Lexer::rules`](crate::Lexer::rules) of the rule that matched.
    #[inline]
    pub fn rule(&self) -> Option<usize> {
        self.label.rule()
    }

    /// Returns whether this is text that no rule matches.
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
