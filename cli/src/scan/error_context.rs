//! The input around an error token, for its diagnostic.

use super::token::AnyToken;
use crate::diagnostic::Excerpt;
use lexlift::{Mode, Position, StreamToken};
use std::ops::Range;

/// The most bytes, from the start of an error token, that its explanation may read.
const MAX_LOOKAHEAD: usize = 64 << 10;

/// An error token with the input around it.
pub struct ErrorContext<'t> {
    offset: u64,
    pub position: Position,
    pub mode: Mode,
    /// All the earlier input at hand, since look-behind may need it, and a bounded part of the rest.
    pub bytes: &'t [u8],
    /// The token's range in `bytes`.
    pub span: Range<usize>,
    /// Whether `bytes` extends to the end of the input read so far.
    pub is_complete: bool,
    /// The first byte of the token that is not UTF-8, and its offset.
    pub bad_byte: Option<(u8, u64)>,
}

/// Returns a copy of what the contexts of a batch's error tokens need, up to the `last` of them.
pub fn copy_input(last: StreamToken<'_>) -> Vec<u8> {
    let mut input = last.text_before().to_vec();
    // One byte more shows that the input goes on.
    input.extend(last.text().iter().chain(last.text_after()).take(MAX_LOOKAHEAD + 1));
    input
}

impl<'t> ErrorContext<'t> {
    /// Returns the context of `token`, which begins at `start` of `input`.
    pub fn new(
        input: &'t [u8],
        start: usize,
        token: impl AnyToken,
        position: Position,
        mode: Mode,
    ) -> Self {
        let (text, offset) = (token.bytes(), token.offsets().start);
        let bytes = &input[..input.len().min(start + MAX_LOOKAHEAD)];
        let span = start..start + text.len().min(MAX_LOOKAHEAD);
        let bad_byte = str::from_utf8(text).err().map(|error| error.valid_up_to());
        let bad_byte = bad_byte.map(|at| (text[at], offset + at as u64));
        let is_complete = bytes.len() == input.len();
        ErrorContext { offset, position, mode, bytes, span, is_complete, bad_byte }
    }

    /// Returns `utf-16le` or `utf-16be` if the input looks like UTF-16, in which every second byte
    /// of Latin text is NUL.
    pub fn utf16_variant(&self) -> Option<&'static str> {
        let before = self.span.start.min(Excerpt::MAX_CONTEXT_BYTES);
        let misalignment = (before + (self.offset % 2) as usize) % 2;
        let aligned = &self.bytes[self.span.start - before + misalignment..];
        let pairs = || aligned.as_chunks::<2>().0.iter().take(Excerpt::MAX_CONTEXT_BYTES);
        let mostly = |predicate: fn(&&[u8; 2]) -> bool| {
            pairs().filter(predicate).count() * 4 > 3 * pairs().len().max(2)
        };
        let little = mostly(|pair| matches!(pair, [1..=255, 0])).then_some("utf-16le");
        little.or_else(|| mostly(|pair| matches!(pair, [0, 1..=255])).then_some("utf-16be"))
    }
}
