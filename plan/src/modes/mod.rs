//! The mode stack, with a journal of its changes. The scanner and the engines share it.
//!
//! The scanner runs a batch ahead of its caller, who may ask for the modes at an earlier token or go
//! back there. So each change is journalled with the start of the match that made it.
//!
//! **Invariant:** undoing the entries from an offset on, last first, gives the current mode and all saved
//! modes as they were at that offset. Entries before the current batch are dropped.
//!
//! Where each bracket pushes a mode, a batch has hundreds of entries. A parser that backtracks asks for the
//! modes at every token, so those of its last resume are cached, and the next query starts from them.

mod stack;
#[cfg(test)]
mod tests;

use lexlift_automata::ModeChange;
pub use stack::{JournalEntry, ModeStack};
use std::ops::Range;

/// The saved modes and journal entries that there is always room for, so that short scans do not
/// allocate.
const KEPT_CAPACITY: usize = 256;
/// A value of `cached_after` that no journal reaches.
const NOT_CACHED: usize = usize::MAX;

/// A mode stack that can be rewound.
pub struct Modes {
    /// The modes after all entries of the journal.
    pub stack: ModeStack,
    /// In the order of the text. Whoever changes `stack` appends to it, as [`Modes::change`] does. Only the
    /// methods here may remove or rewrite an entry, since the cache depends on that.
    pub journal: Vec<JournalEntry>,
    /// The modes after the first `cached_after` entries of the journal, if that is within its length.
    cached: ModeStack,
    cached_after: usize,
}

impl Default for Modes {
    fn default() -> Self {
        Modes {
            stack: ModeStack { current: 0, saved: Vec::with_capacity(KEPT_CAPACITY) },
            journal: Vec::with_capacity(KEPT_CAPACITY),
            cached: ModeStack::default(),
            cached_after: NOT_CACHED,
        }
    }
}

impl Modes {
    /// Enters `mode`, with nothing saved and an empty journal.
    #[inline]
    pub fn restart(&mut self, mode: u16) {
        self.stack.current = mode;
        self.stack.saved.clear();
        self.clear_journal();
    }

    /// Frees the memory that a long scan has taken. The modes are undefined until the next `restart`.
    pub fn shrink(&mut self) {
        let saved = self.stack.saved.capacity().max(self.cached.saved.capacity());
        if saved.max(self.journal.capacity()) > 4 * KEPT_CAPACITY {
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
        self.mode_after(self.entries_before(offset)).into()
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
        // Many grammars have no modes, and a parser may ask at every token.
        if self.journal.is_empty() && self.stack.saved.is_empty() {
            return ModeStack { current: self.stack.current, saved: Vec::new() };
        }
        let count = self.entries_before_near_cache(offset);
        let (mut stack, from) = match self.is_cache_nearer(count) {
            true => (self.cached.clone(), self.cached_after),
            false => (self.stack.clone(), self.journal.len()),
        };
        stack.replay(&self.journal, from, count, self.mode_after(count));
        stack
    }

    /// Returns whether the modes at `offset` are those of `stack`, and caches them.
    #[inline]
    pub fn has_stack_at(&mut self, offset: usize, stack: &ModeStack) -> bool {
        if self.journal.is_empty() {
            return self.stack.equals(stack);
        }
        let count = self.entries_before_near_cache(offset);
        if !self.is_cache_nearer(count) {
            self.cached.saved.clone_from(&self.stack.saved);
            (self.cached.current, self.cached_after) = (self.stack.current, self.journal.len());
        }
        let current = self.mode_after(count);
        self.cached.replay(&self.journal, self.cached_after, count, current);
        self.cached_after = count;
        self.cached.equals(stack)
    }

    /// Returns the entries of the matches that start in `span`.
    pub fn entries_in(&self, span: Range<usize>) -> &[JournalEntry] {
        &self.journal[self.entries_before(span.start)..self.entries_before(span.end)]
    }

    /// Undoes the changes from `offset` on, and makes the earlier ones final.
    pub fn rewind(&mut self, offset: usize) {
        let kept = self.entries_before(offset);
        self.stack.undo(&self.journal[kept..]);
        self.clear_journal();
    }

    /// Makes the changes before `offset` final.
    #[inline]
    pub fn forget_before(&mut self, offset: usize) {
        match self.journal.last() {
            Some(last) if last.at >= offset => self.forget_some(offset),
            _ => self.clear_journal(),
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
        let count = self.entries_before(offset);
        self.cached_after = match (count..=self.journal.len()).contains(&self.cached_after) {
            true => self.cached_after - count,
            false => NOT_CACHED,
        };
        self.journal.drain(..count);
    }

    #[inline]
    fn clear_journal(&mut self) {
        self.journal.clear();
        self.cached_after = NOT_CACHED;
    }

    /// Returns whether the cache holds, and is no further from the first `count` entries than the end is.
    #[inline]
    fn is_cache_nearer(&self, count: usize) -> bool {
        self.cached_after.abs_diff(count) <= self.journal.len() - count
    }

    /// Returns the mode after the first `count` entries.
    #[inline]
    fn mode_after(&self, count: usize) -> u16 {
        self.journal.get(count).map_or(self.stack.current, |entry| entry.before)
    }

    #[inline]
    fn entries_before(&self, offset: usize) -> usize {
        self.journal.partition_point(|entry| entry.at < offset)
    }

    /// As `entries_before`. An offset just after the cached one needs no binary search.
    #[inline]
    fn entries_before_near_cache(&self, offset: usize) -> usize {
        let near = self.journal.get(self.cached_after.wrapping_sub(1)..);
        match near.and_then(<[_]>::first_chunk) {
            Some([last, next, then]) if last.at < offset && offset <= then.at => {
                self.cached_after + usize::from(next.at < offset)
            }
            _ => self.entries_before(offset),
        }
    }

    #[inline]
    fn entries_from(&self, offset: usize) -> &[JournalEntry] {
        &self.journal[self.entries_before(offset)..]
    }
}
