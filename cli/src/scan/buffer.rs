//! The output buffer.
//!
//! A line of output consists of about a dozen short strings. Each is copied at a fixed size, which
//! takes an instruction or two, and the next string overwrites the excess.

use crate::escape::{self, Style};

/// Token text up to this length is checked for escapes and copied as one block.
pub const BLOCK: usize = 16;
/// An upper bound on the bytes that a line needs besides its `PaddedText`s and its token's text.
const SLACK: usize = 320;

/// Text that is written often, padded to whole blocks for fixed-size copies.
pub struct PaddedText {
    /// The blocks are wide enough that nearly every text needs only one.
    blocks: Vec<[u8; 2 * BLOCK]>,
    length: usize,
}

impl PaddedText {
    pub fn len(&self) -> usize {
        self.length
    }
}

impl From<String> for PaddedText {
    fn from(text: String) -> Self {
        let (length, mut bytes) = (text.len(), text.into_bytes());
        bytes.resize(length.next_multiple_of(2 * BLOCK), 0);
        PaddedText { blocks: bytes.as_chunks().0.to_vec(), length }
    }
}

#[derive(Default)]
pub struct OutputBuffer {
    /// The first `length` bytes are output, and the rest is free space.
    bytes: Vec<u8>,
    length: usize,
}

impl OutputBuffer {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Empties the buffer, and frees the excess memory that a very long token needed.
    pub fn clear(&mut self) {
        const MAX_KEPT: usize = 16 << 20;
        self.length = 0;
        self.bytes.truncate(MAX_KEPT);
        self.bytes.shrink_to(MAX_KEPT);
    }

    /// Appends what `write` writes. That may be `PaddedText`s of `padded_length` bytes in all, and
    /// up to [`SLACK`] bytes of numbers and blocks.
    #[inline(always)]
    pub fn write(&mut self, padded_length: usize, write: impl FnOnce(&mut SliceWriter<'_>)) {
        if self.bytes.len() < self.length + padded_length + SLACK {
            self.grow(padded_length + SLACK);
        }
        let mut writer =
            SliceWriter { slice: &mut self.bytes[self.length..][..padded_length + SLACK], at: 0 };
        write(&mut writer);
        self.length += writer.at;
    }

    #[cold]
    fn grow(&mut self, additional: usize) {
        self.bytes.resize(self.length + additional + (16 << 10), 0);
    }

    /// Appends `text` of any length, escaped.
    #[inline(never)]
    pub fn escaped(&mut self, text: &[u8], style: Style) {
        escape::write(text, style, |part| {
            self.write(part.len(), |writer| {
                writer.slice[..part.len()].copy_from_slice(part);
                writer.at = part.len();
            });
        });
    }
}

/// A cursor into a slice that is known to be large enough. Unlike the length of a `Vec`, its offset
/// stays in a register.
pub struct SliceWriter<'l> {
    slice: &'l mut [u8],
    at: usize,
}

impl SliceWriter<'_> {
    /// Returns the number of bytes written so far.
    #[inline(always)]
    pub fn written(&self) -> usize {
        self.at
    }

    /// Writes the first `length` of `bytes`.
    #[inline(always)]
    pub fn prefix<const N: usize>(&mut self, bytes: &[u8; N], length: usize) {
        self.slice[self.at..self.at + N].copy_from_slice(bytes);
        self.at += length;
    }

    #[inline(always)]
    pub fn fixed<const N: usize>(&mut self, bytes: &[u8; N]) {
        self.prefix(bytes, N);
    }

    #[inline(always)]
    pub fn padded(&mut self, text: &PaddedText) {
        let end = self.at + text.length;
        match text.blocks.as_slice() {
            [] => {}
            [block] => self.fixed(block),
            blocks => blocks.iter().for_each(|block| self.fixed(block)),
        }
        self.at = end;
    }
}
