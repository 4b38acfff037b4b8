//! The mode stack, with a journal of its changes.
//!
//! The scanner runs a batch ahead of its caller, who may ask for the modes at an earlier token or go
//! back there. So each change is journalled with the start of the match that made it.
//!
//! **Invariant:** undoing the entries from an offset on, last first, gives the current mode and all saved
//! modes as they were at that offset. That is all that a rewind restores here; pending text and a search
//! in progress are reset by `Scanner::seek`. Entries before the current batch are dropped.

use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;

/// The saved modes and journal entries that an idle scanner keeps room for, so that short scans do not
/// allocate.
const KEPT_CAPACITY: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ModeStack {
    pub current: Mode,
    saved: Vec<Mode>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The start of the match that made the change.
    at: usize,
    before: Mode,
    change: ModeChange<()>,
}

impl ModeStack {
    fn undo(&mut self, entry: &Entry) {
        match entry.change {
            ModeChange::Begin(()) => {}
            ModeChange::Push(()) => drop(self.saved.pop()),
            ModeChange::Pop => self.saved.push(self.current),
        }
        self.current = entry.before;
    }
}

pub(super) struct Modes {
    stack: ModeStack,
    journal: Vec<Entry>,
    /// The modes, with their depths, in which an empty match was taken at `empty_matches_at`.
    empty_matches: Vec<(Mode, usize)>,
    empty_matches_at: u64,
    /// Whether the caller pushed past the limit. That failure must outlast a rewind: unlike a rule's
    /// push, scanning again would not repeat it.
    pub caller_push_failed: bool,
}

impl Modes {
    pub fn new() -> Self {
        Modes {
            stack: ModeStack { current: Mode::INITIAL, saved: Vec::with_capacity(KEPT_CAPACITY) },
            journal: Vec::with_capacity(KEPT_CAPACITY),
            empty_matches: Vec::new(),
            empty_matches_at: 0,
            caller_push_failed: false,
        }
    }

    #[inline]
    pub fn reset(&mut self, mode: Mode) {
        if self.stack.saved.capacity().max(self.journal.capacity()) > 4 * KEPT_CAPACITY {
            *self = Modes::new();
        }
        self.stack.current = mode;
        self.stack.saved.clear();
        self.journal.clear();
        self.empty_matches.clear();
        self.caller_push_failed = false;
    }

    #[inline]
    pub fn current(&self) -> Mode {
        self.stack.current
    }

    pub fn depth(&self) -> usize {
        self.stack.saved.len()
    }

    pub fn set(&mut self, stack: &ModeStack) {
        self.reset(stack.current);
        self.stack.saved.extend(&stack.saved);
    }

    /// Makes a change for the match that starts `at`. Returns false if that would save more than `limit`
    /// modes.
    #[inline]
    pub fn change(&mut self, change: ModeChange<Mode>, at: usize, limit: usize) -> bool {
        let ModeStack { current, saved } = &mut self.stack;
        let before = *current;
        let change = match change {
            ModeChange::Begin(mode) => {
                *current = mode;
                ModeChange::Begin(())
            }
            ModeChange::Push(_) if saved.len() >= limit => return false,
            ModeChange::Push(mode) => {
                saved.push(std::mem::replace(current, mode));
                ModeChange::Push(())
            }
            ModeChange::Pop => {
                let Some(mode) = saved.pop() else { return true };
                *current = mode;
                ModeChange::Pop
            }
        };
        self.journal.push(Entry { at, before, change });
        true
    }

    /// Returns whether an empty match `at` this offset of the whole input can lead anywhere new. Coming
    /// back to a mode there, with no fewer modes saved, is a loop.
    pub fn may_match_empty(&mut self, at: u64) -> bool {
        if std::mem::replace(&mut self.empty_matches_at, at) != at {
            self.empty_matches.clear();
        }
        let (mode, depth) = (self.stack.current, self.stack.saved.len());
        match self.empty_matches.iter_mut().find(|visit| visit.0 == mode) {
            Some(visit) if visit.1 <= depth => return false,
            Some(visit) => visit.1 = depth,
            None => self.empty_matches.push((mode, depth)),
        }
        true
    }

    pub fn forget_empty_matches(&mut self) {
        self.empty_matches.clear();
    }

    pub fn mode_at(&self, offset: usize) -> Mode {
        self.journal
            .get(self.entries_before(offset))
            .map_or(self.stack.current, |entry| entry.before)
    }

    pub fn depth_at(&self, offset: usize) -> usize {
        let undone = self.journal[self.entries_before(offset)..].iter().rev();
        undone.fold(self.stack.saved.len(), |depth, entry| match entry.change {
            ModeChange::Begin(()) => depth,
            ModeChange::Push(()) => depth - 1,
            ModeChange::Pop => depth + 1,
        })
    }

    pub fn stack_at(&self, offset: usize) -> ModeStack {
        let mut stack = self.stack.clone();
        self.journal[self.entries_before(offset)..]
            .iter()
            .rev()
            .for_each(|entry| stack.undo(entry));
        stack
    }

    /// Undoes the changes from `offset` on, and makes the earlier ones final.
    pub fn rewind(&mut self, offset: usize) {
        self.journal[self.entries_before(offset)..]
            .iter()
            .rev()
            .for_each(|entry| self.stack.undo(entry));
        self.journal.clear();
    }

    #[inline]
    pub fn forget_before(&mut self, offset: usize) {
        if !self.journal.is_empty() {
            self.journal.drain(..self.entries_before(offset));
        }
    }

    /// Lowers the offsets after the first `dropped` bytes of the text were removed.
    pub fn drop_text(&mut self, dropped: usize) {
        self.forget_before(dropped);
        self.journal.iter_mut().for_each(|entry| entry.at -= dropped);
    }

    #[inline]
    pub fn journal_is_long(&self) -> bool {
        self.journal.len() >= KEPT_CAPACITY - 1
    }

    fn entries_before(&self, offset: usize) -> usize {
        self.journal.partition_point(|entry| entry.at < offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lexlift_grammar::ids::mode;

    #[test]
    fn a_rewind_restores_the_current_and_the_saved_modes() {
        let mut modes = Modes::new();
        let changes = [ModeChange::Push(mode(1)), ModeChange::Begin(mode(2)), ModeChange::Pop];
        for (at, change) in [0, 10, 20].into_iter().zip(changes) {
            assert!(modes.change(change, at, 8));
        }
        assert_eq!([0, 10, 20, 21].map(|offset| modes.mode_at(offset).index()), [0, 1, 2, 0]);
        modes.rewind(10);
        assert_eq!(modes.stack, ModeStack { current: mode(1), saved: vec![mode(0)] });
    }
}
