//! Lines and columns, computed only on demand.

mod count;
mod line_column;
mod line_index;
mod locator;

use crate::input::{Input, bytes_of};
pub(crate) use count::LOOK_BEHIND;
pub use line_column::Position;
pub(crate) use line_index::LineIndex;
pub(crate) use locator::Locator;
use std::fmt;

/// Turns byte offsets of one text into lines and columns.
///
/// It reads little beyond the greatest offset asked for. Offsets in rising order take linear time
/// in all; going back reads at most 4 KiB again, however long the line.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", r"\S+").skip("SPACE", r"\s+").build()?;
/// let text = "one\r\n🦀 two";
/// let last = lexer.tokens(text).last().unwrap();
/// let position = lexlift::Positions::new(text).at(last.span().start);
/// assert_eq!((position.line(), position.column(), position.utf16_column()), (2, 3, 4));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone)]
pub struct Positions<'i> {
    text: &'i [u8],
    locator: Locator,
}

impl<'i> Positions<'i> {
    /// Returns the positions of a `str` or a `[u8]`.
    pub fn new<I: Input + ?Sized>(input: &'i I) -> Self {
        Positions { text: bytes_of(input.as_text()), locator: Locator::new() }
    }

    /// Returns the position of the byte at `offset`, or of the end if that comes first.
    #[inline]
    pub fn at(&mut self, offset: usize) -> Position {
        self.locator.locate(self.text, offset.min(self.text.len()))
    }
}

impl fmt::Debug for Positions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Positions").field("length", &self.text.len()).finish_non_exhaustive()
    }
}
