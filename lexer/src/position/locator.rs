//! Caches positions in a text, so that the next lookup is cheap.
//!
//! A lookup just ahead of the last one counts on from there. Any other counts on from the nearest
//! sample before it.

use super::count::{self, LOOK_BEHIND};
use super::line_column::Position;

/// The distance between samples, in bytes.
const SAMPLE_INTERVAL: usize = 4096;
/// The most bytes that are searched for `ascii_run` after a lookup.
const MAX_ASCII_RUN: usize = 256;

/// Maps offsets to positions. The text is passed to each call, and may have grown at its end since
/// the last.
#[derive(Clone)]
pub(crate) struct Locator {
    /// The earliest offset that can be located.
    first: Anchor,
    /// `samples[i]` is the position `(i + 1) * SAMPLE_INTERVAL` bytes after `first`. They are
    /// computed on demand.
    samples: Vec<Position>,
    /// The offset that was last counted to.
    last: Anchor,
    /// This many bytes from `last` on are ASCII other than newline, so each is one column.
    ascii_run: usize,
}

/// An offset whose position is known.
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

    /// Returns the position of `offset`, which must lie between `earliest` and the end of `text`.
    #[inline]
    pub fn locate(&mut self, text: &[u8], offset: usize) -> Position {
        if offset.wrapping_sub(self.last.offset) > self.ascii_run {
            self.move_to(text, offset);
        }
        let ahead = offset - self.last.offset;
        self.last.position.advance(ahead, ahead)
    }

    /// Rebases the offsets before the caller removes the first `dropped` bytes of `text`. At least
    /// `LOOK_BEHIND` bytes must remain.
    pub fn drop_text(&mut self, text: &[u8], dropped: usize) {
        let position = self.locate(text, dropped + LOOK_BEHIND);
        self.first = Anchor { offset: LOOK_BEHIND, position };
        (self.last, self.ascii_run) = (self.first, 0);
        self.samples.clear();
    }

    /// Moves `last` so that `offset` lies in the ASCII run after it.
    fn move_to(&mut self, text: &[u8], offset: usize) {
        // In a scan, the next token is usually on the next line, or a few lines further.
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
