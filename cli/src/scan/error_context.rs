//! What is kept of an error token in order to show it.

use super::token::AnyToken;
use crate::diagnostic::Excerpt;
use lexlift::{Mode, Position};
use std::ops::Range;

/// The bytes from the start of an error on that its explanation may look at.
const MAX_LOOKAHEAD: usize = 64 << 10;

/// An error token with a bounded copy of the input around it.
pub struct ErrorContext {
    offset: u64,
    pub position: Position,
    pub mode: Mode,
    pub bytes: Vec<u8>,
    pub span: Range<usize>,
    /// Whether the window reaches as far as the input had been read.
    pub is_complete: bool,
    /// The first byte of the token that is not UTF-8, and its offset.
    pub bad_byte: Option<(u8, u64)>,
}

impl ErrorContext {
    pub fn new(
        before: &[u8],
        token: impl AnyToken,
        after: &[u8],
        position: Position,
        mode: Mode,
    ) -> Self {
        let (text, offset) = (token.bytes(), token.offsets().start);
        let mut bytes = before[before.len().saturating_sub(Excerpt::MAX_CONTEXT_BYTES)..].to_vec();
        let span = bytes.len()..bytes.len() + text.len().min(MAX_LOOKAHEAD);
        bytes.extend(text.iter().chain(after).take(MAX_LOOKAHEAD));
        let bad_byte = str::from_utf8(text).err().map(|error| error.valid_up_to());
        let bad_byte = bad_byte.map(|at| (text[at], offset + at as u64));
        let is_complete = text.len() + after.len() <= MAX_LOOKAHEAD;
        ErrorContext { offset, position, mode, bytes, span, is_complete, bad_byte }
    }

    /// Text in Latin letters has NUL for every second byte in UTF-16.
    pub fn utf16_variant(&self) -> Option<&'static str> {
        let aligned = &self.bytes[(self.span.start + (self.offset % 2) as usize) % 2..];
        let pairs = || aligned.as_chunks::<2>().0.iter().take(Excerpt::MAX_CONTEXT_BYTES);
        let mostly = |predicate: fn(&&[u8; 2]) -> bool| {
            pairs().filter(predicate).count() * 4 > 3 * pairs().len().max(2)
        };
        let little = mostly(|pair| matches!(pair, [1..=255, 0])).then_some("utf-16le");
        little.or_else(|| mostly(|pair| matches!(pair, [0, 1..=255])).then_some("utf-16be"))
    }
}
