//! A position as a line and a column.

use std::fmt;

/// A line and a column, both from 1. It displays as `line:column`.
///
/// A line ends with `\n`, and so with `\r\n`. A column is one more than the characters before it on
/// its line; text that is not UTF-8 counts as [`String::from_utf8_lossy`] shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub(super) line: u64,
    pub(super) column: u64,
    pub(super) utf16_column: u64,
}

impl Position {
    pub(super) const START: Position = Position { line: 1, column: 1, utf16_column: 1 };

    /// Returns the line.
    #[inline]
    pub fn line(self) -> u64 {
        self.line
    }

    /// Returns the column in characters. A tab is one character.
    #[inline]
    pub fn column(self) -> u64 {
        self.column
    }

    /// Returns the column in UTF-16 code units. The Language Server Protocol counts these, but from
    /// 0.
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
