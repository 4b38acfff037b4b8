//! Lines and columns, worked out only when they are asked for.

mod count;
mod locator;

use crate::input::{Input, bytes_of};
pub(crate) use locator::{LOOK_BEHIND, Locator};
use std::fmt;

/// A line and a column, both from 1. It displays as `line:column`.
///
/// A line ends with `\n`, and so with `\r\n`. A column is one more than the characters before it on
/// its line; text that is not UTF-8 counts as [`String::from_utf8_lossy`] shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    line: u64,
    column: u64,
    utf16_column: u64,
}

impl Position {
    const START: Position = Position { line: 1, column: 1, utf16_column: 1 };

    /// The line.
    #[inline]
    pub fn line(self) -> u64 {
        self.line
    }

    /// The column in characters. A tab is one character.
    #[inline]
    pub fn column(self) -> u64 {
        self.column
    }

    /// The column in UTF-16 code units. The Language Server Protocol counts these, but from 0.
    #[inline]
    pub fn utf16_column(self) -> u64 {
        self.utf16_column
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns byte offsets of one text into lines and columns.
///
/// It reads no further than it is asked. Offsets in rising order take linear time in all; going
/// back reads at most 4 KiB again, however long the line.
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
    /// The positions of a `str` or a `[u8]`.
    pub fn new<I: Input + ?Sized>(input: &'i I) -> Self {
        Positions { text: bytes_of(input.as_text()), locator: Locator::new() }
    }

    /// The position of the byte at `offset`, or of the end if that comes first.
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
