//! A buffer of output. A line is a dozen tiny pieces, so each is copied at a fixed size, which takes
//! an instruction or two, and the next piece overwrites the excess.

use crate::escape::{self, Style};

pub const BLOCK: usize = 16;
/// More than a line takes besides its phrases and its text.
const ROOM: usize = 320;

/// Text that is prepared once and written often.
pub struct Phrase {
    /// Wide enough that nearly every phrase is one.
    blocks: Vec<[u8; 2 * BLOCK]>,
    length: usize,
}

impl Phrase {
    pub fn len(&self) -> usize {
        self.length
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        let (length, mut bytes) = (text.len(), text.into_bytes());
        bytes.resize(length.next_multiple_of(2 * BLOCK), 0);
        Phrase { blocks: bytes.as_chunks().0.to_vec(), length }
    }
}

#[derive(Default)]
pub struct Lines {
    /// After the first `length`, room to write in.
    bytes: Vec<u8>,
    length: usize,
}

impl Lines {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Also gives back the memory of a long token.
    pub fn clear(&mut self) {
        const KEPT: usize = 16 << 20;
        self.length = 0;
        self.bytes.truncate(KEPT);
        self.bytes.shrink_to(KEPT);
    }

    /// Adds phrases of this length in all, with a few numbers and blocks.
    #[inline(always)]
    pub fn write(&mut self, phrases: usize, write: impl FnOnce(&mut Pen<'_>)) {
        if self.bytes.len() < self.length + phrases + ROOM {
            self.grow(phrases + ROOM);
        }
        let mut pen = Pen { room: &mut self.bytes[self.length..][..phrases + ROOM], at: 0 };
        write(&mut pen);
        self.length += pen.at;
    }

    #[cold]
    fn grow(&mut self, room: usize) {
        self.bytes.resize(self.length + room + (16 << 10), 0);
    }

    /// Adds text of any length.
    #[inline(never)]
    pub fn escaped(&mut self, text: &[u8], style: Style) {
        escape::write(text, style, |piece| {
            self.write(piece.len(), |pen| {
                pen.room[..piece.len()].copy_from_slice(piece);
                pen.at = piece.len();
            });
        });
    }
}

/// Writes into room that is known to suffice. Unlike a vector's length, its place stays in a register.
pub struct Pen<'l> {
    room: &'l mut [u8],
    at: usize,
}

impl Pen<'_> {
    /// The bytes written so far.
    #[inline(always)]
    pub fn written(&self) -> usize {
        self.at
    }

    /// Writes the first `length` of `bytes`.
    #[inline(always)]
    pub fn prefix<const N: usize>(&mut self, bytes: &[u8; N], length: usize) {
        self.room[self.at..self.at + N].copy_from_slice(bytes);
        self.at += length;
    }

    #[inline(always)]
    pub fn fixed<const N: usize>(&mut self, bytes: &[u8; N]) {
        self.prefix(bytes, N);
    }

    #[inline(always)]
    pub fn phrase(&mut self, phrase: &Phrase) {
        let end = self.at + phrase.length;
        match phrase.blocks.as_slice() {
            [] => {}
            [block] => self.fixed(block),
            blocks => blocks.iter().for_each(|block| self.fixed(block)),
        }
        self.at = end;
    }
}
