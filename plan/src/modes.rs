//! The mode stack, with a journal of its changes. The scanner and the engines share it.
//!
//! The scanner runs a batch ahead of its caller, who may ask for the modes at an earlier token or go
//! back there. So each change is journalled with the start of the match that made it.
//!
//! **Invariant:** undoing the entries from an offset on, last first, gives the current mode and all saved
//! modes as they were at that offset. Entries before the current batch are dropped.

use lexlift_automata::ModeChange;
use std::ops::Range;

/// The saved modes and journal entries that there is always room for, so that short scans do not
/// allocate.
const KEPT_CAPACITY: usize = 256;

/// The current mode and the saved ones, by index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeStack {
    /// The current mode.
    pub current: u16,
    /// The saved modes, the latest last.
    pub saved: Vec<u16>,
}

/// One change in the journal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct JournalEntry {
    /// The start of the match that made the change.
    pub at: usize,
    /// The mode that it replaced.
    pub before: u16,
    /// 1 for a push, -1 for a pop, and otherwise 0.
    pub growth: i16,
}

/// A mode stack that can be rewound.
pub struct Modes {
    /// The modes after all entries of the journal.
    pub stack: ModeStack,
    /// In the order of the text. Whoever changes `stack` appends to it, as [`Modes::change`] does.
    pub journal: Vec<JournalEntry>,
}

impl ModeStack {
    #[inline]
    fn undo(&mut self, entries: &[JournalEntry]) {
        for entry in entries.iter().rev() {
            match entry.growth {
                0 => {}
                1 => drop(self.saved.pop()),
                _ => self.saved.push(self.current),
            }
            self.current = entry.before;
        }
    }
}

impl Default for Modes {
    fn default() -> Self {
        Modes {
            stack: ModeStack { current: 0, saved: Vec::with_capacity(KEPT_CAPACITY) },
            journal: Vec::with_capacity(KEPT_CAPACITY),
        }
    }
}

impl Modes {
    /// Enters `mode`, with nothing saved and an empty journal.
    #[inline]
    pub fn restart(&mut self, mode: u16) {
        self.stack.current = mode;
        self.stack.saved.clear();
        self.journal.clear();
    }

    /// Frees the memory that a long scan has taken. The modes are undefined until the next `restart`.
    pub fn shrink(&mut self) {
        if self.stack.saved.capacity().max(self.journal.capacity()) > 4 * KEPT_CAPACITY {
            *self = Modes::default();
        }
    }

    /// Returns the index of the current mode.
    #[inline]
    pub fn current(&self) -> usize {
        self.stack.current.into()
    }

    /// Returns the number of saved modes.
    #[inline]
    pub fn depth(&self) -> usize {
        self.stack.saved.len()
    }

    /// Replaces all modes, and forgets the journal.
    pub fn set(&mut self, stack: &ModeStack) {
        self.restart(stack.current);
        self.stack.saved.extend(&stack.saved);
    }

    /// Makes a change for the match that starts `at`. Returns false, having done nothing, if that would
    /// save more than `max_depth` modes.
    #[inline]
    pub fn change(&mut self, change: ModeChange<u16>, at: usize, max_depth: usize) -> bool {
        let ModeStack { current, saved } = &mut self.stack;
        let (mode, growth) = match change {
            ModeChange::Begin(mode) => (mode, 0),
            ModeChange::Push(_) if saved.len() >= max_depth => return false,
            ModeChange::Push(mode) => {
                saved.push(*current);
                (mode, 1)
            }
            ModeChange::Pop => match saved.pop() {
                Some(mode) => (mode, -1),
                None => return true,
            },
        };
        self.journal.push(JournalEntry { at, before: std::mem::replace(current, mode), growth });
        true
    }

    /// Returns the mode at `offset`.
    #[inline]
    pub fn mode_at(&self, offset: usize) -> usize {
        self.entries_from(offset).first().map_or(self.stack.current, |entry| entry.before).into()
    }

    /// Returns the number of saved modes at `offset`.
    #[inline]
    pub fn depth_at(&self, offset: usize) -> usize {
        let growth: isize = self.entries_from(offset).iter().map(|it| isize::from(it.growth)).sum();
        self.depth().saturating_add_signed(-growth)
    }

    /// Returns all modes at `offset`.
    #[inline]
    pub fn stack_at(&self, offset: usize) -> ModeStack {
        let mut stack = ModeStack { current: self.mode_at(offset) as u16, saved: Vec::new() };
        // Most text lies in no nested mode, and a parser may ask at every token.
        if self.depth_at(offset) > 0 {
            stack.clone_from(&self.stack);
            stack.undo(self.entries_from(offset));
        }
        stack
    }

    /// Returns whether the modes at `offset` are those of `stack`.
    #[inline]
    pub fn has_stack_at(&self, offset: usize, stack: &ModeStack) -> bool {
        match stack.saved.is_empty() {
            true => (self.mode_at(offset), self.depth_at(offset)) == (stack.current.into(), 0),
            false => self.stack_at(offset) == *stack,
        }
    }

    /// Returns the entries of the matches that start in `span`.
    pub fn entries_in(&self, span: Range<usize>) -> &[JournalEntry] {
        &self.journal[self.entries_before(span.start)..self.entries_before(span.end)]
    }

    /// Undoes the changes from `offset` on, and makes the earlier ones final.
    pub fn rewind(&mut self, offset: usize) {
        let kept = self.entries_before(offset);
        self.stack.undo(&self.journal[kept..]);
        self.journal.clear();
    }

    /// Makes the changes before `offset` final.
    #[inline]
    pub fn forget_before(&mut self, offset: usize) {
        match self.journal.last() {
            Some(last) if last.at >= offset => self.forget_some(offset),
            _ => self.journal.clear(),
        }
    }

    /// Lowers the offsets after the first `dropped` bytes of the text were removed.
    pub fn drop_text(&mut self, dropped: usize) {
        self.forget_before(dropped);
        self.journal.iter_mut().for_each(|entry| entry.at -= dropped);
    }

    /// Returns whether the batch should end, so that the journal need not grow.
    #[inline]
    pub fn journal_is_long(&self) -> bool {
        self.journal.len() >= KEPT_CAPACITY - 1
    }

    /// Returns the entries that an engine may add before it halts. That leaves the batch a chance to end
    /// before the journal grows.
    #[inline]
    pub fn journal_room(&self) -> usize {
        KEPT_CAPACITY - 1 - self.journal.len() % KEPT_CAPACITY
    }

    fn forget_some(&mut self, offset: usize) {
        self.journal.drain(..self.entries_before(offset));
    }

    #[inline]
    fn entries_before(&self, offset: usize) -> usize {
        self.journal.partition_point(|entry| entry.at < offset)
    }

    #[inline]
    fn entries_from(&self, offset: usize) -> &[JournalEntry] {
        &self.journal[self.entries_before(offset)..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rewind_restores_the_current_and_the_saved_modes() {
        let mut modes = Modes::default();
        let changes = [ModeChange::Push(1), ModeChange::Begin(2), ModeChange::Pop];
        for (at, change) in [0, 10, 20].into_iter().zip(changes) {
            assert!(modes.change(change, at, 8));
        }
        assert_eq!([0, 10, 20, 21].map(|offset| modes.mode_at(offset)), [0, 1, 2, 0]);
        assert_eq!([0, 10, 20, 21].map(|offset| modes.depth_at(offset)), [0, 1, 1, 0]);
        modes.rewind(10);
        assert_eq!(modes.stack, ModeStack { current: 1, saved: vec![0] });
    }
}
