//! The types that can be scanned.

use lexlift_automata::utf8::is_continuation;
use std::{borrow::Cow, ops::Range, rc::Rc, sync::Arc};

/// The type of a token's text: `str` or `[u8]`.
pub trait Text: sealed::Text + Sync {}

impl Text for str {}
impl Text for [u8] {}

#[inline]
pub(crate) fn bytes_of<T: Text + ?Sized>(text: &T) -> &[u8] {
    text.bytes()
}

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Returns the length of the UTF-8 byte-order mark with which `text` starts, or 0.
pub(crate) fn mark_length(text: &[u8]) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// Returns the start of the UTF-8 character that holds `text[offset]`, at most three bytes back. In text
/// that is not UTF-8 it may be `offset` itself.
pub(crate) fn character_start(text: &[u8], offset: usize) -> usize {
    (offset.saturating_sub(3)..=offset).rfind(|&at| !is_continuation(text[at])).unwrap_or(offset)
}

mod sealed {
    pub trait Text {
        const IS_UTF8: bool;
        /// Returns the one of the two that has this type.
        fn choose<'t>(bytes: &'t [u8], text: &'t str) -> &'t Self;
        fn bytes(&self) -> &[u8];
        /// Returns the text in `span`. A character that `span` cuts belongs to the span that holds
        /// its first byte.
        fn slice(&self, span: std::ops::Range<usize>) -> &Self;
        /// Returns the first offset from `offset` on at which the text can be cut, or else its
        /// length.
        fn ceil_boundary(&self, offset: usize) -> usize;
    }
}

impl sealed::Text for str {
    const IS_UTF8: bool = true;

    #[inline]
    fn choose<'t>(_: &'t [u8], text: &'t str) -> &'t str {
        text
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn slice(&self, span: Range<usize>) -> &str {
        let whole_characters =
            || &self[self.ceil_char_boundary(span.start)..self.ceil_char_boundary(span.end)];
        self.get(span.clone()).unwrap_or_else(whole_characters)
    }

    fn ceil_boundary(&self, offset: usize) -> usize {
        self.ceil_char_boundary(offset)
    }
}

impl sealed::Text for [u8] {
    const IS_UTF8: bool = false;

    #[inline]
    fn choose<'t>(bytes: &'t [u8], _: &'t str) -> &'t [u8] {
        bytes
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn slice(&self, span: Range<usize>) -> &[u8] {
        &self[span]
    }

    fn ceil_boundary(&self, offset: usize) -> usize {
        offset.min(self.len())
    }
}

/// Anything that holds a `str` or a `[u8]`. The tokens borrow their text from it.
pub trait Input {
    /// `str` or `[u8]`.
    type Text: Text + ?Sized;

    /// Returns the whole text.
    fn as_text(&self) -> &Self::Text;
}

macro_rules! input {
    ($([$($generics:tt)*] $holder:ty => $text:ty, |$this:ident| $get:expr;)*) => {$(
        impl<$($generics)*> Input for $holder {
            type Text = $text;

            #[inline]
            fn as_text(&self) -> &$text {
                let $this = self;
                $get
            }
        }
    )*};
}

input! {
    [] str => str, |text| text;
    [] String => str, |text| text;
    [] [u8] => [u8], |bytes| bytes;
    [] Vec<u8> => [u8], |bytes| bytes;
    [const N: usize] [u8; N] => [u8], |bytes| bytes;
    [I: Input + ?Sized] &I => I::Text, |inner| I::as_text(inner);
    [I: Input + ?Sized] Box<I> => I::Text, |inner| I::as_text(inner);
    [I: Input + ?Sized] Rc<I> => I::Text, |inner| I::as_text(inner);
    [I: Input + ?Sized] Arc<I> => I::Text, |inner| I::as_text(inner);
    [I: Input + ToOwned + ?Sized] Cow<'_, I> => I::Text, |inner| I::as_text(inner);
}
