//! Counts the lines and characters in a span of text.
//!
//! What a byte adds to the column depends only on the three bytes before it. So a span may be split
//! anywhere, even inside a character, and the counts add up.

use super::line_column::Position;
use lexlift_automata::utf8::is_continuation;
use std::ops::Range;

/// The number of bytes before an offset that are needed to count on from it.
pub(crate) const LOOK_BEHIND: usize = 3;
/// Up to this many bytes, a scalar loop is faster than setting up vector code.
const MAX_SCALAR_LENGTH: usize = 16;
/// Sums over this many bytes fit in a `u8`, which lets the compiler use full vectors.
const BLOCK: usize = 96;

impl Position {
    /// Returns the position of `span.end`, given that of `span.start`.
    pub(super) fn after(mut self, text: &[u8], mut span: Range<usize>) -> Position {
        if span.len() <= MAX_SCALAR_LENGTH {
            return span.fold(self, |position, at| position.after_byte(text, at));
        }
        if let Some(last) = memchr::memrchr(b'\n', &text[span.clone()]) {
            let newlines = memchr::memchr_iter(b'\n', &text[span.start..][..=last]).count();
            self = Position { line: self.line + newlines as u64, ..Position::START };
            span.start += last + 1;
        }
        if text[span.clone()].is_ascii() {
            return self.advance(span.len(), span.len());
        }
        let blocks_start = span.start.max(LOOK_BEHIND).min(span.end);
        self = self.after(text, span.start..blocks_start);
        (blocks_start..span.end).step_by(BLOCK).fold(self, |position, at| {
            position.after_block(&text[at - LOOK_BEHIND..span.end.min(at + BLOCK)])
        })
    }

    /// Moves along the line by this many characters and UTF-16 units.
    #[inline]
    pub(super) fn advance(self, characters: usize, utf16_units: usize) -> Position {
        Position {
            line: self.line,
            column: self.column + characters as u64,
            utf16_column: self.utf16_column + utf16_units as u64,
        }
    }

    #[inline]
    pub(super) fn next_line(self) -> Position {
        Position { line: self.line + 1, ..Position::START }
    }

    #[inline]
    fn after_byte(self, text: &[u8], at: usize) -> Position {
        match text[at] {
            b'\n' => self.next_line(),
            byte if !is_continuation(byte) => self.advance(1, 1),
            byte => {
                let back = |distance| at.checked_sub(distance).map_or(0, |at| text[at]);
                let (characters, units) = width([back(3), back(2), back(1), byte]);
                self.advance(characters.into(), units.into())
            }
        }
    }

    /// Advances over `block`, which holds no newline after its first `LOOK_BEHIND` bytes. Those
    /// bytes are context, and are not counted.
    fn after_block(self, block: &[u8]) -> Position {
        let quads = block.iter().zip(&block[1..]).zip(&block[2..]).zip(&block[3..]);
        let widths = quads.map(|(((&a, &b), &c), &d)| width([a, b, c, d]));
        let (characters, units) = widths.fold((0, 0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
        self.advance(characters.into(), units.into())
    }
}

/// Returns the characters and UTF-16 units that the last of four bytes adds. A character counts at
/// its first byte, and a four-byte one adds its second UTF-16 unit at its last.
#[inline]
fn width([a, b, c, d]: [u8; 4]) -> (u8, u8) {
    let is_second = begins_character(c, d);
    let is_third = (b >= 0xE0) & begins_character(b, c) & is_continuation(d);
    let is_fourth = (a >= 0xF0) & begins_character(a, b) & is_continuation(c) & is_continuation(d);
    (u8::from(!(is_second | is_third | is_fourth)), u8::from(!(is_second | is_third)))
}

/// Returns whether these bytes can begin a multi-byte character: one that is not overlong, a
/// surrogate or above U+10FFFF.
#[inline]
fn begins_character(lead: u8, second: u8) -> bool {
    let out_of_range = (lead == 0xE0) & (second < 0xA0)
        | (lead == 0xED) & (second >= 0xA0)
        | (lead == 0xF0) & (second < 0x90)
        | (lead == 0xF4) & (second >= 0x90);
    (lead.wrapping_sub(0xC2) <= 0xF4 - 0xC2) & is_continuation(second) & !out_of_range
}

/// Counts the leading bytes of `text` that are ASCII other than newline. It reads whole 8-byte
/// words, so the count may fall short by up to seven.
#[inline]
pub(super) fn ascii_run_length(text: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, _) = text.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let stops = (word | (word ^ (ONES * u64::from(b'\n'))).wrapping_sub(ONES)) & (ONES << 7);
        if stops != 0 {
            return 8 * index + stops.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len()
}
