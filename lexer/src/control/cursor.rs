//! What running actions needs of a scan, whether that is of a slice or of a stream.
//!
//! Offsets are those of the text at hand, which for a stream is its buffer.

use super::lexeme::Lexeme;
use crate::input::Text;
use crate::tokens::Tokens;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use std::ops::Range;

/// The part that a closure reaches. As a trait object, it keeps the type of the scan out of
/// [`Match`](crate::Match).
pub(super) trait Control {
    fn current(&self) -> Mode;
    fn change(&mut self, change: ModeChange<Mode>);
    /// Returns whether the input ends with the text at hand.
    fn is_complete(&self) -> bool;
    /// Returns the end of the text that a closure sees when it looks ahead from `from`.
    fn look_ahead(&self, from: usize) -> usize;
    /// Notes that a closure takes the text up to `end`, which may lie past the text at hand.
    fn note_extend(&self, end: usize);
}

/// A scan that stands after the last token taken.
pub(super) trait Cursor<'i, T: ?Sized + 'i>: Control {
    /// A value with its place, in a form that can wait in a queue.
    type Lexeme<V>;

    fn lexeme<V>(&self, value: V, input: &'i T, span: Range<usize>) -> Self::Lexeme<V>;
    fn input(&self) -> &'i T;
    /// Returns the offset of the text at hand in the whole input.
    fn origin(&self) -> u64;
    fn offset(&self) -> usize;
    /// Returns the number of saved modes.
    fn depth(&self) -> usize;
    fn has_failed(&self) -> bool;
    /// Goes on from `offset`, or from the end of the text if that comes first.
    fn seek(&mut self, offset: usize);
}

impl<T: Text + ?Sized> Control for Tokens<'_, '_, T> {
    fn current(&self) -> Mode {
        self.mode()
    }

    fn change(&mut self, change: ModeChange<Mode>) {
        match change {
            ModeChange::Begin(mode) => self.set_mode(mode),
            ModeChange::Push(mode) => self.push_mode(mode),
            ModeChange::Pop => self.pop_mode(),
        }
    }

    fn is_complete(&self) -> bool {
        true
    }

    fn look_ahead(&self, _: usize) -> usize {
        self.input.bytes().len()
    }

    fn note_extend(&self, _: usize) {}
}

impl<'i, T: Text + ?Sized + 'i> Cursor<'i, T> for Tokens<'_, 'i, T> {
    type Lexeme<V> = Lexeme<'i, V, T>;

    #[inline(always)]
    fn lexeme<V>(&self, value: V, input: &'i T, span: Range<usize>) -> Lexeme<'i, V, T> {
        Lexeme { value, input, span }
    }

    fn input(&self) -> &'i T {
        self.input
    }

    #[inline(always)]
    fn origin(&self) -> u64 {
        0
    }

    fn offset(&self) -> usize {
        Tokens::offset(self)
    }

    fn depth(&self) -> usize {
        self.scanner.depth_after(self.taken)
    }

    fn has_failed(&self) -> bool {
        self.error().is_some()
    }

    fn seek(&mut self, offset: usize) {
        Tokens::seek(self, offset);
    }
}
