//! Remembers enough positions of a text that the next one is cheap.

use super::count::{self, LOOK_BEHIND};
use super::line_column::Position;

/// The distance between marks.
const SAMPLE_INTERVAL: usize = 4096;
/// How far ahead of an answer to look for plain text.
const MAX_ASCII_RUN: usize = 256;

/// The text is passed to each call, and may have grown at its end since the last.
#[derive(Clone)]
pub(crate) struct Locator {
    /// The earliest offset that can be located.
    first: Anchor,
    /// The positions at each `STRIDE` after `first`, as far as anyone has asked.
    samples: Vec<Position>,
    last: Anchor,
    /// This many bytes from `last` on are one column each.
    ascii_run: usize,
}

#[derive(Clone, Copy)]
struct Anchor {
    offset: usize,
    position: Position,
}

impl Locator {
    pub fn new() -> Self {
        let start = Anchor { offset: 0, position: Position::START };
        Locator { first: start, samples: Vec::new(), last: start, ascii_run: 0 }
    }

    pub fn earliest(&self) -> usize {
        self.first.offset
    }

    /// `offset` lies between `earliest` and the end of `text`.
    #[inline]
    pub fn locate(&mut self, text: &[u8], offset: usize) -> Position {
        if offset.wrapping_sub(self.last.offset) > self.ascii_run {
            self.move_to(text, offset);
        }
        let ahead = offset - self.last.offset;
        self.last.position.advance(ahead, ahead)
    }

    /// Follows `text` when its first `dropped` bytes are about to go. `LOOK_BEHIND` more must stay.
    pub fn drop_text(&mut self, text: &[u8], dropped: usize) {
        let position = self.locate(text, dropped + LOOK_BEHIND);
        self.first = Anchor { offset: LOOK_BEHIND, position };
        (self.last, self.ascii_run) = (self.first, 0);
        self.samples.clear();
    }

    /// Moves `last` so that `offset` lies in the plain text after it.
    fn move_to(&mut self, text: &[u8], offset: usize) {
        // In a scan, the next token is mostly on the next line, or a few further.
        while let run_end = self.last.offset + self.ascii_run
            && (1..=MAX_ASCII_RUN).contains(&offset.wrapping_sub(run_end))
            && text[run_end] == b'\n'
        {
            self.set_last(text, run_end + 1, self.last.position.next_line());
        }
        let from = match offset.checked_sub(self.last.offset) {
            Some(ahead) if ahead <= self.ascii_run => return,
            Some(..=SAMPLE_INTERVAL) => Anchor {
                offset: self.last.offset + self.ascii_run,
                position: self.last.position.advance(self.ascii_run, self.ascii_run),
            },
            _ => self.sample_before(text, offset),
        };
        self.set_last(text, offset, from.position.after(text, from.offset..offset));
    }

    #[inline]
    fn set_last(&mut self, text: &[u8], offset: usize, position: Position) {
        let ahead = &text[offset..];
        self.last = Anchor { offset, position };
        self.ascii_run = count::ascii_run_length(&ahead[..ahead.len().min(MAX_ASCII_RUN)]);
    }

    fn sample_before(&mut self, text: &[u8], offset: usize) -> Anchor {
        let number = (offset - self.first.offset) / SAMPLE_INTERVAL;
        while self.samples.len() < number {
            let Anchor { offset, position } = self.sample(self.samples.len());
            self.samples.push(position.after(text, offset..offset + SAMPLE_INTERVAL));
        }
        self.sample(number)
    }

    fn sample(&self, number: usize) -> Anchor {
        let position =
            number.checked_sub(1).map_or(self.first.position, |index| self.samples[index]);
        Anchor { offset: self.first.offset + number * SAMPLE_INTERVAL, position }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_columns_pass_32_bits() {
        let max = u64::from(u32::MAX);
        let position = Position { line: max, column: max, utf16_column: max };
        let first = Anchor { offset: 0, position };
        let mut locator = Locator { first, samples: Vec::new(), last: first, ascii_run: 0 };
        let text = "🦀".repeat(2000) + "\nx";
        let far = locator.locate(text.as_bytes(), 8000);
        assert_eq!((far.column(), far.utf16_column()), (max + 2000, max + 4000));
        assert_eq!(locator.locate(text.as_bytes(), 8002).to_string(), "4294967296:2");
    }
}
