//! The text at hand, with its offset in the whole input.

/// A stream drops text that it is done with. So an engine that keeps work between calls, as lanes do,
/// stores offsets in the whole input.
#[derive(Clone, Copy)]
pub(crate) struct InputView<'t> {
    pub text: &'t [u8],
    pub origin: u64,
}

impl InputView<'_> {
    /// Returns the offset in the whole input of `text[pos]`.
    #[inline]
    pub fn absolute(&self, pos: usize) -> u64 {
        self.origin + pos as u64
    }

    #[inline]
    pub fn end(&self) -> u64 {
        self.absolute(self.text.len())
    }
}
