//! Predicates on the text to one side of a position. Every assertion is built from these.

use crate::pattern::byte_class;
use crate::utf8::{self, Decoded};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, Repetition};

/// A predicate on the text just before or just after a position.
///
/// It is evaluated on the whole input, so it consumes nothing and can see past the ends of a match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub(crate) side: Side,
    /// The answer for each neighbouring byte, or `None` where one byte does not decide it.
    pub(crate) by_byte: Box<[Option<bool>; 256]>,
    /// Sorted character ranges, for a neighbour of several bytes.
    pub(crate) chars: Box<[(char, char)]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    /// The previous character is in a class. False at the start of the input.
    Behind,
    /// The next character is in a class. False at the end of the input.
    Ahead,
    /// `\n`, `\r\n` or the end of the input follows.
    LineEnd,
}

impl Condition {
    /// Returns the condition that the character on `side` is in `class`.
    pub(crate) fn neighbour_in(side: Side, class: &Class) -> Self {
        let mut by_byte = Box::new([Some(false); 256]);
        let mut chars = Vec::new();
        match class {
            Class::Bytes(bytes) => {
                for range in bytes.iter() {
                    by_byte[range.start().into()..=range.end().into()].fill(Some(true));
                }
            }
            Class::Unicode(unicode) => {
                for range in unicode.iter() {
                    for ascii in range.start()..=range.end().min('\x7F') {
                        by_byte[ascii as usize] = Some(true);
                    }
                    if !range.end().is_ascii() {
                        chars.push((range.start(), range.end()));
                    }
                }
            }
        }
        if !chars.is_empty() {
            by_byte[0x80..].fill(None);
        }
        Condition { side, by_byte, chars: chars.into() }
    }

    pub(crate) fn line_end() -> Self {
        let mut by_byte = Box::new([Some(false); 256]);
        by_byte[usize::from(b'\n')] = Some(true);
        by_byte[usize::from(b'\r')] = None;
        Condition { side: Side::LineEnd, by_byte, chars: Box::default() }
    }

    /// Returns a pattern that matches the whole text on the condition's side of a position exactly
    /// if the condition holds there.
    pub(crate) fn to_hir(&self) -> Hir {
        let bytes = (0..=255).filter(|&byte| self.given_byte(byte) == Some(true));
        let bytes = Hir::class(byte_class(&bytes.map(|byte| (byte, byte)).collect::<Vec<_>>()));
        let chars = self.chars.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high));
        let chars = Hir::class(Class::Unicode(ClassUnicode::new(chars)));
        let sub = Box::new(Hir::dot(Dot::AnyByte));
        let rest = Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub });
        match self.side {
            Side::Behind => Hir::concat(vec![rest, Hir::alternation(vec![bytes, chars])]),
            Side::Ahead => Hir::concat(vec![Hir::alternation(vec![bytes, chars]), rest]),
            Side::LineEnd => {
                let line_break = Hir::alternation(vec![bytes, Hir::literal(*b"\r\n")]);
                Hir::alternation(vec![Hir::empty(), Hir::concat(vec![line_break, rest])])
            }
        }
    }

    /// Returns whether the condition tests the text before the position, not after it.
    pub fn looks_behind(&self) -> bool {
        self.side == Side::Behind
    }

    /// Returns the answer when the neighbouring byte is `byte`, if that byte decides it.
    #[doc(hidden)]
    #[inline]
    pub fn given_byte(&self, byte: u8) -> Option<bool> {
        self.by_byte[usize::from(byte)]
    }

    /// Returns whether the condition holds at offset `at` of `text`. The result is `None` only if
    /// `text` is not `complete` and the answer depends on input that has not arrived.
    #[inline]
    pub fn holds(&self, text: &[u8], at: usize, complete: bool) -> Option<bool> {
        let (before, after) = text.split_at(at.min(text.len()));
        let neighbour = if self.looks_behind() { before.last() } else { after.first() };
        match neighbour {
            Some(&byte) => self
                .given_byte(byte)
                .or_else(|| self.holds_on_several_bytes(before, after, complete)),
            None => (complete || self.looks_behind()).then_some(self.side == Side::LineEnd),
        }
    }

    /// Evaluates the condition where one byte does not decide it: at a multi-byte character, or at
    /// a `\r` that may begin `\r\n`.
    fn holds_on_several_bytes(&self, before: &[u8], after: &[u8], complete: bool) -> Option<bool> {
        let if_truncated = complete.then_some(false);
        match self.side {
            Side::Behind => Some(utf8::last(before).is_some_and(|c| self.contains(c))),
            Side::Ahead => match utf8::first(after) {
                Decoded::Char(c) => Some(self.contains(c)),
                Decoded::Invalid => Some(false),
                Decoded::Incomplete => if_truncated,
            },
            Side::LineEnd => after.get(1).map(|&byte| byte == b'\n').or(if_truncated),
        }
    }

    fn contains(&self, c: char) -> bool {
        let first_not_below = self.chars.partition_point(|&(_, high)| high < c);
        self.chars.get(first_not_below).is_some_and(|&(low, _)| low <= c)
    }
}
