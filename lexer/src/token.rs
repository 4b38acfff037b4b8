//! A token of input that is all in memory.

use crate::input::Text;
use lexlift_grammar::ids::Kind;
use lexlift_grammar::tags::Label;
use lexlift_plan::MatchSpan;
use std::{fmt, ops::Range};

/// A token of a `str`, or of a `[u8]`.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").build()?;
/// let tokens: Vec<_> = lexer.tokens("ab?!").collect();
/// assert_eq!((tokens[0].text(), tokens[0].rule()), ("ab", Some(0)));
/// assert_eq!((tokens[1].span(), tokens[1].is_error()), (2..4, true));
/// # Ok::<(), lexlift::Error>(())
/// ```
pub struct Token<'i, T: ?Sized = str> {
    pub(crate) input: &'i T,
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) label: Label,
    /// It has a meaning only if the rule's effects record it.
    pub(crate) matched: MatchSpan,
}

impl<'i, T: Text + ?Sized> Token<'i, T> {
    /// Returns the kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.label.kind
    }

    /// Returns the byte offsets in the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns the text.
    ///
    /// Rules on bytes can cut a character of a `str` in two. It then goes whole to the token that
    /// holds its first byte.
    #[inline]
    pub fn text(&self) -> &'i T {
        self.input.slice(self.span())
    }

    /// Returns the index in [`Lexer::rules`](crate::Lexer::rules) of the rule that matched.
    #[inline]
    pub fn rule(&self) -> Option<usize> {
        self.label.rule()
    }

    /// Returns whether this is text that no rule matches.
    #[inline]
    pub fn is_error(&self) -> bool {
        self.rule().is_none()
    }
}

impl<T: ?Sized> Clone for Token<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Token<'_, T> {}

/// Tokens are equal if their kinds, spans and texts are.
impl<T: Text + ?Sized> PartialEq for Token<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        (self.kind(), self.span(), self.text().bytes())
            == (other.kind(), other.span(), other.text().bytes())
    }
}

impl<T: Text + ?Sized> Eq for Token<'_, T> {}

impl<T: Text + ?Sized> fmt::Debug for Token<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = String::from_utf8_lossy(self.text().bytes());
        f.debug_struct("Token")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("text", &text)
            .finish()
    }
}
