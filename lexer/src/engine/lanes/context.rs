//! The arguments that all parts of lanes share during one call.

use super::table::LanesTable;
use lexlift_grammar::tags::Tags;

/// The text that lanes may read, with its offset in the whole input. A stream drops text that it is
/// done with, so what outlives a call is kept as an offset in the whole input.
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

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub table: &'a LanesTable,
    pub tags: &'a Tags,
    pub input: InputView<'a>,
}
