//! Remembers enough positions of a text that the next one is cheap.

use super::count::{self, LOOK_BEHIND};
use super::line_column::Position;

/// The distance between marks.
const STRIDE: usize = 4096;
/// How far ahead of an answer to look for plain text.
const LOOK_AHEAD: usize = 256;

/// The text is passed to each call, and may have grown at its end since the last.
#[derive(Clone)]
pub(crate) struct Locator {
    /// The earliest offset that can be located.
    first: Known,
    /// The positions at each `STRIDE` after `first`, as far as anyone has asked.
    marks: Vec<Position>,
    last: Known,
    /// This many bytes from `last` on are one column each.
    plain: usize,
}

#[derive(Clone, Copy)]
struct Known {
    offset: usize,
    position: Position,
}

impl Locator {
    pub fn new() -> Self {
        let start = Known { offset: 0, position: Position::START };
        Locator { first: start, marks: Vec::new(), last: start, plain: 0 }
    }

    pub fn earliest(&self) -> usize {
        self.first.offset
    }

    /// `offset` lies between `earliest` and the end of `text`.
    #[inline]
    pub fn locate(&mut self, text: &[u8], offset: usize) -> Position {
        if offset.wrapping_sub(self.last.offset) > self.plain {
            self.move_to(text, offset);
        }
        let ahead = offset - self.last.offset;
        self.last.position.right(ahead, ahead)
    }

    /// Follows `text` when its first `dropped` bytes are about to go. `LOOK_BEHIND` more must stay.
    pub fn drop_text(&mut self, text: &[u8], dropped: usize) {
        let position = self.locate(text, dropped + LOOK_BEHIND);
        self.first = Known { offset: LOOK_BEHIND, position };
        (self.last, self.plain) = (self.first, 0);
        self.marks.clear();
    }

    /// Moves `last` so that `offset` lies in the plain text after it.
    fn move_to(&mut self, text: &[u8], offset: usize) {
        // In a scan, the next token is mostly on the next line, or a few further.
        while let plain_end = self.last.offset + self.plain
            && (1..=LOOK_AHEAD).contains(&offset.wrapping_sub(plain_end))
            && text[plain_end] == b'\n'
        {
            self.settle(text, plain_end + 1, self.last.position.next_line());
        }
        let from = match offset.checked_sub(self.last.offset) {
            Some(ahead) if ahead <= self.plain => return,
            Some(..=STRIDE) => Known {
                offset: self.last.offset + self.plain,
                position: self.last.position.right(self.plain, self.plain),
            },
            _ => self.mark_before(text, offset),
        };
        self.settle(text, offset, from.position.after(text, from.offset..offset));
    }

    #[inline]
    fn settle(&mut self, text: &[u8], offset: usize, position: Position) {
        let ahead = &text[offset..];
        self.last = Known { offset, position };
        self.plain = count::plain_prefix(&ahead[..ahead.len().min(LOOK_AHEAD)]);
    }

    fn mark_before(&mut self, text: &[u8], offset: usize) -> Known {
        let number = (offset - self.first.offset) / STRIDE;
        while self.marks.len() < number {
            let Known { offset, position } = self.mark(self.marks.len());
            self.marks.push(position.after(text, offset..offset + STRIDE));
        }
        self.mark(number)
    }

    fn mark(&self, number: usize) -> Known {
        let position = number.checked_sub(1).map_or(self.first.position, |index| self.marks[index]);
        Known { offset: self.first.offset + number * STRIDE, position }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_columns_pass_32_bits() {
        let most = u64::from(u32::MAX);
        let position = Position { line: most, column: most, utf16_column: most };
        let first = Known { offset: 0, position };
        let mut locator = Locator { first, marks: Vec::new(), last: first, plain: 0 };
        let text = "🦀".repeat(2000) + "\nx";
        let far = locator.locate(text.as_bytes(), 8000);
        assert_eq!((far.column(), far.utf16_column()), (most + 2000, most + 4000));
        assert_eq!(locator.locate(text.as_bytes(), 8002).to_string(), "4294967296:2");
    }
}
