//! Predicates on the text to one side of a position. Every assertion is built from these.

use crate::pattern::{byte_class, tree::Tree};
use crate::utf8::{self, Decoded};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, Repetition};
use std::sync::Arc;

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
    /// The answer where there is no neighbour, or `None` if that does not decide it.
    pub(crate) at_edge: Option<bool>,
    /// The pattern of a look-around of more than one character. Where the neighbour does not decide it,
    /// an [`Evaluator`](crate::runtime::Evaluator) must.
    pub(crate) pattern: Option<Arc<Tree>>,
    pub(crate) affects_captures: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    /// The previous character is in a class, or a pattern matches up to here.
    Behind,
    /// The next character is in a class, or a pattern matches from here.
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
        Condition { chars: chars.into(), ..Condition::new(side, by_byte, Some(false)) }
    }

    pub(crate) fn line_end() -> Self {
        let mut by_byte = Box::new([Some(false); 256]);
        by_byte[usize::from(b'\n')] = Some(true);
        by_byte[usize::from(b'\r')] = None;
        Condition::new(Side::LineEnd, by_byte, Some(true))
    }

    /// Returns the condition that `pattern` matches on `side`, with the answers that a neighbour gives.
    pub(crate) fn look_around(
        side: Side,
        pattern: Arc<Tree>,
        by_byte: Box<[Option<bool>; 256]>,
        at_edge: Option<bool>,
    ) -> Self {
        Condition { pattern: Some(pattern), ..Condition::new(side, by_byte, at_edge) }
    }

    /// Returns a condition that no neighbour decides, so that every engine gives up on it.
    pub(crate) fn undecided() -> Self {
        let pattern = Arc::new(Tree::plain(Hir::fail()));
        Condition::look_around(Side::Ahead, pattern, Box::new([None; 256]), None)
    }

    fn new(side: Side, by_byte: Box<[Option<bool>; 256]>, at_edge: Option<bool>) -> Self {
        let chars = Box::default();
        Condition { side, by_byte, chars, at_edge, pattern: None, affects_captures: false }
    }

    /// Returns a pattern that matches the whole text on the condition's side of a position exactly
    /// if the condition holds there.
    pub(crate) fn to_tree(&self) -> Tree {
        let bytes = (0..=255).filter(|&byte| self.given_byte(byte) == Some(true));
        let bytes = Hir::class(byte_class(&bytes.map(|byte| (byte, byte)).collect::<Vec<_>>()));
        let chars = self.chars.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high));
        let chars = Hir::class(Class::Unicode(ClassUnicode::new(chars)));
        let sub = Box::new(Hir::dot(Dot::AnyByte));
        let rest = Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub });
        let near = match &self.pattern {
            Some(pattern) => pattern.hir.clone(),
            None if self.side == Side::LineEnd => {
                Hir::alternation(vec![bytes, Hir::literal(*b"\r\n")])
            }
            None => Hir::alternation(vec![bytes, chars]),
        };
        let whole = match self.side {
            Side::Behind => Hir::concat(vec![rest, near]),
            Side::Ahead => Hir::concat(vec![near, rest]),
            Side::LineEnd => Hir::alternation(vec![Hir::empty(), Hir::concat(vec![near, rest])]),
        };
        match &self.pattern {
            Some(pattern) => pattern.with_hir(whole),
            None => Tree::plain(whole),
        }
    }

    /// Returns whether this is a look-around of more than one character.
    #[doc(hidden)]
    pub fn has_pattern(&self) -> bool {
        self.pattern.is_some()
    }

    /// Returns whether a rule with captures tests this. It must then be decided before a token is given
    /// out, even if both answers lead to the same token.
    #[doc(hidden)]
    pub fn affects_captures(&self) -> bool {
        self.affects_captures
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

    /// Returns whether the condition holds at offset `at` of `text`. The result is `None` if
    /// `text` is not `complete` and the answer depends on input that has not arrived. It is also `None`
    /// for a look-around of several characters that the nearest byte does not decide;
    /// [`Dfa::settle`](crate::Dfa::settle) evaluates those.
    #[inline]
    pub fn holds(&self, text: &[u8], at: usize, complete: bool) -> Option<bool> {
        let (before, after) = text.split_at(at.min(text.len()));
        let neighbour = if self.looks_behind() { before.last() } else { after.first() };
        match neighbour {
            Some(&byte) => self
                .given_byte(byte)
                .or_else(|| self.holds_on_several_bytes(before, after, complete)),
            None => self.at_edge.filter(|_| complete || self.looks_behind()),
        }
    }

    /// Evaluates the condition where one byte does not decide it: at a multi-byte character, or at
    /// a `\r` that may begin `\r\n`.
    fn holds_on_several_bytes(&self, before: &[u8], after: &[u8], complete: bool) -> Option<bool> {
        let if_truncated = complete.then_some(false);
        match self.side {
            _ if self.has_pattern() => None,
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
