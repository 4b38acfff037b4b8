//! Turns chunks of bytes into a `String`, so that closures get a `str` with no check for each token.

use crate::stream::should_shrink;
use lexlift_automata::utf8::{self, Decoded};

/// **Invariant:** `text` has the same bytes as the stream's buffer, which gets only what is appended
/// here. So both end with a whole character.
#[derive(Default)]
pub(super) struct Utf8Buffer {
    pub text: String,
    /// The start of a character that the last chunk has cut.
    pub partial: Vec<u8>,
    /// Whether what follows `text` is not UTF-8. Nothing is appended from then on.
    pub is_invalid: bool,
}

impl Utf8Buffer {
    /// Appends the characters that `chunk` completes, and returns them.
    pub fn append(&mut self, mut chunk: &[u8]) -> &str {
        let start = self.text.len();
        while !self.partial.is_empty()
            && !self.is_invalid
            && let Some(&byte) = chunk.split_off_first()
        {
            self.partial.push(byte);
            match utf8::first(&self.partial) {
                Decoded::Char(c) => {
                    self.text.push(c);
                    self.partial.clear();
                }
                Decoded::Incomplete => {}
                Decoded::Invalid => self.is_invalid = true,
            }
        }
        if !self.is_invalid {
            let valid = str::from_utf8(chunk).unwrap_or_else(|error| {
                let (valid, rest) = chunk.split_at(error.valid_up_to());
                match error.error_len() {
                    Some(_) => self.is_invalid = true,
                    None => self.partial.extend(rest),
                }
                str::from_utf8(valid).expect("the error comes after these bytes")
            });
            self.text.push_str(valid);
        }
        &self.text[start..]
    }

    /// Removes the first `dropped` bytes, and frees the memory that a long token has taken.
    pub fn drop_text(&mut self, dropped: usize) {
        self.text.drain(..dropped);
        if should_shrink(self.text.capacity(), self.text.len()) {
            self.text.shrink_to_fit();
        }
    }
}
