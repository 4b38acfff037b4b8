//! A value that an action returned, with its span.

use crate::input::Text;
use std::{fmt, ops::Range};

/// A value that a closure of [`Actions`](crate::Actions) produced, with the text that it stands
/// for.
pub struct Lexeme<'i, V, T: ?Sized = str> {
    pub(super) value: V,
    pub(super) input: &'i T,
    pub(super) span: Range<usize>,
}

impl<'i, V, T: Text + ?Sized> Lexeme<'i, V, T> {
    /// Returns the value.
    #[inline]
    pub fn value(&self) -> &V {
        &self.value
    }

    /// Takes the value.
    #[inline]
    pub fn into_value(self) -> V {
        self.value
    }

    /// Returns the byte offsets in the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Returns the text, as [`Token::text`](crate::Token::text) gives it.
    #[inline]
    pub fn text(&self) -> &'i T {
        self.input.slice(self.span())
    }
}

impl<V: Clone, T: ?Sized> Clone for Lexeme<'_, V, T> {
    fn clone(&self) -> Self {
        Lexeme { value: self.value.clone(), input: self.input, span: self.span.clone() }
    }
}

impl<V: fmt::Debug, T: ?Sized> fmt::Debug for Lexeme<'_, V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexeme").field("value", &self.value).field("span", &self.span).finish()
    }
}
