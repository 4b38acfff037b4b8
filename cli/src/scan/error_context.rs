//! The input around an error token, copied for its diagnostic.

use super::token::AnyToken;
use crate::diagnostic::Excerpt;
use lexlift::{Mode, Position};
use std::ops::Range;

/// The most bytes, from the start of an error token, that its explanation may read.
const MAX_LOOKAHEAD: usize = 64 << 10;

/// An error token with a bounded copy of the input around it.
pub struct ErrorContext {
    offset: u64,
    pub position: Position,
    pub mode: Mode,
    pub bytes: Vec<u8>,
    /// The token's range in `bytes`.
    pub span: Range<usize>,
    /// Whether `bytes` extends to the end of the input read so far.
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

    /// Returns `utf-16le` or `utf-16be` if the input looks like UTF-16, in which every second byte
    /// of Latin text is NUL.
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
