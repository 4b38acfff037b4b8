//! The part of the input that a search can see.

/// The text at hand. Positions are offsets in `text`; what outlasts a call is kept by its offset in the
/// whole input, since a stream drops text that it is done with.
#[derive(Clone, Copy)]
pub struct Haystack<'t> {
    pub text: &'t [u8],
    /// Whether the input ends with `text`.
    pub complete: bool,
    /// The offset of `text` in the whole input.
    pub origin: u64,
    /// Nothing before this can be seen. It is past a byte-order mark that is skipped, and else 0.
    pub floor: usize,
    /// What is remembered of the text before this may be forgotten.
    pub needed_from: usize,
}

impl<'t> Haystack<'t> {
    #[inline]
    pub fn whole(text: &'t [u8]) -> Self {
        Haystack { text, complete: true, origin: 0, floor: 0, needed_from: 0 }
    }

    #[inline]
    pub fn absolute(&self, at: usize) -> u64 {
        self.origin + at as u64
    }

    /// Returns the position of an offset in the whole input, which must not lie before the text.
    #[inline]
    pub fn relative(&self, offset: u64) -> usize {
        (offset - self.origin) as usize
    }
}
