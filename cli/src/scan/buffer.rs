//! A buffer of output. A line is a dozen tiny pieces, so each is copied at a fixed size, which takes
//! an instruction or two, and the next piece overwrites the excess.

use crate::escape::{self, Style};

pub const BLOCK: usize = 16;
/// More than a line takes besides its phrases and its text.
const SLACK: usize = 320;

/// Text that is prepared once and written often.
pub struct PaddedText {
    /// Wide enough that nearly every phrase is one.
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
    /// After the first `length`, room to write in.
    bytes: Vec<u8>,
    length: usize,
}

impl OutputBuffer {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Also gives back the memory of a long token.
    pub fn clear(&mut self) {
        const MAX_KEPT: usize = 16 << 20;
        self.length = 0;
        self.bytes.truncate(MAX_KEPT);
        self.bytes.shrink_to(MAX_KEPT);
    }

    /// Adds phrases of this length in all, with a few numbers and blocks.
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

    /// Adds text of any length.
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

/// Writes into room that is known to suffice. Unlike a vector's length, its place stays in a register.
pub struct SliceWriter<'l> {
    slice: &'l mut [u8],
    at: usize,
}

impl SliceWriter<'_> {
    /// The bytes written so far.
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
