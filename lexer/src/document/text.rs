//! The text of a document, in one piece, with room at both ends.
//!
//! Tokens and the scanner need the text contiguous, so an edit must move one side of it. On a large text
//! that is most of the edit's time. Moving the shorter side halves it.
#![allow(unsafe_code)]

use std::ops::Range;

/// Each time an end runs out of room, it gets this fraction of the text's length.
const ROOM_DIVISOR: usize = 32;
const MIN_ROOM: usize = 64;

/// **Invariant:** `bytes[front..]` is UTF-8.
#[derive(Clone)]
pub(super) struct EditedText {
    bytes: Vec<u8>,
    front: usize,
}

impl EditedText {
    pub fn new(text: String) -> Self {
        EditedText { bytes: text.into_bytes(), front: 0 }
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: these bytes came from a `String`. Only `replace` changes them, by putting a `str` between
        // two character boundaries, and nothing that it does can panic while the text is half moved.
        unsafe { str::from_utf8_unchecked(&self.bytes[self.front..]) }
    }

    /// Works as [`String::replace_range`], and panics where that does.
    #[track_caller]
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        let length = self.as_str().len();
        let removed = self.as_str()[range.clone()].len();
        let growth = new.len().saturating_sub(removed);
        let room = growth + room_for(length);
        if removed != new.len() && range.start < length - range.end {
            if self.front < growth {
                self.set_front(room);
            }
            let front = self.front + removed - new.len();
            self.bytes.copy_within(self.front..self.front + range.start, front);
            self.front = front;
        } else if removed != new.len() {
            if self.bytes.capacity() - self.bytes.len() < growth {
                self.bytes.reserve_exact(room);
            }
            let tail = self.front + range.end..self.bytes.len();
            let end = tail.end - removed + new.len();
            self.bytes.resize(end.max(tail.end), 0);
            self.bytes.copy_within(tail.clone(), end - tail.len());
            self.bytes.truncate(end);
        }
        self.bytes[self.front + range.start..][..new.len()].copy_from_slice(new.as_bytes());
        // Each end may have its room. What deletions have freed beyond a third such room is given back.
        let length = self.as_str().len();
        if self.bytes.capacity() - length > 3 * room_for(length) {
            self.set_front(0);
            self.bytes.shrink_to_fit();
        }
    }

    /// Moves the text so that it has `front` bytes of room before it.
    fn set_front(&mut self, front: usize) {
        let text = self.front..self.bytes.len();
        let end = front + text.len();
        self.bytes.reserve_exact(end.saturating_sub(text.end));
        self.bytes.resize(end.max(text.end), 0);
        self.bytes.copy_within(text, front);
        self.bytes.truncate(end);
        self.front = front;
    }
}

fn room_for(length: usize) -> usize {
    (length / ROOM_DIVISOR).max(MIN_ROOM)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_give_what_they_give_on_a_string() {
        let long = "ö".repeat(300);
        for start in ["", "aé🦀bc", &long] {
            let (mut edited, mut string) = (EditedText::new(start.to_owned()), start.to_owned());
            for step in 0..2000usize {
                let from = string.floor_char_boundary(step * 7919 % (string.len() + 1));
                let to = string.ceil_char_boundary(from + [0, 1, 5, 0, 2, 900, 0][step % 7]);
                let new = ["", "x", "é🦀", &long, "ab"][step % 5];
                edited.replace(from..to, new);
                string.replace_range(from..to, new);
                assert_eq!(edited.as_str().as_bytes(), string.as_bytes());
            }
        }
    }

    #[test]
    fn memory_follows_a_text_that_shrinks() {
        let mut text = EditedText::new("a".repeat(100_000));
        text.replace(0..99_990, "");
        text.replace(5..5, "b");
        assert_eq!(text.as_str(), "aaaaabaaaaa");
        assert!(text.bytes.capacity() < 200);
    }

    #[test]
    fn a_window_over_a_log_keeps_at_most_a_tenth_free() {
        let mut text = EditedText::new("a".repeat(100_000));
        for _ in 0..2000 {
            text.replace(100_000..100_000, &"b".repeat(100));
            text.replace(0..100, "");
            assert!(text.bytes.capacity() <= 110_000);
        }
    }
}
