//! A stream as the closures of one token see it.

use crate::control::cursor::{Control, Cursor};
use crate::input::Text;
use crate::stream::Steering;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use std::{cell::Cell, ops::Range};

pub(super) struct StreamCursor<'s, T: ?Sized> {
    pub input: &'s T,
    pub steering: Steering<'s>,
    /// Gets the change that undoes each change of the modes.
    pub undo: &'s mut Vec<ModeChange<Mode>>,
    /// The end of the look-ahead for which the token has waited. It lies past the text only if the input ends
    /// before it, or is cut.
    pub lookahead_end: usize,
    /// Whether any look-ahead was asked for. Without, a closure that gives text back still sees no rest.
    pub has_lookahead: bool,
    /// Whether a byte that is not UTF-8 follows the text.
    pub is_cut: bool,
    /// Whether a closure has wanted input beyond the look-ahead or that byte, which makes its value wrong.
    pub has_overrun: Cell<bool>,
}

impl<'s, T: ?Sized> StreamCursor<'s, T> {
    /// Returns a cursor without look-ahead.
    pub fn new(input: &'s T, steering: Steering<'s>, undo: &'s mut Vec<ModeChange<Mode>>) -> Self {
        StreamCursor {
            input,
            steering,
            undo,
            lookahead_end: 0,
            has_lookahead: false,
            is_cut: false,
            has_overrun: Cell::new(false),
        }
    }
}

impl<T: Text + ?Sized> Control for StreamCursor<'_, T> {
    fn current(&self) -> Mode {
        self.steering.scanner.mode_after(*self.steering.taken)
    }

    fn change(&mut self, change: ModeChange<Mode>) {
        let before = self.current();
        self.undo.extend(match change {
            ModeChange::Begin(mode) if mode == before => return,
            ModeChange::Begin(_) => Some(ModeChange::Begin(before)),
            ModeChange::Push(_) => Some(ModeChange::Pop),
            ModeChange::Pop => (self.depth() > 0).then_some(ModeChange::Push(before)),
        });
        self.steering.change_mode(change);
    }

    fn is_complete(&self) -> bool {
        self.steering.finished
    }

    // More may have arrived. But to show it would let the values depend on the chunks.
    fn look_ahead(&self, from: usize) -> usize {
        let is_seen = self.has_lookahead && self.input.ceil_boundary(from) < self.lookahead_end;
        self.note_extend(if is_seen { from } else { usize::MAX });
        self.lookahead_end.min(self.input.bytes().len()).max(from)
    }

    fn note_extend(&self, end: usize) {
        let length = self.input.bytes().len();
        if end > self.lookahead_end.min(length) && (self.lookahead_end <= length || self.is_cut) {
            self.has_overrun.set(true);
        }
    }
}

impl<'s, T: Text + ?Sized> Cursor<'s, T> for StreamCursor<'s, T> {
    /// The span is in the whole input, since text may be dropped while the value waits.
    type Lexeme<V> = (V, Range<u64>);

    #[inline]
    fn lexeme<V>(&self, value: V, _: &'s T, span: Range<usize>) -> (V, Range<u64>) {
        (value, self.origin() + span.start as u64..self.origin() + span.end as u64)
    }

    fn input(&self) -> &'s T {
        self.input
    }

    #[inline]
    fn origin(&self) -> u64 {
        self.steering.origin
    }

    fn offset(&self) -> usize {
        self.steering.scanner.offset_after(*self.steering.taken)
    }

    fn depth(&self) -> usize {
        self.steering.scanner.depth_after(*self.steering.taken)
    }

    fn has_failed(&self) -> bool {
        self.steering.scanner.failure().is_some()
    }

    fn seek(&mut self, offset: usize) {
        self.steering.seek(offset.min(self.input.bytes().len()));
    }
}
